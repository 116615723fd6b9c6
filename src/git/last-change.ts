import type { Repository } from "./repository.js";
import { askGit } from "./run.js";

/** When the commit was authored that left a file as it is now. Nothing if the file has changed since. */
export async function unchangedSince(repo: Repository, path: string): Promise<string | undefined> {
  if ((await askGit(repo.root, ["status", "--porcelain", "--", path])) !== "") return undefined;
  return (
    (await askGit(repo.root, ["log", "-1", "--no-show-signature", "--encoding=UTF-8", "--format=%aI", "--", path])) ||
    undefined
  );
}
