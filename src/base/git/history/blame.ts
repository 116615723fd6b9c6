import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { collect, groupBy, unique } from "../../lib/collections.js";
import type { Repository } from "../repository.js";
import { askGit } from "../run.js";
import { findCommit, mergeHeads } from "./commits.js";

/** The commits whose work is in the working tree: HEAD, and what is being merged, squashed, rebased or picked. */
export async function contributingCommits(repo: Repository): Promise<string[]> {
  const message = join(repo.gitDir, "SQUASH_MSG");
  // A squash leaves no ref, but its draft message lists the commits, the newest first.
  const squashed = existsSync(message) ? /^commit ([0-9a-f]{40,})/m.exec(readFileSync(message, "latin1")) : null;
  const names = ["REBASE_HEAD", "CHERRY_PICK_HEAD"];
  if (squashed?.[1]) names.push(squashed[1]);
  const others = await collect(names, (name) => findCommit(repo, name));
  return unique([...(repo.head ? [repo.head] : []), ...mergeHeads(repo), ...others]);
}

/** The flags undo settings that would fail the command or change its lines. */
const BLAME = ["blame", "--porcelain", "--no-ignore-revs-file", "--no-textconv"];

/** Blames a file in each of `sides`. The result gives the commits that wrote a line with the given text. */
export async function blameLines(
  repo: Repository,
  sides: { commit: string; path: string }[],
): Promise<(line: string) => string[]> {
  const blames = await collect(sides, ({ commit, path }) => askGit(repo.root, [...BLAME, commit, "--", path]));
  const lines: { text: string; commit: string }[] = [];
  let commit = "";
  for (const row of blames.join("\n").split("\n")) {
    if (row.startsWith("\t")) lines.push({ text: row.trim(), commit });
    else commit = /^[0-9a-f]{40,}(?= )/.exec(row)?.[0] ?? commit;
  }
  const byText = groupBy(lines, ({ text }) => text);
  // A line whose other numbers have been changed since is still the same line.
  const withoutDigits = (text: string): string => text.replace(/\d+/g, "#");
  const byWords = groupBy(lines, ({ text }) => withoutDigits(text));
  return (line) => {
    const same = byText.get(line.trim()) ?? byWords.get(withoutDigits(line.trim())) ?? [];
    return unique(same.map((each) => each.commit));
  };
}
