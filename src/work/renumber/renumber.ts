import { filesContaining, listFiles } from "../../base/git/files.js";
import { contributingCommits } from "../../base/git/history/blame.js";
import { mergeHeads } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { findTrunk, forkPoint } from "../../base/git/trunk.js";
import { collect, unique } from "../../base/lib/collections.js";
import { refusal, shellQuote } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { levelOf } from "../../base/project/rule-levels.js";
import { createWaiver, validWaivers } from "../../base/project/waivers.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { type Edit, move, preview, remove } from "../../base/snapshot/edits.js";
import { childOf, exists, isWithin, nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { loadRecord } from "../../documents/decisions/decisions.js";
import { isFolderPage, readDecisionName } from "../../documents/decisions/read/file-name.js";
import { nextDecisionNumber, nextIncrementNumber } from "../../documents/numbers.js";
import { hasLivingDocs } from "../archive.js";
import { andThen, withLivingDocs } from "../steps.js";
import { isTestFile } from "../test-plan/names.js";
import { type Collision, findCollision, type Holder } from "./collision.js";
import { createInterpreter } from "./meaning.js";
import { padLike, type Renaming } from "./mentions.js";
import { findNewcomers } from "./newcomers.js";
import { updateReferences } from "./references.js";

export interface Renumbered {
  kind: Holder["kind"];
  from: string;
  /** Null if no other has its number, so that nothing changes. */
  to: string | null;
  /** The files whose text follows the new number. */
  updated: string[];
}

/**
 * Gives each of `typed` the next free number or, with none, the newcomer in every collision.
 * `here` is the current folder, relative to the root.
 */
export async function planRenumber(
  repo: Repository,
  project: Project,
  typed: string[],
  here = ".",
): Promise<Plan<Renumbered[]>> {
  const named = await collect(typed, async (each) => (await findCollision(project, each, here)).item);
  const paths = unique((typed.length > 0 ? named : await findNewcomers(repo, project)).map(({ path }) => path));
  // Git searches the files on disk, which the steps so far have moved only in the plan.
  const moves: Moved[] = [];
  let plan: Plan<Renumbered[]> = { edits: [], result: [] };
  for (const path of paths) {
    plan = await andThen(project, plan, async (after, done) => {
      const step = await renumberOne(repo, after, await findCollision(after, path, "."), moves);
      return { ...step, result: [...done, step.result] };
    });
  }
  return plan.edits.length > 0 && (await hasLivingDocs(project)) ? withLivingDocs(project, plan) : plan;
}

/** Where a path is after a move. */
type Moved = (path: string) => string;

/** Plans one new number, and adds its move to `earlier`. */
async function renumberOne(
  repo: Repository,
  project: Project,
  collision: Collision,
  earlier: Moved[],
): Promise<Plan<Renumbered>> {
  const { item, rivals } = collision;
  const result = { kind: item.kind, from: item.path, to: null, updated: [] };
  if (rivals.length === 0) return { edits: [], result };

  const commits = await contributingCommits(repo);
  const parents = [...(repo.head ? [repo.head] : []), ...mergeHeads(repo)];
  await requireMovable(await sealingTrees(repo, project, parents), project, collision);
  const renaming = await renamingOf(repo, project, collision);
  const { moves, moved } = movesOf(renaming);
  const sides = await sealingTrees(repo, project, commits);
  const after = projectOf((await preview(project.files, moves)).files, project.config);
  const interpret = createInterpreter(repo, project, commits, collision);
  const digits = String(Number.parseInt(item.key ?? "", 10));
  const onDisk = [
    ...(await filesContaining(repo, digits)),
    ...(await listFiles(repo)).filter((path) => path.includes(digits) && isTestFile(path)),
  ];
  const candidates = onDisk.map((path) => earlier.reduce((now, move) => move(now), path));
  earlier.push(moved);
  const { edits, findings } = await updateReferences(
    { renaming, moved, before: project, after, sides, interpret },
    candidates,
  );
  return {
    edits: moves.concat(edits, await carryWaivers(repo, project, commits, renaming)),
    result: { ...result, to: moved(item.path), updated: edits.map(({ path }) => path) },
    findings,
  };
}

/** The trees whose decided records are sealed: those of some commits or, where only a merge seals, the trunk's. */
export async function sealingTrees(repo: Repository, project: Project, commits: string[]): Promise<Project[]> {
  const trunk = project.config.decisions.seal === "merged" && commits.length > 0 ? await findTrunk(repo) : undefined;
  const fork = trunk && !trunk.isCheckedOut ? await forkPoint(repo, trunk, commits) : undefined;
  return (fork ? [fork] : commits).map((commit) => projectOf(commitSnapshot(repo.objects, commit), project.config));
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
    : nextDecisionNumber(repo, project, series, readDecisionName(name).prefix));
  // A prefix may hold a digit too, as K8S-ADR-0007 does.
  const digits = key.includes("-") ? /\d+-\d+/ : new RegExp(`(?<!\\d)0*${Number.parseInt(key, 10)}(?!\\d)`);
  return { ...collision, number, name: name.replace(digits, (old) => padLike(number, old)) };
}

/** A record in a folder of its own name moves twice: the folder, then the file in it. */
function movesOf({ item, name }: Renaming): { moves: Edit[]; moved(path: string): string } {
  const renamed = (path: string): string => childOf(parentOf(path), name + nameOf(path).slice(item.name.length));
  const home = renamed(item.home);
  const carried = (path: string): string => (isWithin(item.home, path) ? home + path.slice(item.home.length) : path);
  if (item.home === item.path || isFolderPage(item.path)) return { moves: [move(item.home, home)], moved: carried };
  const file = renamed(carried(item.path));
  return {
    moves: [move(item.home, home), move(carried(item.path), file)],
    moved: (path) => (path === item.path ? file : carried(path)),
  };
}

/** A waiver names its increment and cannot change once committed, so the new name gets a copy with the same signature. */
export async function carryWaivers(
  repo: Repository,
  project: Project,
  commits: string[],
  { item, name, rivals }: Renaming,
): Promise<Edit[]> {
  const waivers = (await validWaivers(project)).filter(({ subject }) => subject === item.name);
  const edits = await collect(waivers, async ({ path, ...waiver }) => {
    const committed = (
      await Promise.all(commits.map((commit) => exists(commitSnapshot(repo.objects, commit), path)))
    ).includes(true);
    const stays = committed || rivals.some((rival) => rival.name === item.name);
    return [createWaiver({ ...waiver, subject: name }), ...(stays ? [] : [remove(path)])];
  });
  return edits.flat();
}
