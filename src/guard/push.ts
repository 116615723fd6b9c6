import { ancestry, type Graph, graphOf, peel } from "../base/git/history/ancestry.js";
import { assertNotShallowAt, isAncestor, parentsOf } from "../base/git/history/commits.js";
import { tipsBelow } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { collect, groupBy } from "../base/lib/collections.js";
import { badInput, type Finding, isError } from "../base/lib/findings.js";
import { MANIFEST } from "../base/project/paths.js";
import { exists } from "../base/snapshot/snapshot.js";
import { type Charge, retrial, toFinding } from "./charges.js";
import { type Court, standing } from "./judge.js";
import { adoptionUpTo } from "./landmarks.js";
import { atReview, atTip, courtOf, judgeCommits } from "./range.js";
import type { Receiver } from "./receiver.js";
import { judgeRewrite } from "./rewrite.js";
import { commitTree, type Tree } from "./tree.js";

/** One ref of a push. An ID of zeros means that the ref is new, or is being deleted. */
export interface Update {
  ref: string;
  old: string;
  tip: string;
}

/** An update in commits. A side is missing where there is none, or it is a tree or a blob, or it is not here. */
interface Move {
  old?: string;
  tip?: string;
}

interface Push {
  repo: Repository;
  receiver: Receiver;
  /** The commits that the receiver lacks. */
  fresh: Graph;
  /** Whether the push brings the receiver its first commit made with Specwarden. */
  adopts: boolean;
}

export const isZero = (id: string): boolean => /^0+$/.test(id);

const adopted = ({ files }: Tree): Promise<boolean> => exists(files, MANIFEST);

/** Whether the seal would have let it pass, but for the settings of the base. */
const byBaseAlone = (charge: Charge, court: Court): boolean => charge.config === court.baseConfig;

/** A breach that was let in because a later commit mended it cannot be taken to another ref without its mending. */
async function cutOffFromMending({ repo, receiver }: Push, charge: Charge): Promise<boolean> {
  const holders = await tipsBelow(repo, receiver.refs, charge.commit);
  for (const holder of holders) {
    const there = await atTip(repo, commitTree(repo, holder))(charge);
    if (there && !there.waiver) return false;
  }
  return holders.length > 0;
}

/** What the commits of a graph do wrong. Each is judged once, however many refs lead to it. */
async function chargesIn({ repo, adopts }: Push, graph: Graph, court: Court): Promise<Charge[]> {
  // Where a shallow clone ends, a commit seems to add the whole tree.
  const commits = await collect(graph.values(), async (commit) =>
    commit.parents.length === (await parentsOf(repo, commit.id)).length ? commit : undefined,
  );
  return collect(standing(await judgeCommits(repo, commits, court)), async (charge) => {
    const { before, after } = charge.comparison;
    return adopts && !(await adopted(before)) && !(await adopted(after)) ? undefined : charge;
  });
}

/** The charges that hold at a tip. What the receiver has let in stays in, unless `anew` says otherwise. */
async function heldAt(push: Push, tip: string, charges: Charge[], anew = (_: Charge) => false): Promise<Charge[]> {
  const follow = atReview(push.repo, commitTree(push.repo, tip));
  const held: Charge[] = [];
  // One at a time, since each may start git.
  for (const charge of charges) {
    const isFresh = push.fresh.has(charge.commit ?? "");
    const still = (isFresh || isError(charge)) && (await follow(charge));
    if (still && !still.waiver && (isFresh || anew(charge) || (await cutOffFromMending(push, charge))))
      held.push(still);
  }
  return held;
}

async function judgeDefault(push: Push, { old, tip }: Move): Promise<Charge[]> {
  const { repo } = push;
  if (!tip) return old ? judgeRewrite(repo, old, undefined, []) : [];
  const court = await courtOf(repo, old);
  const charges = await chargesIn(push, await graphOf(repo, [tip], old ? [old] : []), court);
  // A setting that unseals must land here on its own, even if it came by way of another branch.
  const held = await heldAt(push, tip, charges, (charge) => byBaseAlone(charge, court));
  return old && !(await isAncestor(repo, old, tip)) ? judgeRewrite(repo, old, tip, held) : held;
}

/** Branches and tags answer for what they add to the default branch, and may be rewritten freely. */
async function judgeOthers(push: Push, moves: Move[], court: Court, onDefault: string[]): Promise<Charge[]> {
  const { repo } = push;
  const ends = moves.flatMap(({ old, tip }) => [old ?? [], tip ?? []].flat());
  const graph = await graphOf(repo, ends, onDefault);
  const arriving = moves.map(({ old, tip }) => {
    const [had, has] = [ancestry(graph, old), ancestry(graph, tip)];
    // A commit that is dropped may have mended one that stays.
    return [...had].every((id) => has.has(id)) ? new Set([...has].filter((id) => !had.has(id))) : has;
  });
  const wanted = new Set(arriving.flatMap((ids) => [...ids]));
  const charges = await chargesIn(push, new Map([...graph].filter(([id]) => wanted.has(id))), court);
  const held: Charge[][] = [];
  for (const [at, { old, tip }] of moves.entries()) {
    const own = await collect(charges, async (charge) => {
      if (!arriving[at]?.has(charge.commit ?? "")) return undefined;
      if (!old || !byBaseAlone(charge, court)) return charge;
      // A setting that unseals may have landed on this branch in an earlier push.
      const { config } = await commitTree(repo, old).policy();
      return (await retrial(repo, () => charge.comparison)(charge, config))?.severity === "error" ? charge : undefined;
    });
    if (tip && own.length > 0) held.push(await heldAt(push, tip, own));
  }
  return held.flat();
}

/** Judges what a push brings, to all its refs together. */
export async function judgePush(repo: Repository, updates: Update[], receiver: Receiver): Promise<Finding[]> {
  const ids = updates.flatMap(({ old, tip }) => [old, tip]).filter((id) => !isZero(id));
  const commits = await peel(repo, ids);
  const toMove = ({ old, tip }: Update): Move => ({ old: commits.get(old), tip: commits.get(tip) });
  const main = receiver.defaultRefs.map((ref) => updates.find((update) => update.ref === ref)).find(Boolean);
  const landing = main && toMove(main);
  if (main && !isZero(main.old) && !landing?.old) {
    throw badInput("history-missing", `${main.ref} has commits on the remote that this clone lacks.`, {
      fix: "Take them in first:  git pull --rebase",
    });
  }
  const trunk = landing?.old ?? receiver.trunk;
  const tips = updates.flatMap(({ tip }) => commits.get(tip) ?? []);
  const fresh = await graphOf(repo, tips, [...receiver.tips, ...updates.flatMap(({ old }) => commits.get(old) ?? [])]);
  await assertNotShallowAt(repo, [...fresh.keys()]);
  const isAdopted = (commit: string | undefined): Promise<boolean> => adopted(commitTree(repo, commit));
  const brings = !(await isAdopted(trunk)) && (await collect(tips, isAdopted)).includes(true);
  const adopts = brings && !(trunk && (await adoptionUpTo(repo, trunk)));
  const push = { repo, receiver, fresh, adopts };

  const charges = [landing ? await judgeDefault(push, landing) : []];
  const others = updates.filter((update) => update !== main && commits.has(update.tip)).map(toMove);
  const onDefault = [trunk ?? [], landing?.tip ?? []].flat();
  const trunkCourt = await courtOf(repo, trunk);
  // Until the default branch has a project, a branch's own past is the only base there is.
  for (const [old, moves] of groupBy(others, ({ old }) => (trunkCourt.baseConfig ? undefined : old))) {
    charges.push(await judgeOthers(push, moves, old ? await courtOf(repo, old) : trunkCourt, onDefault));
  }
  return standing(charges.flat()).map(toFinding);
}
