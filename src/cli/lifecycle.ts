import type { Command } from "commander";
import { TYPES } from "../actions/increment-request.js";
import { verify } from "../actions/verify.js";
import { type Performed, perform } from "../guard/perform.js";
import { currentProject } from "../model/current.js";
import { incrementFolderOf } from "../model/increment-folders.js";
import { type LoadedIncrement, loadIncrement } from "../model/increments.js";
import { WAIVERS } from "../model/layout.js";
import type { Plan } from "../model/plan.js";
import type { Project } from "../model/project.js";
import { isWithin } from "../snapshot/snapshot.js";
import { statusOf, stepFor } from "../views/status.js";
import { type Call, repeated } from "./command.js";
import type { Reply } from "./output.js";
import { stopProgress } from "./progress.js";
import { dim } from "./style.js";
import { stepLines } from "./work-text.js";
import { act, type Writes } from "./writing.js";

/** Adds the options that describe a new increment. */
export const describing = (command: Command): Command =>
  command
    .option("--task <text>", "a task to start with; repeat it for more", repeated)
    .option("--type <type>", `${TYPES.join(", ")} (default: feature)`)
    .option("--slug <slug>", "the folder's name after the number (default: from the title)")
    .option("--project <name>", "the project that it belongs to")
    .option("--board <name>", "the board within the project");

export const forcing = (command: Command): Command =>
  command
    .option("--force", "go over the limit of open increments, with a waiver on record")
    .option("--reason <text>", "why; needed with --force");

/** The increment in a folder that an action has named. */
export function incrementAt(project: Project, path: string): Promise<LoadedIncrement> {
  const folder = incrementFolderOf(path);
  if (!folder) throw new Error(`${path} is not the folder of an increment`);
  return loadIncrement(project, folder);
}

/** Like `act`, with the configuration's `verify` command run first. */
export async function actOnceVerified<T>(
  call: Call<Writes>,
  action: (project: Project) => Promise<Plan<T>>,
  report: (done: Performed<T>) => Promise<Reply>,
  completes: (result: T) => boolean = () => true,
): Promise<Reply> {
  const { repo, options } = call;
  const command = (await currentProject(repo)).config.verify;
  if (command === undefined) return act(call, action, report);
  // A rehearsal comes first, so that nobody waits for a test suite only to hear of an open task. It holds no lock.
  const needed = completes((await perform(repo, action, { dryRun: true })).result);
  if (needed && !options.dryRun) {
    stopProgress();
    if (!options.json) console.log(dim(`$ ${command}`));
    await verify(repo.root, command, options.json === true);
  }
  const reply = await act(call, action, report);
  return needed && options.dryRun
    ? { ...reply, text: [...(reply.text ?? []), `It would first run: ${command}`] }
    : reply;
}

/** The lines that name what else a command did: the project that it chose, waivers and the living docs. */
export function sideEffects({ edits, after, routing }: Performed<unknown>): string[] {
  const { folder } = after.config.living;
  const waivers = edits.filter(({ path }) => isWithin(WAIVERS, path));
  return [
    ...(routing?.outcome === "chosen" ? routing.explanation : []),
    ...waivers.map(({ path }) => `Waiver on record: ${path}`),
    ...(edits.some(({ path }) => isWithin(folder, path)) ? [`Living docs rebuilt: ${folder}/`] : []),
  ].map((line) => dim(`  ${line}`));
}

/** The line that names the next command: within `increment` while there is one to give, else for the project. */
export async function whatNext(project: Project, increment?: LoadedIncrement): Promise<string> {
  const within = increment && (await stepFor(project, increment));
  if (within) return stepLines(within).join("");
  const { increments: open, next } = await statusOf(project, false);
  // A step within another increment would read as one within this.
  return stepLines(open.length > 0 ? { command: "sw status", reason: "other work is open" } : next).join("");
}
