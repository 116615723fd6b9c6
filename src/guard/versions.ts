import { changesWithin } from "../base/git/changes.js";
import { parentsOf } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { MANIFEST } from "../base/project/paths.js";
import { once, type Project } from "../base/project/project.js";
import type { Version } from "../base/project/rule.js";
import { levelOf } from "../base/project/rule-levels.js";
import { exists } from "../base/snapshot/snapshot.js";
import { formerPath, recordNameOf, sameSlug } from "../documents/decisions/names.js";
import { touchedRecords } from "../documents/decisions/rules/decision-sealed.js";
import { commitTree } from "./tree.js";

const recordChanges = once((project: Project, repo: Repository, commit: string) =>
  changesWithin(repo, commit, project.config.decisions.folders),
);

async function wasGuarded(repo: Repository, commit: string): Promise<boolean> {
  const [named] = await parentsOf(repo, commit);
  // Where a shallow clone ends, the parent is not here, and no earlier text is either.
  const parent = commitTree(repo, named && (await repo.objects.read(named).catch(() => undefined))?.id);
  return (
    (await exists(parent.files, MANIFEST)) && levelOf((await parent.policy()).config, "decision-sealed") === "error"
  );
}

/** The record that a commit moved to `path` under another number and name at once. Only its content can tell. */
async function likeOneGone(
  repo: Repository,
  { config }: Project,
  commit: string,
  gone: string[],
  path: string,
): Promise<string | undefined> {
  if (gone.length === 0) return undefined;
  const at = (id: string): Project => commitTree(repo, id).under(config);
  for (const parent of await parentsOf(repo, commit)) {
    const pairs = await touchedRecords({ before: at(parent), after: at(commit), paths: [...gone, path] });
    const { was } = pairs.find(({ now }) => now?.path === path) ?? {};
    if (was) return was.path;
  }
  return undefined;
}

/**
 * What history held at a path, oldest first. A record is followed through renames by its number or name, because
 * git's own following goes by likeness and would take a successor for a copy of the record that it replaced.
 */
export async function versionsOf(repo: Repository, tip: string, project: Project, path: string): Promise<Version[]> {
  const isRecord = recordNameOf(project, path) !== undefined;
  const names = new Set([path]);
  let arrival: string | undefined;
  const found: { commit: string; path: string; blob: string }[] = [];
  for (const { commit, files } of await (isRecord
    ? recordChanges(project, repo, tip)
    : changesWithin(repo, tip, [path]))) {
    const gone = files.filter(({ blob }) => !blob).map((file) => file.path);
    // A record may have been deleted, and put back later under another number.
    const deleted = arrival && gone.find((old) => sameSlug(old, arrival ?? ""));
    if (deleted) names.add(deleted);
    const file = files.find((each) => names.has(each.path) && each.blob);
    if (!file?.blob || found.at(-1)?.commit === commit) continue;
    found.push({ commit, path: file.path, blob: file.blob });
    const source = file.added
      ? (formerPath(project, gone, file.path) ?? (await likeOneGone(repo, project, commit, gone, file.path)))
      : undefined;
    if (source) names.add(source);
    arrival = file.added && !source ? file.path : undefined;
  }
  return collect(found.reverse(), async ({ blob, ...version }) => ({
    ...version,
    bytes: (await repo.objects.read(blob)).content,
    guarded: await wasGuarded(repo, version.commit),
    project: commitTree(repo, version.commit).under(project.config),
  }));
}
