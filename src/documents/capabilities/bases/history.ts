import { statSync } from "node:fs";
import { join } from "node:path";
import { contributingCommits } from "../../../base/git/history/blame.js";
import { findCommit, isShallow, mergeBases, parentsOf } from "../../../base/git/history/commits.js";
import { headAt } from "../../../base/git/history/reflog.js";
import type { Repository } from "../../../base/git/repository.js";
import { askGit } from "../../../base/git/run.js";
import { collect, isRecord } from "../../../base/lib/collections.js";
import { badInput } from "../../../base/lib/findings.js";
import { readDocument } from "../../../base/project/documents.js";
import { INCREMENTS } from "../../../base/project/paths.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { commitSnapshot } from "../../../base/snapshot/commit.js";
import { nameOf, walk } from "../../../base/snapshot/snapshot.js";
import { parseJson } from "../../../base/text/json.js";
import { incrementFolderOf } from "../../increments/folders.js";
import { incrementState } from "../../increments/state.js";
import { showsKnowledgeOf } from "../fold/merge.js";
import { sameWording } from "../fold/sentences.js";
import { keyIn } from "../fold/targets.js";
import { foldedAt } from "../requirement-history.js";
import { changesTo } from "./folded-changes.js";
import { digestOf, type Opening, requirementTexts } from "./opening.js";

// What git knows about a delta that has no record of its own.

/** A requirement that is older than this many changes to its spec is compared from the oldest of them. */
const MOST_VERSIONS = 200;

const treeAt = (repo: Repository, project: Project, commit: string | undefined): Project =>
  projectOf(commitSnapshot(repo.objects, commit), project.config);

async function log(repo: Repository, args: string[], paths: string[]): Promise<string[]> {
  const output = await askGit(repo.root, ["log", "--no-show-signature", "--no-follow", ...args, "--", ...paths]);
  return output ? output.split("\n") : [];
}

/** Where an increment can have lain before it was moved to its present folder. */
const placesOf = (folder: string): string[] =>
  incrementFolderOf(folder) ? [folder, `${INCREMENTS}/${nameOf(folder)}`] : [folder];

async function recordedOpening(project: Project, folder: string): Promise<Opening | undefined> {
  const increment = incrementFolderOf(folder);
  const basedOn = increment && (await incrementState(project, increment)).metadata.basedOn;
  if (!isRecord(basedOn) || !/^[0-9a-f]{40,64}$/.test(String(basedOn.commit))) return undefined;
  const digests = Object.entries(isRecord(basedOn.uncommitted) ? basedOn.uncommitted : {});
  const uncommitted = Object.fromEntries(digests.map(([key, digest]) => [key, String(digest)]));
  return { commit: String(basedOn.commit), uncommitted };
}

/**
 * The commit that brought a folder, as it was first made: the reflog still has it after a rebase. "none" if the folder
 * is not committed, and "rewritten" if only a later copy of that commit is left, which says nothing of what was seen.
 */
async function firstCommit(repo: Repository, folder: string): Promise<string> {
  const format = ["--diff-filter=A", "--no-renames", "--topo-order", "--format=%H %ct %at %ae"];
  const [id, , ...identity] = (await log(repo, [...format, "HEAD"], placesOf(folder))).at(-1)?.split(" ") ?? [];
  if (!id) return "none";
  const copies = (await log(repo, [...format, "--reflog", "HEAD"], placesOf(folder)))
    .map((row) => row.split(" "))
    .filter(([, committed, ...rest]) => rest.join() === identity.join() && committed === identity[0])
    .map(([commit = ""]) => commit);
  // A rebase within the same second leaves both with the author's time.
  return copies.find((commit) => commit !== id) ?? copies[0] ?? "rewritten";
}

/**
 * What was checked out when a folder was begun, if the spec at `path` has been written since. A folder can lie
 * uncommitted through a pull, and then only the times of the files tell that it is the older one.
 */
async function headWhenBegun(
  repo: Repository,
  project: Project,
  { folder, path }: Inquiry,
): Promise<string | undefined> {
  const writtenAt = (file: string): number =>
    statSync(join(repo.root, file), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  const begun = (await walk(project.files, folder)).reduce((first, file) => Math.min(first, writtenAt(file)), Infinity);
  return writtenAt(path) > begun ? headAt(repo, begun) : undefined;
}

/** The newest commit that the author of a folder's deltas is sure to have had, unless none is known. */
async function lastKnownCommit(repo: Repository, project: Project, inquiry: Inquiry): Promise<string | undefined> {
  const { folder, opening } = inquiry;
  if (opening && (await findCommit(repo, opening.commit))) return opening.commit;
  if (opening && isShallow(repo)) {
    throw badInput("history-missing", "This clone is shallow, and lacks the commit that the increment started from.", {
      path: folder,
      fix: "Fetch the rest:  git fetch --unshallow\nOr confirm each requirement:  sw new delta CAPABILITY --seen NAME",
    });
  }
  const first = await firstCommit(repo, folder);
  const commit = first === "none" ? repo.head : first;
  if (commit === undefined || commit === "rewritten") return undefined;
  const earlier = await headWhenBegun(repo, project, inquiry);
  return earlier ? (await mergeBases(repo, earlier, commit))[0] : commit;
}

interface Question {
  capability: string;
  /** The path of the capability's spec. */
  path: string;
  /** For each requirement: its present text, and what the delta makes of it. */
  changes: { current: string[]; wanted: string[] }[];
}

/** A question, with the folder that holds the delta. */
interface Inquiry extends Question {
  folder: string;
  opening?: Opening;
}

/**
 * The text of each requirement that a delta was written against. That is the one from when its increment was opened,
 * or a later one whose new sentences the delta repeats. Too old a guess costs a merge; too new a guess would lose text.
 */
export async function textsSeen(
  repo: Repository,
  project: Project,
  folder: string,
  question: Question,
): Promise<string[][]> {
  const opening = await recordedOpening(project, folder);
  const texts = await textsInHistory(repo, project, { ...question, folder, opening });
  if (opening) return texts;
  return collect(question.changes.entries(), async ([at, change]) =>
    texts[at] === change.current ? textBeforeLaterFolds(project, folder, question.capability, change) : texts[at],
  );
}

/** Where history shows no change, dates can: of the increments that were folded after this one was created. */
async function textBeforeLaterFolds(
  project: Project,
  folder: string,
  capability: string,
  { current, wanted }: Question["changes"][number],
): Promise<string[]> {
  const increment = incrementFolderOf(folder);
  const written = increment && String((await incrementState(project, increment)).metadata.created);
  if (!written) return current;
  // With a day and no time, only the days after it are surely later.
  const created = Date.parse(written.includes("T") ? written : `${written}T23:59:59`);
  if (Number.isNaN(created)) return current;
  const later = await collect(await changesTo(project, capability, current), async (change) => {
    const at = foldedAt(await incrementState(project, change.folder));
    return change.seen && change.folder.path !== folder && at > created ? { ...change, at } : undefined;
  });
  const [first] = later.sort((a, b) => a.at - b.at);
  if (!first?.seen) return current;
  // With only the heading as its base, a delta has to repeat all of the present text.
  const seen = first.assumed ? current.slice(0, 1) : first.seen.with(0, current[0] ?? "");
  return showsKnowledgeOf(current, seen, wanted) ? current : seen;
}

async function textsInHistory(repo: Repository, project: Project, inquiry: Inquiry): Promise<string[][]> {
  const { capability, path, changes, opening } = inquiry;
  const known = await lastKnownCommit(repo, project, inquiry);
  const specAt = async (commit: string | undefined): Promise<Map<string, string[]>> =>
    requirementTexts((await readDocument(treeAt(repo, project, commit).files, path))?.text);
  const atOpening = await specAt(known);
  const isUnchanged = (current: string[]): boolean => sameWording(atOpening.get(keyIn(current)) ?? [], current);
  if (changes.every(({ current }) => isUnchanged(current))) return changes.map(({ current }) => current);

  const range = [...(await contributingCommits(repo)), ...(known ? [`^${known}`] : [])];
  const commits = await log(repo, ["--topo-order", `--max-count=${MOST_VERSIONS}`, "--format=%H", ...range], [path]);
  const later = await collect(commits.reverse(), specAt);
  return changes.map(({ current, wanted }) => {
    if (isUnchanged(current)) return current;
    const key = keyIn(current);
    const versions = [atOpening, ...later].map((spec) => spec.get(key)).filter((lines) => lines !== undefined);
    const noted = opening?.uncommitted?.[`${capability}/${key}`];
    let seen = versions[0] ?? current;
    for (const version of [...versions, current]) {
      if (digestOf(version) === noted || showsKnowledgeOf(version, seen, wanted)) seen = version;
    }
    return seen;
  });
}

/** The trees before and after the commit that last completed an increment, and its folder in the second. */
export async function lastCompletion(
  repo: Repository,
  project: Project,
  folder: string,
): Promise<{ before: Project; after: Project; folder: string } | undefined> {
  const places = placesOf(folder);
  const completedIn = async ({ files }: Project): Promise<string | undefined> => {
    for (const place of places) {
      const { value } = parseJson((await readDocument(files, `${place}/metadata.json`))?.text ?? "");
      if (isRecord(value) && value.status === "completed") return place;
    }
    return undefined;
  };
  const metadata = places.map((place) => `${place}/metadata.json`);
  for (const commit of await log(repo, ["--topo-order", "--format=%H", "HEAD"], metadata)) {
    const after = treeAt(repo, project, commit);
    const place = await completedIn(after);
    const [parent] = await parentsOf(repo, commit);
    if (!place) continue;
    const before = treeAt(repo, project, parent && (await findCommit(repo, parent)));
    if (!(await completedIn(before))) return { before, after, folder: place };
  }
  return undefined;
}
