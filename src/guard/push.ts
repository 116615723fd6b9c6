import { collect } from "../collections.js";
import { badInput, type Finding, isError } from "../findings.js";
import { type Commit, commitsUpTo, findCommit, isAncestor, listCommits } from "../git/history.js";
import { tipsBelow } from "../git/refs.js";
import type { Repository } from "../git/repository.js";
import { type Charge, compareCommits, toFinding } from "./charges.js";
import { type Court, judgeCommit, standing } from "./judge.js";
import { atTip, courtOf, judgeRange } from "./range.js";
import { commitTree } from "./tree.js";

/** One ref of a push. An ID of zeros means that the ref is new, or is being deleted. */
export interface Update {
  ref: string;
  old: string;
  tip: string;
}

/** The repository that receives a push. */
export interface Receiver {
  /** Where its refs are found here. */
  refs: string;
  /** Its default branch, or the names that it may have. */
  defaultRefs: string[];
  /** The tip of its default branch. */
  trunk: string | undefined;
}

const isZero = (id: string): boolean => /^0+$/.test(id);

/** A forced push to the default branch loses commits, which no look at the new ones would show. */
async function judgeRewrite(repo: Repository, old: string, tip: string): Promise<Charge[]> {
  const charges = await judgeCommit(repo, [await compareCommits(repo, commitTree(repo, old), commitTree(repo, tip))]);
  const fix = "Build on the branch as it is:  git pull --rebase";
  return charges.filter(isError).map((charge) => ({
    ...charge,
    commit: tip,
    message: `This rewrites the default branch. ${charge.message}`,
    fix,
    pastFix: undefined,
  }));
}

/**
 * The receiver has these commits already, so they are not judged again, with one exception: a breach that was let
 * in because a later commit mended it cannot be taken to another ref without its mending.
 */
async function cutOffFromMending(
  repo: Repository,
  commits: Commit[],
  tip: string,
  court: Court,
  { refs }: Receiver,
): Promise<Charge[]> {
  return collect(standing(await judgeRange(repo, commits, tip, court)).filter(isError), async (charge) => {
    const holders = await tipsBelow(repo, refs, charge.commit);
    for (const holder of holders) {
      const there = await atTip(repo, commitTree(repo, holder))(charge);
      if (there && !there.waiver) return undefined;
    }
    return holders.length > 0 ? charge : undefined;
  });
}

async function judgeUpdate(repo: Repository, update: Update, receiver: Receiver, known: string[]): Promise<Charge[]> {
  const tip = isZero(update.tip) ? undefined : await findCommit(repo, update.tip);
  if (!tip) return [];
  const old = isZero(update.old) ? undefined : await findCommit(repo, update.old);
  const isDefault = receiver.defaultRefs.includes(update.ref);
  if (isDefault && !old && !isZero(update.old)) {
    throw badInput("history-missing", `${update.ref} has commits on the remote that this clone lacks.`, {
      fix: "Take them in first:  git pull --rebase",
    });
  }
  const extendsOld = old !== undefined && (await isAncestor(repo, old, tip));
  const base = extendsOld || isDefault ? old : (receiver.trunk ?? old);
  const court = await courtOf(repo, base);
  const fresh = await commitsUpTo(repo, tip, known);
  const isFresh = new Set(fresh.map(({ id }) => id));
  const moved = base
    ? (await listCommits(repo, tip, [base])).filter(({ id, parents }) => !isFresh.has(id) && parents.length > 0)
    : [];
  return [
    ...(await judgeRange(repo, fresh, tip, court)),
    ...(await cutOffFromMending(repo, moved, tip, court, receiver)),
    ...(isDefault && old && !extendsOld ? await judgeRewrite(repo, old, tip) : []),
  ];
}

/** Judges the commits that a push brings, ref by ref. */
export async function judgePush(repo: Repository, updates: Update[], receiver: Receiver): Promise<Finding[]> {
  const olds = await collect(updates, async ({ old }) => (isZero(old) ? undefined : findCommit(repo, old)));
  const known = [...(await tipsBelow(repo, receiver.refs)), ...olds];
  const charges: Charge[][] = [];
  for (const update of updates) charges.push(await judgeUpdate(repo, update, receiver, known));
  return standing(charges.flat()).map(toFinding);
}
