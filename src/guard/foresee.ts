import type { Repository } from "../base/git/repository.js";
import { unique } from "../base/lib/collections.js";
import type { Finding } from "../base/lib/findings.js";
import { overlay } from "../base/snapshot/overlay.js";
import { worktreeSnapshot } from "../base/snapshot/worktree.js";
import { isSeal, refuses, toFindings } from "./judge.js";
import { judgePending, worktreeComparison } from "./pending.js";
import { RULES } from "./rules/index.js";
import { commitTree, treeOf } from "./tree.js";

const SEAL = "decision-sealed";

/** What `sw check` would say about the seal of one file, if the file were changed first. Nothing is written. */
export async function sealsBrokenBy(
  repo: Repository,
  path: string,
  change: (bytes: Buffer | undefined) => Buffer | undefined,
): Promise<Finding[]> {
  const head = commitTree(repo, repo.head);
  const project = head.under((await head.policy()).config);
  if (!RULES.some((rule) => rule.name === SEAL && rule.seal && rule.concerns(path, project))) return [];
  const content = change(await worktreeSnapshot(repo.root).read(path));
  if (!content) return [];
  // The other pending changes count: they may hold a successor, a waiver, or the record's former name.
  const { after, paths } = await worktreeComparison(repo);
  const files = overlay(after.files, new Map([[path, async () => content]]));
  const comparison = { before: head, after: treeOf(files, repo.head), paths: unique([...paths, path]), pending: true };
  const found = await judgePending(repo, comparison, { wanted: isSeal });
  // A slip of the pen has to be mended in the file before `sw adr correct` can put it on record.
  return toFindings(
    found.filter((each) => refuses(each) && each.rule === SEAL && each.path === path && !each.record?.correction),
  );
}
