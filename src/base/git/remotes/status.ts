import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { splitLines, splitNul } from "../run.js";
import type { Client } from "./client.js";

/** What a repository holds that is not committed. */
export interface GitStatus {
  gitDir: string;
  /** None at a detached head. */
  branch: string | undefined;
  hasCommits: boolean;
  hasUpstream: boolean;
  /** A merge, a rebase or the like that was begun and not finished. */
  operation: string | undefined;
  changed: string[];
  /** Those of the changed files that no commit has yet. */
  added: string[];
  conflicts: string[];
  /** Untracked repositories, which `git add` would record as links to commits. */
  nested: string[];
  /** Such links that are staged already, and are no submodules. */
  strayLinks: string[];
}

const OPERATION_FILES = Object.entries({
  MERGE_HEAD: "merge",
  "rebase-merge": "rebase",
  "rebase-apply/applying": "am",
  "rebase-apply": "rebase",
});

/** Under reftable these are not files, so git is asked. */
const OPERATION_REFS = Object.entries({ CHERRY_PICK_HEAD: "cherry-pick", REVERT_HEAD: "revert" });

async function findOperation(git: Client, gitDir: string): Promise<string | undefined> {
  for (const [file, operation] of OPERATION_FILES) if (existsSync(join(gitDir, file))) return operation;
  for (const [ref, operation] of OPERATION_REFS) {
    if (await git("rev-parse", "--verify", ref).catch(() => "")) return operation;
  }
  // Between two commits of a series, only the list of those to come is left.
  const todo = join(gitDir, "sequencer/todo");
  if (!existsSync(todo)) return undefined;
  return readFileSync(todo, "utf8").startsWith("revert") ? "revert" : "cherry-pick";
}

/** How many fields come before the path in each kind of line of `git status --porcelain=v2`. */
const FIELDS: Record<string, number> = { "1": 8, u: 10, "?": 1 };

export async function readGitStatus(git: Client): Promise<GitStatus> {
  const gitDir = (await git("rev-parse", "--absolute-git-dir")).replace(/\n$/, "");
  const flags = ["--porcelain=v2", "-z", "--branch", "--no-renames", "--untracked-files=all"];
  const lines = splitNul(await git("status", ...flags, "--ignore-submodules=dirty"));
  const header = (name: string): string | undefined =>
    lines.find((line) => line.startsWith(`# branch.${name} `))?.split(" ")[2];
  const paths = (pattern: RegExp): string[] =>
    lines.filter((line) => pattern.test(line)).map((line) => line.split(" ").slice(FIELDS[line.charAt(0)]).join(" "));
  const isFile = (path: string): boolean => !path.endsWith("/");
  const links = paths(/^1 A. S/);
  const submodules = links.length > 0 ? await submodulePaths(git) : [];
  return {
    gitDir,
    branch: header("head") === "(detached)" ? undefined : header("head"),
    hasCommits: header("oid") !== "(initial)",
    hasUpstream: header("upstream") !== undefined,
    operation: await findOperation(git, gitDir),
    changed: paths(/^[1u?]/).filter(isFile),
    added: paths(/^(?:\?|1 A[^D]|1 \.A)/).filter(isFile),
    conflicts: paths(/^u/),
    nested: paths(/^\?/).filter((path) => !isFile(path)),
    strayLinks: links.filter((path) => !submodules.includes(path)),
  };
}

async function submodulePaths(git: Client): Promise<string[]> {
  const found = await git("config", "-z", "--file", ".gitmodules", "--get-regexp", "\\.path$").catch(() => "");
  return splitNul(found).map((entry) => entry.slice(entry.indexOf("\n") + 1));
}

/** The remote that `git push` would choose for a branch. */
export async function pushRemote(git: Client, branch: string): Promise<string | undefined> {
  const remotes = splitLines(await git("remote"));
  const named = (await git("for-each-ref", "--format=%(push:remotename)", `refs/heads/${branch}`)).trim();
  return [named, "origin"].find((name) => remotes.includes(name)) ?? (remotes.length === 1 ? remotes[0] : undefined);
}

/** How many commits the remote's branch lacks or, if there is none, every remote. No remote is contacted. */
export async function countUnpushed(git: Client, remoteBranch?: string): Promise<number> {
  const countNotIn = async (known: string): Promise<number> =>
    Number(await git("rev-list", "--count", "HEAD", "--not", known, "--"));
  if (!remoteBranch) return countNotIn("--remotes");
  return countNotIn(`refs/remotes/${remoteBranch}`).catch(() => countNotIn("--remotes"));
}
