import type { Repository } from "./repository.js";
import { git, gitNow, splitNul } from "./run.js";

/** A path that differs between two trees. */
export interface ChangedFile {
  path: string;
  /** Whether the older tree lacks it. */
  added: boolean;
  /** Its new content. None if it is gone, or is now a symbolic link or a submodule. */
  blob: string | undefined;
}

const RAW = ["-r", "-z", "--raw", "--no-abbrev", "--no-renames", "--ignore-submodules=all"];

/** Git's raw format. Each commit ID that heads a diff starts a new list. */
function parseRaw(output: string): { commit: string; files: ChangedFile[] }[] {
  const diffs: { commit: string; files: ChangedFile[] }[] = [];
  const fields = splitNul(output);
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] ?? "";
    if (!field.startsWith(":")) {
      diffs.push({ commit: field, files: [] });
      continue;
    }
    if (diffs.length === 0) diffs.push({ commit: "", files: [] });
    const [, mode = "", , id, status] = field.split(" ");
    const path = fields[++at] ?? "";
    // An unmerged path has no content yet, and git will not commit while there is one.
    if (status === "U") continue;
    diffs.at(-1)?.files.push({ path, added: status === "A", blob: mode.startsWith("100") ? id : undefined });
  }
  return diffs;
}

async function diffIndex(repo: Repository, commit: string | undefined, ...flags: string[]): Promise<ChangedFile[]> {
  const tree = commit ?? (await git(repo.root, ["hash-object", "-t", "tree", "--stdin"])).trim();
  const args = ["diff-index", ...flags, ...RAW, tree, "--"];
  return parseRaw(flags.includes("--cached") ? gitNow(repo.root, args) : await git(repo.root, args))[0]?.files ?? [];
}

/** What the index holds that a commit does not. In a hook, that is the index which git is about to record. */
export const stagedChanges = (repo: Repository, commit: string | undefined): Promise<ChangedFile[]> =>
  diffIndex(repo, commit, "--cached", "--ita-invisible-in-index");

/** The paths at which the working tree may differ from a commit, with the files that git does not track or ignore. */
export async function worktreeChanges(repo: Repository, commit: string | undefined): Promise<string[]> {
  const [tracked, untracked] = await Promise.all([
    diffIndex(repo, commit),
    git(repo.root, ["ls-files", "-z", "--others", "--exclude-standard"]),
  ]);
  return [...new Set([...tracked.map(({ path }) => path), ...splitNul(untracked).filter((path) => !/\/$/.test(path))])];
}

/** The difference within each pair, from one run of git. Only a root commit may come without an older one. */
export async function commitChanges(
  repo: Repository,
  pairs: [older: string | undefined, newer: string][],
): Promise<ChangedFile[][]> {
  if (pairs.length === 0) return [];
  const input = pairs.map(([older, newer]) => (older ? `${newer} ${older}\n` : `${newer}\n`)).join("");
  const output = await git(repo.root, ["diff-tree", "--stdin", "--always", "--root", ...RAW], input);
  return parseRaw(output).map(({ files }) => files);
}

/** Each change to the files below some folders, up to a commit, newest first. */
export async function changesWithin(
  repo: Repository,
  commit: string,
  folders: string[],
): Promise<{ commit: string; files: ChangedFile[] }[]> {
  const commits = await git(repo.root, ["rev-list", "--topo-order", commit, "--", ...folders]);
  return parseRaw(await git(repo.root, ["diff-tree", "--stdin", "--root", "-m", ...RAW, "--", ...folders], commits));
}
