import { lstatSync } from "node:fs";
import { join } from "node:path";
import { compareText, unique } from "../collections.js";
import type { Repository } from "./repository.js";
import { git, splitLines, splitNul } from "./run.js";

/** The files that git tracks or would add, sorted. */
export async function listFiles(repo: Repository): Promise<string[]> {
  const output = await git(repo.root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  return unique(splitNul(output)).sort(compareText);
}

/** The blob of each file in HEAD. */
export async function committedBlobs(repo: Repository): Promise<Map<string, string>> {
  const rows = repo.head ? splitNul(await git(repo.root, ["ls-tree", "-r", "-z", repo.head])) : [];
  return new Map(rows.map((row) => [row.slice(row.indexOf("\t") + 1), row.split(/[ \t]/, 3)[2] ?? ""]));
}

/** The blob that each of these files would be committed as. Links and what is missing are left out. */
export async function pendingBlobs(repo: Repository, paths: string[]): Promise<Map<string, string>> {
  const files = paths.filter((path) => lstatSync(join(repo.root, path), { throwIfNoEntry: false })?.isFile());
  const quoted = files.map((path) => `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"\n`);
  const ids =
    files.length > 0 ? splitLines(await git(repo.root, ["hash-object", "--stdin-paths"], quoted.join(""))) : [];
  return new Map(files.map((path, at) => [path, ids[at] ?? ""]));
}
