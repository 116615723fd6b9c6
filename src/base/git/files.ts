import { lstatSync } from "node:fs";
import { join } from "node:path";
import { compareText, unique } from "../lib/collections.js";
import type { Repository } from "./repository.js";
import { git, splitLines, splitNul, tryGit } from "./run.js";

/** The files that git tracks or would add, sorted. */
export async function listFiles(repo: Repository): Promise<string[]> {
  const output = await git(repo.root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  return unique(splitNul(output)).sort(compareText);
}

/** The text files among `listFiles` that contain a string. */
export async function filesContaining(repo: Repository, text: string): Promise<string[]> {
  const args = ["grep", "--untracked", "--no-color", "-I", "-l", "-z", "--fixed-strings", "-e", text];
  const { code, stdout } = await tryGit(repo.root, args);
  // Exit 1 means that there is none. If the search itself fails, any file may be one.
  return code <= 1 ? splitNul(stdout) : listFiles(repo);
}

/** The blob of each file in HEAD. */
export async function committedBlobs(repo: Repository): Promise<Map<string, string>> {
  const rows = repo.head ? splitNul(await git(repo.root, ["ls-tree", "-r", "-z", repo.head])) : [];
  return new Map(rows.map((row) => [row.slice(row.indexOf("\t") + 1), row.split(/[ \t]/, 3)[2] ?? ""]));
}

/** The blob that each of these files would be committed as. Links and what is missing are left out. */
export async function pendingBlobs(repo: Repository, paths: string[]): Promise<Map<string, string>> {
  const files = paths.filter((path) => lstatSync(join(repo.root, path), { throwIfNoEntry: false })?.isFile());
  if (files.length === 0) return new Map();
  const quoted = files.map((path) => `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"\n`);
  const ids = splitLines(await git(repo.root, ["hash-object", "--stdin-paths"], quoted.join("")));
  return new Map(files.map((path, at) => [path, ids[at] ?? ""]));
}

/** The files of `listFiles`, without those that `.gitattributes` calls vendored or generated. */
export async function ownFiles(repo: Repository): Promise<string[]> {
  const paths = await listFiles(repo);
  const args = ["check-attr", "-z", "--stdin", "linguist-vendored", "linguist-generated"];
  const answers = (await git(repo.root, args, paths.map((path) => `${path}\0`).join(""))).split("\0");
  // Each answer is a path, an attribute and its value.
  const marked = new Set(answers.filter((_, at) => at % 3 === 0 && /^(?:set|true)$/.test(answers[at + 2] ?? "")));
  return paths.filter((path) => !marked.has(path));
}

/** The Markdown files that git tracks or would add. */
export const markdownFiles = async (repo: Repository): Promise<string[]> =>
  (await listFiles(repo)).filter((path) => /\.(?:md|markdown)$/i.test(path));
