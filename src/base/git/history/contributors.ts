import type { Repository } from "../repository.js";
import { git, splitLines } from "../run.js";

const RECENT_COMMITS = 500;
const BOT = /\bbot\b|dependabot|renovate|github-actions|@noreply\.invalid/i;

/** How many people wrote the latest commits. Two addresses with one name are one person, as are two names with one. */
export async function countRecentAuthors(repo: Repository): Promise<number> {
  if (!repo.head) return 0;
  const args = ["log", "--no-show-signature", `--max-count=${RECENT_COMMITS}`, "--format=%aN%x00%aE", repo.head, "--"];
  const rows = splitLines((await git(repo.root, args)).toLowerCase()).filter((row) => !BOT.test(row));
  const nameByAddress = new Map(rows.map((row) => row.split("\0")).map(([name, address]) => [address, name]));
  return new Set(nameByAddress.values()).size;
}
