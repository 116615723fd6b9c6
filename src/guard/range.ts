import { commitChanges, type Difference, type Held } from "../base/git/changes.js";
import type { Commit } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { cached, collect } from "../base/lib/collections.js";
import { isError } from "../base/lib/findings.js";
import { isConfigPath, MANIFEST, mayMatter } from "../base/project/paths.js";
import { hasProject } from "../base/project/project.js";
import { commitSnapshot } from "../base/snapshot/commit.js";
import { exists } from "../base/snapshot/snapshot.js";
import { type Charge, type Comparison, compareCommits, retrial } from "./charges.js";
import { waiverFor } from "./excuses.js";
import { type Court, judgeCommit, standing } from "./judge.js";
import { renaming } from "./renames.js";
import { commitTree, type Tree, treeOf } from "./tree.js";

/** Commits judged together share their reads from git; a bound keeps memory flat on a long history. */
const BATCH = 100;

/** How many commits one run of git compares: few at first, since nothing is judged until it ends. */
const STRETCHES = { first: 500, longest: 4000 };

const parentsOf = ({ parents }: Commit): (string | undefined)[] => (parents.length > 0 ? parents : [undefined]);

const diffsOf = (repo: Repository, commits: Commit[]): Promise<Difference[]> =>
  commitChanges(
    repo,
    commits.flatMap((commit) => parentsOf(commit).map((parent): [string | undefined, string] => [parent, commit.id])),
  );

type Policies = Map<string | undefined, Tree["policy"]>;

/**
 * Each commit that may matter against its parents. Its differences are taken off `diffs`.
 * One that leaves the settings alone has its parent's, and does not read them.
 */
function comparisonsOf(repo: Repository, commits: Commit[], diffs: Difference[], policies: Policies): Comparison[][] {
  // Read from a tree of its own, since it outlives the batch.
  const policyAt = (commit: string | undefined): Tree["policy"] =>
    cached(policies, commit, () => commitTree(repo, commit).policy);
  const trees = new Map<string | undefined, { tree: Tree; known: Map<string, Held> }>();
  const at = (commit: string | undefined): { tree: Tree; known: Map<string, Held> } =>
    cached(trees, commit, () => {
      const known = new Map<string, Held>();
      return { tree: treeOf(commitSnapshot(repo.objects, commit, known), commit, policyAt(commit)), known };
    });
  return commits.flatMap((commit) => {
    const parents = parentsOf(commit);
    const sides = diffs.splice(0, parents.length);
    const heir = sides.findIndex(({ paths }) => !paths.some(isConfigPath));
    if (heir !== -1) policies.set(commit.id, policyAt(parents[heir]));
    if (!sides.some(({ paths }) => paths.some(mayMatter))) return [];
    const comparisons = sides.map(({ paths, tell }, index) => {
      const [before, after] = [at(parents[index]), at(commit.id)];
      tell(before.known, after.known);
      return { before: before.tree, after: after.tree, paths };
    });
    return [comparisons];
  });
}

/** Judges each commit against its parents. */
export async function judgeCommits(repo: Repository, commits: Commit[], court: Court): Promise<Charge[]> {
  const policies: Policies = new Map();
  const found: Charge[][][] = [];
  async function judgeStretch(stretch: Commit[], diffs: Difference[]): Promise<void> {
    while (stretch.length > 0) {
      const batch = comparisonsOf(repo, stretch.splice(0, BATCH), diffs, policies);
      const judged = collect(batch, async (sides) =>
        (await judgeCommit(repo, sides, court)).map((charge) => ({ ...charge, commit: sides[0]?.after.commit })),
      );
      found.push(await judged);
    }
  }
  const left = commits.slice();
  let stretch = left.splice(0, STRETCHES.first);
  let diffs = await diffsOf(repo, stretch);
  while (stretch.length > 0) {
    // Git works out the next stretch while this one is judged.
    const next = left.splice(0, Math.min(3 * stretch.length, STRETCHES.longest));
    [diffs] = await Promise.all([diffsOf(repo, next), judgeStretch(stretch, diffs)]);
    stretch = next;
  }
  return found.flat(2);
}

/** What a range's base adds to the judging of its commits. */
export async function courtOf(repo: Repository, base: string | undefined): Promise<Court> {
  if (!base) return {};
  const tree = commitTree(repo, base);
  const { config } = await tree.policy();
  const guarded = config.path !== undefined || (await hasProject(tree.files));
  const baseConfig = guarded ? config : undefined;
  return { baseConfig, laterConfig: baseConfig, trunk: (merge) => compareCommits(repo, tree, merge) };
}

/** The rules that can name an increment as the commit left it, which the tip may since have renamed. */
const NAMED_AFTERWARDS = new Set(["one-open-increment", "increment-unfinished", "increment-shape"]);

/** A past charge as it is at the tip: still there, waived since, or undefined if it was mended. */
export function atTip(repo: Repository, tip: Tree): (charge: Charge) => Promise<Charge | undefined> {
  const retrials = new Map<Comparison, ReturnType<typeof retrial>>();
  const renames = new Map<Tree, ReturnType<typeof renaming>>();
  return async (charge) => {
    const { before, after, others = [] } = charge.comparison;
    if (charge.waiver || after.commit === tip.commit) return charge;
    if (charge.rule === "config-invalid") return (await tip.policy()).broken && charge;
    const sinceParent = async (): Promise<Comparison> => ({
      ...(await compareCommits(repo, before, tip)),
      others: [...others, tip],
    });
    const again = cached(retrials, charge.comparison, () => retrial(repo, sinceParent));
    const renamed = cached(renames, after, () => renaming(() => compareCommits(repo, after, tip)));
    const still =
      (await again(charge)) ?? (NAMED_AFTERWARDS.has(charge.rule) ? await again(await renamed(charge)) : undefined);
    if (!still) return undefined;
    const waiver = (await waiverFor(repo, still, tip)) ?? (await waiverFor(repo, charge, tip));
    // The way back starts from the name and the status that the tip has.
    return { ...charge, waiver, pastFix: charge.pastFix && (still.pastFix ?? charge.pastFix) };
  };
}

/** The same for a reviewer, who must also hear of a setting that was loosened, used and put back. */
export function atReview(repo: Repository, tip: Tree): ReturnType<typeof atTip> {
  const follow = atTip(repo, tip);
  return async (charge) => {
    const still = await follow(charge);
    if (still || charge.rule !== "policy-loosened") return still;
    const sinceThen = await compareCommits(repo, charge.comparison.before, tip);
    const [passed] = standing(await judgeCommit(repo, [sinceThen])).filter(isError);
    if (!passed) return undefined;
    const message = `${charge.message}\nIt was put back since, but ${passed.path} still breaks ${passed.rule}.`;
    return { ...charge, message, fix: "Have a reviewer confirm that this is meant." };
  };
}

const adopted = ({ files }: Tree): Promise<boolean> => exists(files, MANIFEST);

/**
 * The charges against some commits that their tip has not mended. With no base, as in a first push, the commits
 * are a whole history, and what was done before the repository took up Specwarden is not held against it.
 */
export async function judgeRange(repo: Repository, commits: Commit[], tip: string, court: Court): Promise<Charge[]> {
  const tree = commitTree(repo, tip);
  const follow = atReview(repo, tree);
  const sinceAdoption = !court.trunk && (await adopted(tree));
  const left: Charge[] = [];
  // One at a time, since each may start git.
  for (const charge of await judgeCommits(repo, commits, court)) {
    const { before, after } = charge.comparison;
    if (sinceAdoption && !(await adopted(before)) && !(await adopted(after))) continue;
    const still = await follow(charge);
    if (still) left.push(still);
  }
  return left;
}
