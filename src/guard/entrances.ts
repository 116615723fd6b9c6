import { isAmending } from "../base/git/amending.js";
import type { ChangedFile } from "../base/git/changes.js";
import type { Repository } from "../base/git/repository.js";
import { splitLines } from "../base/git/run.js";
import { type Finding, isError } from "../base/lib/findings.js";
import { withStagingHint } from "./advice.js";
import { type Charge, type Comparison, toFinding } from "./charges.js";
import { judgeAmendment, judgePending, stagedComparison, worktreeComparison } from "./pending.js";
import { isZero, judgePush } from "./push.js";
import { ownReceiver, remoteReceiver } from "./receiver.js";

/** pre-commit and pre-merge-commit. */
export async function checkCommit(repo: Repository, staged: ChangedFile[]): Promise<Finding[]> {
  const amended = repo.head && isAmending() ? repo.head : undefined;
  const judge = (pending: Comparison): Promise<Charge[]> =>
    amended ? judgeAmendment(repo, pending, amended) : judgePending(repo, pending);
  const charges = await judge(stagedComparison(repo, staged));
  if (!charges.some(isError)) return charges.map(toFinding);
  const advised = worktreeComparison(repo).then(async (all) => withStagingHint(charges, all, await judge(all)));
  // A working tree that cannot be read has no say in the verdict.
  return (await advised.catch(() => charges)).map(toFinding);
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
  return judgePush(repo, updates, receiver);
}
