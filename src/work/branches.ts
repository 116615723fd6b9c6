import { commitChanges } from "../base/git/changes.js";
import { isAncestor, mergeBases } from "../base/git/history/commits.js";
import { unmergedBranches } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { collect, compareText, groupBy, unique } from "../base/lib/collections.js";
import { type Finding, SpecwardenError, warning } from "../base/lib/findings.js";
import { type Project, projectOf } from "../base/project/project.js";
import { commitSnapshot } from "../base/snapshot/commit.js";
import type { IncrementFolder } from "../documents/increments/folders.js";
import { type LoadedIncrement, loadIncrement } from "../documents/increments/increments.js";
import { allIncrementFolders, incrementHolding } from "../documents/increments/layouts/folders.js";
import { incrementState } from "../documents/increments/state.js";

/** An increment as another branch has it. */
export interface BranchWork {
  increment: LoadedIncrement;
  /** The branches that have changed it, the one that is furthest ahead first. */
  branches: string[];
}

interface Version {
  branch: string;
  tip: string;
  increment: LoadedIncrement;
  /** Whether it was closed already where the branch forked. */
  wasClosed: boolean;
}

/** An increment keeps its name when it is started from the backlog or archived. */
const findByName = async (project: Project, id: string): Promise<IncrementFolder | undefined> =>
  (await allIncrementFolders(project)).find((folder) => folder.id === id);

async function statusIn(project: Project, id: string): Promise<"open" | "closed" | undefined> {
  const folder = await findByName(project, id);
  const state = folder && (await incrementState(project, folder));
  if (!state || state.status === "backlog") return undefined;
  return state.open ? "open" : "closed";
}

/** The increments that a branch has changed since it forked. Those that it merely inherited are not its work. */
async function versionsOn(repo: Repository, here: Project, branch: string, tip: string): Promise<Version[]> {
  const at = (commit: string | undefined): Project => projectOf(commitSnapshot(repo.objects, commit), here.config);
  const [fork] = repo.head ? await mergeBases(repo, repo.head, tip) : [];
  const [difference] = await commitChanges(repo, [[fork, tip]]);
  const there = at(tip);
  const before = at(fork);
  const changed = await collect(difference ?? [], async (path) => (await incrementHolding(there, path))?.id);
  return collect(unique(changed), async (id) => {
    const folder = await findByName(there, id);
    if (!folder) return undefined;
    const wasClosed = (await statusIn(before, id)) === "closed";
    return { branch, tip, increment: await loadIncrement(there, folder), wasClosed };
  });
}

/** What is open on other local and fetched branches, and not open here. No remote is contacted. */
export async function workOnBranches(
  repo: Repository,
  here: Project,
): Promise<{ work: BranchWork[]; findings: Finding[] }> {
  const findings: Finding[] = [];
  const versions = await collect(await unmergedBranches(repo), ({ name, tip }) =>
    versionsOn(repo, here, name, tip).catch((cause: unknown) => {
      if (!(cause instanceof SpecwardenError)) throw cause;
      findings.push(warning("unreadable", `The branch ${name} could not be read: ${cause.findings[0]?.message}`));
      return undefined;
    }),
  );
  const byIncrement = groupBy(versions.flat(), ({ increment }) => increment.id);
  const work = await collect(byIncrement, async ([id, all]) => {
    const status = await statusIn(here, id);
    // A squash leaves the old branch unmerged. It has nothing open, unless it has reopened the increment.
    const current = all.filter(({ wasClosed }) => status !== "closed" || wasClosed);
    if (status === "open" || current.length === 0) return undefined;
    const latest = await furthestAhead(repo, current);
    const branches = unique([latest, ...current].map(({ branch }) => branch));
    return latest.increment.open ? { increment: latest.increment, branches } : undefined;
  });
  return { work: work.sort((a, b) => compareText(a.increment.id, b.increment.id)), findings };
}

/** The newest version, unless another descends from it: dates can tie, or be wrong. */
async function furthestAhead(repo: Repository, newestFirst: Version[]): Promise<Version> {
  let latest = newestFirst[0] as Version;
  for (const version of newestFirst) {
    if (version.tip !== latest.tip && (await isAncestor(repo, latest.tip, version.tip))) latest = version;
  }
  return latest;
}
