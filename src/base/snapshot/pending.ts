import type { ChangedFile } from "../git/changes.js";
import { memoizedObjects } from "../git/object-memo.js";
import type { Repository } from "../git/repository.js";
import { checkoutSnapshot } from "./checkout.js";
import { commitSnapshot } from "./commit.js";
import { overlay, type Replacements, replacementFrom } from "./overlay.js";
import type { Snapshot } from "./snapshot.js";

/** The index: HEAD with the staged changes. */
export function indexSnapshot(repo: Repository, staged: ChangedFile[]): Snapshot {
  const replacements: Replacements = new Map();
  for (const { path, blob, isLink } of staged) {
    if (blob) replacements.set(path, (limit) => memoizedObjects(repo.objects).blob(blob, limit));
    else replacements.set(path, isLink ? "link" : null);
  }
  return overlay(commitSnapshot(repo.objects, repo.head), replacements);
}

/** What `git add --all` would stage: unlike the disk, without ignored files and with what a sparse checkout omits. */
export async function addableSnapshot(repo: Repository, changed: string[]): Promise<Snapshot> {
  const disk = await checkoutSnapshot(repo);
  const replacements: Replacements = new Map();
  for (const path of changed) replacements.set(path, await replacementFrom(disk, path));
  return overlay(commitSnapshot(repo.objects, repo.head), replacements);
}
