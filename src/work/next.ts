import { badInput } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { oneLine } from "../base/text/text.js";
import { findIncrement, type LoadedIncrement } from "../documents/increments/increments.js";
import { openIncrements } from "../documents/increments/state.js";
import { completeIncrement } from "./close/done.js";
import type { GitContext } from "./git-context.js";
import { planInc } from "./open/inc.js";
import { draftOf, type IncrementOptions } from "./open/request.js";
import { backlogOf, startIncrement } from "./start.js";
import { andThen, syncedOnDone } from "./steps.js";

export interface NextRequest extends IncrementOptions {
  /** The increment to complete, where more than one is open. */
  from?: string;
  archive?: boolean;
}

/** Folders. Nothing is completed if nothing was open, and nothing is started if nothing waits. */
export interface Handover {
  completed?: string;
  started?: string;
}

type Step = (project: Project) => Promise<Plan<string | undefined>>;

/** Undefined if none is named and none is open. */
export async function findIncrementToComplete(
  project: Project,
  { from }: NextRequest,
): Promise<LoadedIncrement | undefined> {
  return from === undefined && (await openIncrements(project)).length === 0 ? undefined : findIncrement(project, from);
}

/** `done`, then a start. If either is refused, neither happens. */
export async function planNext(
  project: Project,
  around: GitContext,
  title: string | undefined,
  request: NextRequest,
): Promise<Plan<Handover>> {
  const start = await chooseNext(project, around, title, request);
  const increment = await findIncrementToComplete(project, request);
  if (!increment) {
    const plan = await start(project);
    if (plan.result) return { ...plan, result: { started: plan.result } };
    throw badInput("unknown-id", "No increment is open, and the backlog is empty.", {
      fix: 'Open one:  sw inc "TITLE"',
    });
  }
  const done = await completeIncrement(project, around, increment, request.archive === true);
  const both = await andThen(project, done, start);
  return syncedOnDone(project, { ...both, result: { completed: done.result, started: both.result } });
}

/** Chooses what to start. This comes first, so that wrong usage is reported before any refusal. */
async function chooseNext(
  project: Project,
  around: GitContext,
  title: string | undefined,
  request: NextRequest,
): Promise<Step> {
  const describesNew = [request.task, request.type, request.domain, request.slug, request.project, request.board].some(
    (option) => option !== undefined,
  );
  if (title === undefined && describesNew) {
    throw badInput("usage", "These options describe a new increment, which needs a title.", {
      fix: 'Give one:  sw next "TITLE" ...',
    });
  }
  const isMeant = (increment: LoadedIncrement): boolean =>
    title === undefined || (!describesNew && isNamed(increment, oneLine(title)));
  const waiting = (await backlogOf(project)).find(isMeant);
  if (waiting) return (after) => startIncrement(after, around, waiting);
  if (title === undefined) return async () => ({ edits: [], result: undefined });
  draftOf(title, request);
  return (after) => planInc(after, around, title, { ...request, from: undefined });
}

const isNamed = ({ id, number, title }: LoadedIncrement, name: string): boolean =>
  name === id || name.toLowerCase() === title.toLowerCase() || (/^\d+$/.test(name) && Number(name) === number);
