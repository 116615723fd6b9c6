import type { Repository } from "../repository.js";
import { askGit, git } from "../run.js";
import type { Commit } from "./commits.js";

/** What a commit did to one file. A blob is undefined on the side where the file is absent. */
export interface FileChange {
  path: string;
  /** The path that it had, if it was renamed. */
  from?: string;
  before?: string;
  after?: string;
}

export interface LoggedCommit extends Commit {
  date: string;
  subject: string;
  message: string;
  /** None for a merge. */
  changes: FileChange[];
}

// Each flag overrides a setting of the user's that would change the output.
const FORMAT = ["-z", "--raw", "--root", "--no-abbrev", "--no-show-signature", "--no-color", "--encoding=UTF-8"];

const blob = (id = ""): string | undefined => (/^0*$/.test(id) ? undefined : id);

/** Children come before their parents. */
async function log(repo: Repository, options: string[], paths: string[] = []): Promise<LoggedCommit[]> {
  if (!repo.head) return [];
  const args = ["log", ...FORMAT, "--topo-order", "--format=%as %H %P%x00%B", ...options, repo.head, "--", ...paths];
  const fields = (await git(repo.root, args)).split("\0").values();
  const next = (): string => fields.next().value ?? "";
  const commits: LoggedCommit[] = [];
  for (const field of fields) {
    const words = field.trim().split(" ");
    if (words[0]?.startsWith(":")) {
      const [, , before, after, status = ""] = words;
      const source = /^[RC]/.test(status) ? next() : undefined;
      const from = status.startsWith("R") ? source : undefined;
      commits.at(-1)?.changes.push({ from, path: next(), before: blob(before), after: blob(after) });
    } else if (words.length > 1) {
      const [date = "", id = "", ...parents] = words;
      const message = next();
      commits.push({ id, parents, date, message, subject: message.split("\n", 1)[0] ?? "", changes: [] });
    }
  }
  return commits;
}

/** The whole history of HEAD, from one run of git. */
export const wholeLog = (repo: Repository): Promise<LoggedCommit[]> => log(repo, ["--find-renames"]);

/** The commits that changed a folder, or a file under this name or an earlier one. */
export const logOfPath = (repo: Repository, path: string, isFile: boolean): Promise<LoggedCommit[]> =>
  log(repo, isFile ? ["--follow"] : ["--no-renames", "--no-follow"], path === "" ? [] : [path]);

/** How many of the last commits changed each file. */
export async function countRecentChanges(repo: Repository, commits: number): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  for (const { changes } of await log(repo, ["--no-renames", `--max-count=${commits}`])) {
    for (const { path } of changes) counts.set(path, (counts.get(path) ?? 0) + 1);
  }
  return counts;
}

/** The commits with a line that matches an extended regular expression, in any case. */
export const logMatching = (repo: Repository, pattern: string): Promise<LoggedCommit[]> =>
  log(repo, ["--no-renames", "--extended-regexp", "--regexp-ignore-case", `--grep=${pattern}`]);

/** The author date of the last commit to change a file. Undefined if the file has uncommitted changes. */
export async function unchangedSince(repo: Repository, path: string): Promise<string | undefined> {
  if ((await askGit(repo.root, ["status", "--porcelain", "--", path])) !== "") return undefined;
  const date = await askGit(repo.root, ["log", "-1", "--no-show-signature", "--format=%aI", "--", path]);
  return date || undefined;
}
