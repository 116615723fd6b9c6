import type { Finding } from "../findings.js";
import { isAmending } from "../git/amending.js";
import type { ChangedFile } from "../git/changes.js";
import { TRUNK_NAMES, trunkOf } from "../git/refs.js";
import type { Repository } from "../git/repository.js";
import { askGit, splitLines } from "../git/run.js";
import { toFinding } from "./charges.js";
import { judgeAmendment, judgePending, stagedComparison } from "./pending.js";
import { judgePush } from "./push.js";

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
  const refs = `refs/remotes/${remote}/`;
  const trunk = await trunkOf(repo, refs);
  // A push to a bare address, or to a remote that was never fetched, has only the usual names to go by.
  const defaults = trunk ? [trunk.name] : TRUNK_NAMES;
  return judgePush(repo, updates, {
    refs,
    defaultRefs: defaults.map((name) => `refs/heads/${name}`),
    trunk: trunk?.tip,
  });
}

/** pre-receive. Git names each update as `OLD NEW REF`, and has moved no ref yet. */
export async function checkReceive(repo: Repository, input: string): Promise<Finding[]> {
  const updates = splitLines(input).map((line) => {
    const [old = "", tip = "", ref = ""] = line.split(" ");
    return { ref, old, tip };
  });
  const head = await askGit(repo.root, ["symbolic-ref", "--quiet", "HEAD"]);
  // HEAD of a bare repository often names a branch that nobody ever pushed.
  const trunk = head && repo.head ? undefined : await trunkOf(repo, "refs/heads/");
  const defaultRefs = trunk ? [`refs/heads/${trunk.name}`] : head ? [head] : [];
  return judgePush(repo, updates, { refs: "refs/", defaultRefs, trunk: trunk?.tip ?? repo.head });
}
