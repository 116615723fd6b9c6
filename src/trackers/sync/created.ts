import { statSync } from "node:fs";
import { join } from "node:path";
import { askGit } from "../../base/git/run.js";
import { INCREMENTS } from "../../base/project/paths.js";
import type { IncrementSync } from "./work.js";

/** Covers time zones and a clock that is off. */
const MARGIN_MS = 2 * 24 * 3_600_000;

/** When the increment's folder was first committed or, if it never was, made. A shallow clone cannot tell. */
async function folderTime({ repo, increment: { id, path } }: IncrementSync): Promise<number> {
  if ((await askGit(repo.root, ["rev-parse", "--is-shallow-repository"])) !== "false") return Number.NaN;
  const places = [path, `${INCREMENTS}/${id}`, `${INCREMENTS}/_backlog/${id}`];
  const log = await askGit(repo.root, ["log", "--all", "--no-show-signature", "--format=%at", "--", ...places]);
  if (log) return Math.min(...log.split("\n").map(Number)) * 1000;
  return statSync(join(repo.root, path), { throwIfNoEntry: false })?.birthtimeMs || Number.NaN;
}

/** A time before which no item can have been created for the increment, if one is known. */
export async function earliestItemTime(work: IncrementSync): Promise<Date | undefined> {
  const { created } = work.increment.metadata;
  const recorded = typeof created === "string" ? Date.parse(created) : Number.NaN;
  // A date in the future is a slip, and would hide every item.
  const time = recorded < Date.now() + MARGIN_MS / 2 ? recorded : await folderTime(work);
  return Number.isNaN(time) ? undefined : new Date(time - MARGIN_MS);
}
