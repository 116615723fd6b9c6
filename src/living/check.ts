import { structuredPatch } from "diff";
import { error, type Finding, plural } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import { type StaleFile, staleFiles } from "./sync.js";

const RULE = "living-stale";
const FIX = "Rebuild the living docs:  sw sync";
const MOST_FILES = 10;
const MOST_LINES = 20;

/** What a sync would change, as errors that show the difference. */
export async function checkSync(project: Project): Promise<{ changed: string[]; findings: Finding[] }> {
  const { stale, findings } = await staleFiles(project);
  const shown = await Promise.all(stale.slice(0, MOST_FILES).map(describe));
  const rest = stale.length - shown.length;
  if (rest > 0) shown.push(error(RULE, `And ${plural(rest, "more file")}.`, { fix: FIX }));
  return { changed: stale.map(({ path }) => path), findings: [...findings, ...shown] };
}

async function describe({ path, ...file }: StaleFile): Promise<Finding> {
  const was = await file.was?.();
  const now = file.now?.();
  if (was === undefined) return error(RULE, "This file is missing.", { path, fix: FIX });
  if (now === undefined) return error(RULE, "What this page was made from is gone.", { path, fix: FIX });
  // The search is cut short, since its time grows with the square of the difference.
  const hunks = structuredPatch("", "", was, now, "", "", { context: 0, maxEditLength: 1000 })?.hunks;
  if (!hunks) return error(RULE, "This file is out of date, in too many lines to show.", { path, fix: FIX });
  const lines = hunks.flatMap((hunk) => hunk.lines).filter((line) => /^[-+]/.test(line));
  const diff = lines.slice(0, MOST_LINES).map((line) => `${line[0]} ${line.slice(1, 300)}`);
  if (lines.length > MOST_LINES) diff.push(`  and ${plural(lines.length - MOST_LINES, "more line")}`);
  return error(RULE, "This file is out of date.", { path, line: Math.max(1, hunks[0]?.oldStart ?? 1), diff, fix: FIX });
}
