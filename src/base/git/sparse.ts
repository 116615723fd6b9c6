import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";
import { git, splitNul } from "./run.js";

/** The blob of each file that a sparse checkout keeps off the disk, by path. Other checkouts pay one `stat`. */
export async function omittedFiles(repo: Repository): Promise<Map<string, string>> {
  const omitted = new Map<string, string>();
  if (!existsSync(join(repo.gitDir, "info", "sparse-checkout"))) return omitted;
  for (const entry of splitNul(await git(repo.root, ["ls-files", "-z", "-t", "--stage"]))) {
    const [head, blob] = /^S 100\d+ (\w+) 0\t/.exec(entry) ?? [];
    if (head && blob) omitted.set(entry.slice(head.length), blob);
  }
  return omitted;
}
