import type { Repository } from "../git/repository.js";
import { omittedFiles } from "../git/sparse.js";
import { refusal, shellQuote } from "../lib/findings.js";
import { overlay, type Replacements } from "./overlay.js";
import { exists, parentOf, type Snapshot } from "./snapshot.js";
import { worktreeSnapshot } from "./worktree.js";

/** The working tree as git sees it: the disk, and from the index whatever a sparse checkout omits. */
export async function checkoutSnapshot(repo: Repository): Promise<Snapshot> {
  const disk = worktreeSnapshot(repo.root);
  const omitted = await omittedFiles(repo);
  if (omitted.size === 0) return disk;
  const replacements: Replacements = new Map();
  for (const [path, blob] of omitted) {
    // Older versions of git still mark a file that the user has put back.
    replacements.set(
      path,
      async (limit) => (await disk.read(path, limit)) ?? (await repo.objects.read(blob, limit)).content,
    );
  }
  return overlay(disk, replacements);
}

/** Refuses to change a file that a sparse checkout omits: git would not notice the change. */
export async function assertCheckedOut(repo: Repository, paths: string[]): Promise<void> {
  const omitted = await omittedFiles(repo);
  const disk = worktreeSnapshot(repo.root);
  for (const path of paths) {
    if (!omitted.has(path) || (await exists(disk, path))) continue;
    throw refusal("sparse-checkout", "This file would change, but the sparse checkout leaves it out.", {
      path,
      fix: `Check it out, then run this again:  git sparse-checkout add ${shellQuote(parentOf(path) || `/${path}`)}`,
    });
  }
}
