// The entrances at which commits move a ref: pre-push, pre-receive and a pipeline.

import { ancestry, graphOf, peel } from "../base/git/history/ancestry.js";
import { firstToTouch, readChanges } from "../base/git/history/changes.js";
import { assertNotShallowAt, isAncestor, isShallow, listCommits } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { askGit, splitLines } from "../base/git/run.js";
import { lazy, unique } from "../base/lib/collections.js";
import { badInput, error, type Finding } from "../base/lib/findings.js";
import { HOME, MANIFEST, mayMatter } from "../base/project/paths.js";
import { exists } from "../base/snapshot/snapshot.js";
import { type Judged, judge, judgeLanded, refuses, toFindings } from "./judge.js";
import { ownReceiver, type Receiver, remoteReceiver } from "./receiver.js";
import { commitTree, compareCommits } from "./tree.js";

/** One ref of a push. An ID of zeros means that the ref is new, or is being deleted. */
interface Update {
  ref: string;
  old: string;
  tip: string;
}

export const isZero = (id: string): boolean => /^0+$/.test(id);

const isAdopted = (repo: Repository, commit: string | undefined): Promise<boolean> =>
  exists(commitTree(repo, commit).files, MANIFEST);

/** Where a base is missing or from before Specwarden, the commit that brought `sw init` takes its place. */
async function guardedBase(repo: Repository, base: string | undefined, tip: string): Promise<string | undefined> {
  if (await isAdopted(repo, base)) return base;
  const adoption = await firstToTouch(repo, tip, MANIFEST);
  if (adoption) return base && (await isAncestor(repo, adoption, base)) ? base : adoption;
  return (await commitTree(repo, base).policy()).hasProject ? base : firstToTouch(repo, tip, HOME);
}

/** Judges a ref that goes from `base` to `tip`, whether or not one leads to the other. */
export async function judgeMove(repo: Repository, base: string | undefined, tip: string): Promise<Judged[]> {
  const start = await guardedBase(repo, base, tip);
  if (!start || start === tip) return [];
  if (start !== base) await assertNotShallowAt(repo, [start]);
  const comparison = await compareCommits(repo, commitTree(repo, start), commitTree(repo, tip));
  const between = lazy(async () => readChanges(repo, await listCommits(repo, tip, [start])));
  return judgeLanded(repo, { ...comparison, between });
}

/** The same for the trunk, which has to keep what it held even if it is rewritten or deleted. */
export async function judgeTrunk(
  repo: Repository,
  old: string | undefined,
  tip: string | undefined,
): Promise<Judged[]> {
  const found = tip
    ? await judgeMove(repo, old, tip)
    : await judge(repo, await compareCommits(repo, commitTree(repo, old), commitTree(repo, undefined)));
  if (!old || !found.some(refuses) || (tip && (await isAncestor(repo, old, tip)))) return found;
  const short = old.slice(0, 10);
  const what = tip ? `rewrites the default branch, which stood at ${short}` : "deletes the default branch";
  const fix = tip
    ? `Keep what the branch held, by building on it:  git rebase ${short}`
    : "Make another branch the default first.";
  return found.map((each) => (refuses(each) ? { ...each, message: `${each.message}\nThis push ${what}.`, fix } : each));
}

/** Branches and tags answer for what they add since they left the trunk, so that stale work can always be backed up. */
async function judgeBranches(repo: Repository, tips: string[], onTrunk: string[], known: string[]): Promise<Judged[]> {
  let starts = onTrunk;
  let graph = await graphOf(repo, tips, starts);
  if (starts.length === 0 || (isShallow(repo) && [...graph.values()].some(({ parents }) => parents.length === 0))) {
    // With no trunk in sight, what the receiver has is the only base there is.
    starts = known;
    graph = await graphOf(repo, tips, starts);
    await assertNotShallowAt(repo, [...graph.keys()]);
  }
  // One run of git shows which of many branches change anything that matters.
  const changes = new Map((await readChanges(repo, [...graph.values()])).map((commit) => [commit.id, commit]));
  const trunkIsGuarded = await isAdopted(repo, onTrunk.at(-1));
  const found: Judged[] = [];
  for (const tip of tips) {
    const own = [...ancestry(graph, tip)];
    if (!own.some((id) => changes.get(id)?.changed.flat().some(mayMatter))) continue;
    // A branch from before `sw init` answers to the rules when it is merged.
    if (trunkIsGuarded && !(await isAdopted(repo, tip)) && !(await firstToTouch(repo, tip, MANIFEST))) continue;
    const fork = starts.length > 0 ? await askGit(repo.root, ["merge-base", tip, ...starts]) : undefined;
    found.push(...(await judgeMove(repo, fork, tip)));
  }
  return found;
}

async function judgePush(repo: Repository, updates: Update[], receiver: Receiver): Promise<Finding[]> {
  const commits = await peel(
    repo,
    updates.flatMap(({ old, tip }) => [old, tip]).filter((id) => !isZero(id)),
  );
  const main = receiver.defaultRefs.map((ref) => updates.find((update) => update.ref === ref)).find(Boolean);
  const old = main && commits.get(main.old);
  const tip = main && commits.get(main.tip);
  if (main && !isZero(main.old) && !old) {
    throw badInput("history-missing", `${main.ref} has commits on the remote that this clone lacks.`, {
      fix: "Take them in first:  git pull --rebase",
    });
  }
  const known = unique([...receiver.tips, ...updates.flatMap((update) => commits.get(update.old) ?? [])]);
  const others = updates
    .flatMap((update) => (update !== main && commits.get(update.tip)) || [])
    .filter((each) => !receiver.tips.includes(each));
  const onTrunk = [old ?? receiver.trunk, tip].filter((each) => each !== undefined);
  const found = [
    main ? await judgeTrunk(repo, old, tip) : [],
    await judgeBranches(repo, unique(others), onTrunk, known),
  ];
  return toFindings(found.flat());
}

/** pre-push. Git names each update as `LOCAL-REF NEW REMOTE-REF OLD`. */
export async function checkPush(repo: Repository, remote: string, input: string): Promise<Finding[]> {
  const updates = splitLines(input).map((line) => {
    const [tip = "", ref = "", old = ""] = line.split(" ").slice(-3);
    return { ref, old, tip };
  });
  // Only the server knows for sure which branch is its default, so deleting one is left to it.
  const arriving = updates.filter(({ tip }) => !isZero(tip));
  return arriving.length > 0 ? judgePush(repo, arriving, await remoteReceiver(repo, remote)) : [];
}

/** pre-receive. Git names each update as `OLD NEW REF`, and has moved no ref yet. */
export async function checkReceive(repo: Repository, input: string): Promise<Finding[]> {
  const receiver = await ownReceiver(repo);
  const updates = splitLines(input).map((line) => {
    const [old = "", tip = "", ref = ""] = line.split(" ");
    // A new branch that becomes the default one has to keep what its predecessor sealed.
    const replaced = isZero(old) && receiver.defaultRefs.includes(ref) ? receiver.trunk : undefined;
    return { ref, old: replaced ?? old, tip };
  });
  const replacement = updates.find(({ ref, tip }) => ref.startsWith("refs/replace/") && !isZero(tip));
  if (!replacement) return judgePush(repo, updates, receiver);
  const message = `${replacement.ref} would make this server show other content than its commits hold.`;
  return [error("decision-sealed", message, { fix: "Push again without refs/replace/." })];
}
