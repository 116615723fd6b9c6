import { commitChanges } from "../base/git/changes.js";
import type { Repository } from "../base/git/repository.js";
import { isError } from "../base/lib/findings.js";
import { walk } from "../base/snapshot/snapshot.js";
import type { Charge } from "./charges.js";
import { judgeCommit } from "./judge.js";
import { atTip } from "./range.js";
import { commitTree } from "./tree.js";

async function oldAgainstNew(repo: Repository, old: string, tip: string | undefined): Promise<Charge[]> {
  const [before, after] = [commitTree(repo, old), commitTree(repo, tip)];
  const [changed] = await commitChanges(repo, tip ? [[old, tip]] : []);
  const paths = changed?.paths ?? (await walk(before.files, ""));
  const short = old.slice(0, 10);
  const what = tip ? `rewrites the default branch, which stood at ${short}` : "deletes the default branch";
  const fix = tip
    ? `Keep what the branch held, by building on it:  git rebase ${short}`
    : "Make another branch the default first.";
  return (await judgeCommit(repo, [{ before, after, paths }])).filter(isError).map((charge) => ({
    ...charge,
    message: `${charge.message}\nThis push ${what}.`,
    fix,
    pastFix: undefined,
  }));
}

/**
 * A forced push to the default branch loses commits, which no look at the new ones would show, so the old tip is
 * judged against the new. Of the charges against the new commits, those that the old tip bore too are only copies.
 */
export async function judgeRewrite(
  repo: Repository,
  old: string,
  tip: string | undefined,
  againstCommits: Charge[],
): Promise<Charge[]> {
  const atOldTip = atTip(repo, commitTree(repo, old));
  const charges = await oldAgainstNew(repo, old, tip);
  for (const charge of againstCommits) if (!(await atOldTip(charge))) charges.push(charge);
  return charges;
}
