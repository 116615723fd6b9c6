import { mergeBases } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import type { Config } from "../base/project/config/config.js";
import { type DecisionRecord, loadRecord } from "../documents/decisions/decisions.js";
import { incrementFolderOf } from "../documents/increments/folders.js";
import { scopeOf } from "../documents/increments/rules/one-open-increment.js";
import { type Charge, type Comparison, compareCommits, findCharges, retrial } from "./charges.js";
import { waiverFor } from "./excuses.js";
import { renaming } from "./renames.js";
import { commitTree, type Tree } from "./tree.js";
import { versionsOf } from "./versions.js";

/** What a merge brings in from one other parent. */
export interface Incoming {
  /** The parent that is being judged against. */
  parent: Tree;
  /** The other parent against the merge. */
  side: Comparison;
  /** Where the two parted. It runs git, which most merges can do without. */
  forks(): Promise<Tree[]>;
}

export function incomingTo(repo: Repository, parent: Tree, sides: Comparison[]): Incoming[] {
  return sides.flatMap((side) => {
    const [mine, theirs] = [parent.commit, side.before.commit];
    if (side.before === parent || !mine || !theirs) return [];
    const find = async (): Promise<Tree[]> => {
      const bases = await mergeBases(repo, mine, theirs);
      return (bases.length > 0 ? bases : [undefined]).map((base) => commitTree(repo, base));
    };
    let forks: Promise<Tree[]> | undefined;
    return { parent, side, forks: () => (forks ??= find()) };
  });
}

const settings = async (tree: Tree): Promise<string> =>
  JSON.stringify({ ...(await tree.policy()).config, problems: [] });

/** The merge's configuration, if it was committed on the other side while this parent left it alone. */
export async function inheritedConfig(parent: Tree, incoming: Incoming[]): Promise<Config | undefined> {
  for (const { side, forks } of incoming) {
    const [mine, theirs, merged] = await Promise.all([parent, side.before, side.after].map(settings));
    if (mine === merged || theirs !== merged) continue;
    if ((await collect(await forks(), settings)).includes(mine ?? "")) return (await side.before.policy()).config;
  }
  return undefined;
}

const recordIn = (tree: Tree, { config, subject }: Charge): Promise<DecisionRecord | undefined> =>
  loadRecord(tree.under(config), subject);

/** Whether a record once lay at a path. Its number cannot tell, since another record may have had that too. */
async function cameFrom(repo: Repository, tree: Tree, { config, subject }: Charge, path: string): Promise<boolean> {
  if (subject === path || !tree.commit) return true;
  const versions = await versionsOf(repo, tree.commit, tree.under(config), subject);
  return versions.some((version) => version.path === path);
}

/** Whether the merge also opens one too many for the other parent, so that neither held these open together. */
async function crowds(repo: Repository, side: Comparison, charge: Charge): Promise<boolean> {
  // A waiver that the merge itself brings names the one too many, and is on record as used.
  const waiver = await waiverFor(repo, charge, side.after);
  if (waiver && [side, charge.comparison].every(({ paths }) => paths.includes(waiver.path))) return true;
  const merged = side.after.under(charge.config);
  const scope = async ({ path }: Charge): Promise<string | undefined> => {
    const folder = incrementFolderOf(`${path}/metadata.json`);
    return folder && scopeOf(merged, folder);
  };
  for (const other of await findCharges(repo, side, charge.config, (rule) => rule === charge.rule)) {
    if ((await scope(other)) === (await scope(charge)) && !(await waiverFor(repo, other, side.after))) return true;
  }
  return false;
}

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
  if (charges.length === 0) return [];
  const tests = await collect(incoming, async ({ parent, side, forks }) => {
    const addedByMerge = retrial(repo, () => side);
    // Either side, or the merge itself, may have renamed what a charge is about.
    const fromParent = renaming(() => compareCommits(repo, parent, side.before));
    const fromMerge = renaming(() => ({ ...side, before: side.after, after: side.before }));
    const partings = (await forks()).map((fork) => ({
      fork,
      madeSince: retrial(repo, () => compareCommits(repo, fork, side.before)),
      atFork: renaming(() => compareCommits(repo, parent, fork)),
    }));
    return async (charge: Charge): Promise<boolean> => {
      if (await addedByMerge(charge)) return false;
      // Which increment is the one too many depends on where one counts from, so the names do not help here.
      if (charge.rule === "one-open-increment") return !(await crowds(repo, side, charge));
      const theirs = await fromParent(charge);
      if (await addedByMerge(theirs)) return false;
      for (const { madeSince, atFork } of partings) {
        const made = (await madeSince(charge)) ?? (await madeSince(await atFork(charge)));
        if (made ?? (await madeSince(await fromMerge(charge)))) return true;
      }
      if (charge.rule !== "decision-sealed" || !(await recordIn(side.before, theirs))?.sealed) return false;
      // Both sides sealed one proposal, with different texts. One has to give way, and it cannot be the trunk's.
      for (const { fork, atFork } of partings) {
        const origin = await recordIn(fork, await atFork(charge));
        if (origin && (origin.sealed || !(await cameFrom(repo, side.before, theirs, origin.path)))) return false;
      }
      return !(await keptByTrunk(charge));
    };
  });
  return collect(charges, async (charge) => {
    for (const isTheirs of tests) if (await isTheirs(charge)) return undefined;
    return charge;
  });
}
