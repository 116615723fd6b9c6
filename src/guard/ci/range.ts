import { findCommit, isAncestor, parentsOf, resolveCommit } from "../../base/git/history/commits.js";
import { findTrunkRef, TRUNK_NAMES } from "../../base/git/refs.js";
import type { Repository } from "../../base/git/repository.js";
import { badInput, type Finding, shellQuote, warning } from "../../base/lib/findings.js";
import { isZero } from "../push.js";
import { describeRun, type Run } from "./services.js";

/** The commits that lead to `tip` and not to `base`. With no base they are a whole history. */
export interface Range {
  /** A request into `base`, a push of the trunk from there, or a push of a branch that left it. */
  kind: "request" | "trunk" | "branch";
  base: string | undefined;
  tip: string;
  /** What the reader should know about the choice of range. */
  notes?: Finding[];
}

const ORIGIN = "refs/remotes/origin/";

/** A service's idea of the target can lag, and the target's newer commits are not the request's to answer for. */
async function baseOfRequest(repo: Repository, { target, targetBranch }: Run, tip: string): Promise<string> {
  const named = await resolveCommit(repo, target || ORIGIN + targetBranch);
  const fetched = targetBranch && (await findCommit(repo, ORIGIN + targetBranch));
  const isNewer = fetched && (await isAncestor(repo, named, fetched)) && !(await isAncestor(repo, tip, fetched));
  return isNewer ? fetched : named;
}

async function pushToDefault(repo: Repository, previous: string, tip: string): Promise<Range> {
  const base = await findCommit(repo, previous);
  if (base) return { kind: "trunk", base, tip };
  const message = `The default branch stood at ${previous} before this push, and this clone lacks that commit.`;
  throw badInput("history-missing", message, {
    fix: `Check out with full history (fetch-depth: 0, or GIT_DEPTH: 0).\nAfter a forced push, fetch the old tip too:  git fetch origin ${shellQuote(previous)}`,
  });
}

async function lastCommit(repo: Repository, tip: string): Promise<Range> {
  const [parent] = await parentsOf(repo, tip);
  if (!parent) return { kind: "trunk", base: undefined, tip };
  const note = warning(
    "history-missing",
    "This run does not say where a push began, so only its last commit is judged.",
    {
      fix: "To judge more, name the range:  sw check --range BASE..HEAD",
    },
  );
  return { kind: "trunk", base: await resolveCommit(repo, parent), tip, notes: [note] };
}

/** The commits that a pipeline run is about, up to the commit that it checked out. */
export async function rangeOfPipeline(repo: Repository): Promise<Range> {
  const run = describeRun(process.env);
  const { previous, branch } = run;
  const tip = await resolveCommit(repo, run.tip || "HEAD");
  if (run.target || run.targetBranch) return { kind: "request", base: await baseOfRequest(repo, run, tip), tip };
  const trunk = run.defaultBranch || (await findTrunkRef(repo, ORIGIN))?.name;
  const isDefault = !branch || (trunk ? branch === trunk : TRUNK_NAMES.includes(branch));
  // Another branch may have been rebased, so all that it adds to the default branch is judged.
  const base = !isDefault && trunk ? await findCommit(repo, ORIGIN + trunk) : undefined;
  if (base) return { kind: "branch", base, tip };
  if (!previous) return lastCommit(repo, tip);
  if (isZero(previous)) return { kind: "trunk", base: undefined, tip };
  return isDefault
    ? pushToDefault(repo, previous, tip)
    : { kind: "branch", base: await findCommit(repo, previous), tip };
}
