import { readFileSync } from "node:fs";
import type { Repository } from "./repository.js";
import { git, gitSync, splitNul } from "./run.js";
import { kindOfMode } from "./tree-object.js";

/** A path that differs between two trees. */
export interface ChangedFile {
  path: string;
  /** Whether the older tree lacks it. */
  added: boolean;
  /** Its new content. None if it is gone, or is now a symbolic link or a submodule. */
  blob: string | undefined;
  isLink?: boolean;
}

const RAW = ["-r", "-z", "--raw", "--no-abbrev", "--no-renames"];
const FILES = [...RAW, "--ignore-submodules=all"];

/** A line of git's raw format: two modes, two IDs and a letter, and the path that follows them. */
interface Row {
  fields: string;
  path: string;
}

/** Each commit ID that heads a diff starts a new list. */
function parseRaw(output: string): { commit: string; rows: Row[] }[] {
  const diffs: { commit: string; rows: Row[] }[] = [];
  const parts = output.split("\0");
  for (let at = 0; at < parts.length - 1; at++) {
    const part = parts[at] ?? "";
    const isRow = part.startsWith(":");
    if (!isRow || diffs.length === 0) diffs.push({ commit: isRow ? "" : part, rows: [] });
    if (isRow) diffs.at(-1)?.rows.push({ fields: part.slice(1), path: parts[++at] ?? "" });
  }
  return diffs;
}

const filesIn = (rows: Row[] = []): ChangedFile[] =>
  rows.flatMap(({ fields, path }) => {
    const [, mode = "", , id, status] = fields.split(" ");
    // An unmerged path has no content yet, and git will not commit while there is one.
    if (status === "U") return [];
    const blob = kindOfMode(mode) === "file" ? id : undefined;
    return { path, added: status === "A", blob, isLink: mode === "120000" };
  });

async function diffIndex(repo: Repository, commit: string | undefined, ...flags: string[]): Promise<ChangedFile[]> {
  const tree = commit ?? (await git(repo.root, ["hash-object", "-t", "tree", "--stdin"])).trim();
  const args = ["diff-index", ...flags, ...FILES, tree, "--"];
  return filesIn(parseRaw(flags.includes("--cached") ? gitSync(repo.root, args) : await git(repo.root, args))[0]?.rows);
}

/** What the index holds that a commit does not. In a hook, that is the index which git is about to record. */
export const stagedChanges = (repo: Repository, commit: string | undefined): Promise<ChangedFile[]> =>
  diffIndex(repo, commit, "--cached", "--ita-invisible-in-index");

/** The same, as hooks/guard.sh pipes it in. Undefined where that did not list it, or not to the end. */
export function stagedByStub(): ChangedFile[] | undefined {
  try {
    const listed = process.env.SPECWARDEN_STAGED === "1" ? readFileSync(0, "utf8") : "";
    return listed === "end" || listed.endsWith("\0end") ? filesIn(parseRaw(listed)[0]?.rows) : undefined;
  } catch {
    return undefined;
  }
}

/** The paths at which the working tree may differ from a commit, with the files that git does not track or ignore. */
export async function worktreeChanges(repo: Repository, commit: string | undefined): Promise<string[]> {
  const [tracked, untracked] = await Promise.all([
    diffIndex(repo, commit),
    git(repo.root, ["ls-files", "-z", "--others", "--exclude-standard"]),
  ]);
  return [...new Set([...tracked.map(({ path }) => path), ...splitNul(untracked).filter((path) => !/\/$/.test(path))])];
}

type CommitPair = [older: string | undefined, newer: string];

/** The files and links that differ within each pair, from one run of git. Only a root commit may lack an older one. */
async function diffPairs(repo: Repository, pairs: CommitPair[]): Promise<Row[][]> {
  if (pairs.length === 0) return [];
  const input = pairs.map(([older, newer]) => (older ? `${newer} ${older}\n` : `${newer}\n`)).join("");
  const output = await git(repo.root, ["diff-tree", "--stdin", "--always", "--root", ...FILES], input);
  return parseRaw(output).map(({ rows }) => rows);
}

export const changedFiles = async (repo: Repository, pairs: CommitPair[]): Promise<ChangedFile[][]> =>
  (await diffPairs(repo, pairs)).map((rows) => filesIn(rows));

/** The same, as paths. */
export const commitChanges = async (repo: Repository, pairs: CommitPair[]): Promise<string[][]> =>
  (await diffPairs(repo, pairs)).map((rows) => rows.map(({ path }) => path));

/** The new path of each file that git takes for renamed between two commits, as it would in a merge. */
export async function renamesBetween(repo: Repository, older: string, newer: string): Promise<Map<string, string>> {
  const args = ["diff-tree", "-r", "-z", "--name-status", "--find-renames", "--diff-filter=R", older, newer];
  const rows = (await git(repo.root, args)).matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g);
  return new Map([...rows].map(([, from = "", to = ""]) => [from, to]));
}
