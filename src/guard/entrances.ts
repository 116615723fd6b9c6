import type { Finding } from "../findings.js";
import { isAmending } from "../git/amending.js";
import type { ChangedFile } from "../git/changes.js";
import type { Repository } from "../git/repository.js";
import { splitLines } from "../git/run.js";
import { toFinding } from "./charges.js";
import { judgeAmendment, judgePending, stagedComparison } from "./pending.js";
import { isZero, judgePush } from "./push.js";
import { ownReceiver, remoteReceiver } from "./receiver.js";

/** pre-commit and pre-merge-commit. */
export async function checkCommit(repo: Repository, staged: ChangedFile[]): Promise<Finding[]> {
  const pending = stagedComparison(repo, staged);
  const charges = repo.head && isAmending() ? judgeAmendment(repo, pending, repo.head) : judgePending(repo, pending);
  return (await charges).map(toFinding);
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
  const updates = splitLines(input).map((line) => {
    const [old = "", tip = "", ref = ""] = line.split(" ");
    return { ref, old, tip };
  });
  return judgePush(repo, updates, await ownReceiver(repo));
}
