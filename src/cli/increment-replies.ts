import type { Command } from "commander";
import { WAIVERS } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { type LoadedIncrement, loadIncrement } from "../documents/increments/increments.js";
import { incrementHolding } from "../documents/increments/layouts/folders.js";
import type { Performed } from "../guard/perform.js";
import { leftToTrunk } from "../living/where.js";
import { TYPES } from "../work/open/request.js";
import { statusOf, stepFor } from "../work/status.js";
import { repeated } from "./command.js";
import { stepLines } from "./replies/work.js";
import { dim } from "./style.js";

/** Adds the options that describe a new increment. */
export const addIncrementOptions = (command: Command): Command =>
  command
    .option("--task <text>", "a task to start with; repeat it for more", repeated)
    .option("--type <type>", `${TYPES.join(", ")} (default: feature)`)
    .option(
      "--domain <name>",
      "add sections for frontend, backend, mobile, infra or data; repeat it for more",
      repeated,
    )
    .option("--slug <slug>", "the folder's name after the number (default: from the title)")
    .option("--project <name>", "the project that it belongs to")
    .option("--board <name>", "the board within the project");

export const addForceOptions = (command: Command): Command =>
  command
    .option("--force", "go over the limit of open increments, with a waiver on record")
    .option("--reason <text>", "why; needed with --force");

/** The increment in a folder that an action has named. */
export async function incrementAt(project: Project, path: string): Promise<LoadedIncrement> {
  const folder = await incrementHolding(project, path);
  if (!folder) throw new Error(`${path} is not the folder of an increment`);
  return loadIncrement(project, folder);
}

/** The lines that name what else a command did: the project that it chose, waivers and the living docs. */
export function describeSideEffects({ edits, after, routing }: Performed<unknown>): string[] {
  const { folder } = after.config.living;
  const waivers = edits.filter(({ kind, path }) => kind !== "remove" && isWithin(WAIVERS, path));
  return [
    ...(routing?.outcome === "chosen" ? routing.explanation : []),
    ...waivers.map(({ path }) => `Waiver on record: ${path}`),
    ...(edits.some(({ path }) => isWithin(folder, path)) ? [`Living docs rebuilt: ${folder}/`] : []),
  ].map((line) => dim(`  ${line}`));
}

/** Says where the living docs will be rebuilt, if a closing has not done it because this is not the trunk. */
export async function describeDeferredDocs({ after }: Performed<unknown>): Promise<string[]> {
  const trunk = await leftToTrunk(after);
  return trunk ? [dim(`  Living docs are left to ${trunk}: after the merge, CI or sw sync rebuilds them there.`)] : [];
}

/** The line that names the next command: within `increment` while there is one to give, else for the project. */
export async function whatNext(project: Project, increment?: LoadedIncrement): Promise<string> {
  const within = increment && (await stepFor(project, increment));
  if (within) return stepLines(within).join("");
  const { increments: open, next } = await statusOf(project, false);
  // A step within another increment would read as one within this.
  return stepLines(open.length > 0 ? { command: "sw status", reason: "other work is open" } : next).join("");
}
