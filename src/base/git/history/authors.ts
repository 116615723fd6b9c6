import type { Repository } from "../repository.js";
import { git } from "../run.js";

/** Who wrote a commit, and when, with their offset. */
export interface Signature {
  commit: string;
  author: string;
  date: string;
}

/** Git writes UTC as `Z` from version 2.45, and as `+00:00` before. */
const withOffset = (date: string): string => date.replace(/Z$/, "+00:00");

/** Looks up the signatures of some commits with one run of git. */
export async function signaturesOf(repo: Repository, commits: string[]): Promise<(commit: string) => Signature> {
  const args = ["rev-list", "--no-walk=unsorted", "--stdin", "--encoding=UTF-8", "--format=%H%x00%an <%ae>%x00%aI"];
  const output = commits.length > 0 ? await git(repo.root, args, `${[...new Set(commits)].join("\n")}\n`) : "";
  const rows = new Map(output.split("\n").map((line) => [line.split("\0")[0], line.split("\0")]));
  return (commit) => ({ commit, author: rows.get(commit)?.[1] ?? "", date: withOffset(rows.get(commit)?.[2] ?? "") });
}

/** When a commit was authored and when it was committed, in seconds. */
export async function timesOf(repo: Repository, commit: string): Promise<{ authored: number; committed: number }> {
  const text = (await repo.objects.read(commit)).content.toString("latin1");
  const timeOf = (role: string): number => Number(new RegExp(`^${role} .*> (\\d+) `, "m").exec(text)?.[1]);
  return { authored: timeOf("author"), committed: timeOf("committer") };
}
