import type { Repository } from "./repository.js";
import { git } from "./run.js";

/** One file as the index holds it. None if it is not there, or is in conflict. */
export async function readStaged(repo: Repository, path: string): Promise<Buffer | undefined> {
  const entry = await git(repo.root, ["ls-files", "--stage", "-z", "--", path]);
  const blob = /^100\d+ ([0-9a-f]+) 0\t/.exec(entry)?.[1];
  return blob ? (await repo.objects.read(blob)).content : undefined;
}
