import { markdownFiles } from "../../base/git/files.js";
import { contributingCommits } from "../../base/git/history/blame.js";
import { mergeHeads } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { collect } from "../../base/lib/collections.js";
import { refusal, shellQuote } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { levelOf } from "../../base/project/rule-levels.js";
import { createWaiver, validWaivers } from "../../base/project/waivers.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { type Edit, move, preview, remove } from "../../base/snapshot/edits.js";
import { childOf, exists, isWithin, nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { loadRecord } from "../../documents/decisions/decisions.js";
import { nextDecisionNumber, nextIncrementNumber } from "../../documents/numbers.js";
import { hasLivingDocs } from "../archive.js";
import { withLivingDocs } from "../steps.js";
import { type Collision, findCollision, type Holder } from "./collision.js";
import { createInterpreter } from "./meaning.js";
import { padLike, type Renaming } from "./mentions.js";
import { updateReferences } from "./references.js";

export interface Renumbered {
  kind: Holder["kind"];
  from: string;
  /** Null if no other has its number, so that nothing changes. */
  to: string | null;
  /** The files whose text follows the new number. */
  updated: string[];
}

/** Gives one of two holders of a number the next free one. `here` is the current folder, relative to the root. */
export async function planRenumber(
  repo: Repository,
  project: Project,
  typed: string,
  here = ".",
): Promise<Plan<Renumbered>> {
  const collision = await findCollision(project, typed, here);
  const { item, rivals } = collision;
  const result = { kind: item.kind, from: item.path, to: null, updated: [] };
  if (rivals.length === 0) return { edits: [], result };

  const treeAt = (commit: string): Project => projectOf(commitSnapshot(repo.objects, commit), project.config);
  await requireMovable([...(repo.head ? [repo.head] : []), ...mergeHeads(repo)].map(treeAt), project, collision);
  const renaming = await renamingOf(repo, project, collision);
  const { moves, moved } = movesOf(renaming);
  const commits = await contributingCommits(repo);
  const sides = commits.map(treeAt);
  const after = projectOf((await preview(project.files, moves)).files, project.config);
  const interpret = createInterpreter(repo, project, commits, collision);
  const { edits, findings } = await updateReferences(
    { renaming, moved, before: project, after, sides, interpret },
    await markdownFiles(repo),
  );
  const plan = {
    edits: moves.concat(edits, await carryWaivers(project, sides, renaming)),
    result: { ...result, to: moved(item.path), updated: edits.map(({ path }) => path) },
    findings,
  };
  return (await hasLivingDocs(project)) ? withLivingDocs(project, plan) : plan;
}

/** A sealed record may be renumbered only if its rival is committed too. Otherwise any new file could take its number. */
async function requireMovable(parents: Project[], project: Project, { item, rivals }: Collision): Promise<void> {
  if (item.kind !== "decision" || levelOf(project.config, "decision-sealed") !== "error") return;
  const records = await collect(parents, (parent) => loadRecord(parent, item.path));
  if (!records.some(({ sealed }) => sealed)) return;
  for (const { path } of rivals) for (const { files } of parents) if (await exists(files, path)) return;
  throw refusal("decision-sealed", "This record is sealed and had its number first, so the newcomer has to give way.", {
    path: item.path,
    fix: `Renumber that one:  sw renumber ${shellQuote(rivals[0]?.path ?? "")}`,
  });
}

async function renamingOf(repo: Repository, project: Project, collision: Collision): Promise<Renaming> {
  const { kind, name, series, key = "" } = collision.item;
  const number = await (kind === "increment"
    ? nextIncrementNumber(repo, project)
    : nextDecisionNumber(repo, project, series));
  const digits = key.includes("-") ? /\d+-\d+/ : /\d+/;
  return { ...collision, number, name: name.replace(digits, (old) => padLike(number, old)) };
}

/** A record in a folder of its own name moves twice: the folder, then the file in it. */
function movesOf({ item, name }: Renaming): { moves: Edit[]; moved(path: string): string } {
  const renamed = (path: string): string => childOf(parentOf(path), name + nameOf(path).slice(item.name.length));
  const home = renamed(item.home);
  const carried = (path: string): string => (isWithin(item.home, path) ? home + path.slice(item.home.length) : path);
  if (item.home === item.path) return { moves: [move(item.home, home)], moved: carried };
  const file = renamed(carried(item.path));
  return {
    moves: [move(item.home, home), move(carried(item.path), file)],
    moved: (path) => (path === item.path ? file : carried(path)),
  };
}

/** A waiver names its increment and cannot change once committed, so the new name gets a copy with the same signature. */
async function carryWaivers(project: Project, sides: Project[], { item, name, rivals }: Renaming): Promise<Edit[]> {
  const waivers = (await validWaivers(project)).filter(({ subject }) => subject === item.name);
  const edits = await collect(waivers, async ({ path, ...waiver }) => {
    const committed = (await Promise.all(sides.map(({ files }) => exists(files, path)))).includes(true);
    const stays = committed || rivals.some((rival) => rival.name === item.name);
    return [createWaiver({ ...waiver, subject: name }), ...(stays ? [] : [remove(path)])];
  });
  return edits.flat();
}
