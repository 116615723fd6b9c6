import { collect } from "../collections.js";
import { mergeBases } from "../git/history.js";
import type { Repository } from "../git/repository.js";
import type { Config } from "../model/config.js";
import { loadRecord } from "../model/decisions.js";
import { projectOf } from "../model/project.js";
import { type Charge, type Comparison, compareCommits, retrial } from "./charges.js";
import { commitTree, type Tree } from "./tree.js";

/** What a merge brings in from one other parent. */
export interface Incoming {
  /** That parent against the merge. */
  side: Comparison;
  /** Where it parted from the parent that is being judged against. */
  forks: Tree[];
}

export async function incomingTo(repo: Repository, parent: Tree, sides: Comparison[]): Promise<Incoming[]> {
  return collect(sides, async (side) => {
    if (side.before === parent || !parent.commit || !side.before.commit) return undefined;
    const bases = await mergeBases(repo, parent.commit, side.before.commit);
    return { side, forks: (bases.length > 0 ? bases : [undefined]).map((base) => commitTree(repo, base)) };
  });
}

const settings = async (tree: Tree): Promise<string> =>
  JSON.stringify({ ...(await tree.policy()).config, problems: [] });

/** The merge's configuration, if it was committed on the other side while this parent left it alone. */
export async function inheritedConfig(parent: Tree, incoming: Incoming[]): Promise<Config | undefined> {
  for (const { side, forks } of incoming) {
    const [mine, theirs, merged, ...forked] = await Promise.all(
      [parent, side.before, side.after, ...forks].map(settings),
    );
    if (mine !== merged && theirs === merged && forked.includes(mine ?? "")) return (await side.before.policy()).config;
  }
  return undefined;
}

const holdsSealed = async (tree: Tree, { config, subject }: Charge): Promise<boolean> =>
  (await loadRecord(projectOf(tree.files, config), subject))?.sealed === true;

/**
 * Drops the charges that are another parent's doing: the merge took that parent's state as it was, and that parent's
 * own commits had made the breach, and answer for it.
 */
export async function mergeOwnCharges(
  repo: Repository,
  charges: Charge[],
  incoming: Incoming[],
  keptByTrunk: (charge: Charge) => Promise<boolean>,
): Promise<Charge[]> {
  const tests = incoming.map(({ side, forks }) => {
    const addedByMerge = retrial(repo, () => side);
    const madeBefore = forks.map((fork) => retrial(repo, () => compareCommits(repo, fork, side.before)));
    return async (charge: Charge): Promise<boolean> => {
      if (await addedByMerge(charge)) return false;
      for (const made of madeBefore) if (await made(charge)) return true;
      if (charge.rule !== "decision-sealed" || !(await holdsSealed(side.before, charge))) return false;
      // Both sides sealed one proposal, with different texts. One has to give way, and it cannot be the trunk's.
      for (const fork of forks) if (await holdsSealed(fork, charge)) return false;
      return !(await keptByTrunk(charge));
    };
  });
  return collect(charges, async (charge) => {
    for (const isTheirs of tests) if (await isTheirs(charge)) return undefined;
    return charge;
  });
}
