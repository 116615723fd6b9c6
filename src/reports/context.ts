import type { Repository } from "../base/git/repository.js";
import { type Finding, shellQuote } from "../base/lib/findings.js";
import type { Decision, Increment } from "../base/lib/types.js";
import type { Project } from "../base/project/project.js";
import { readWarnings } from "../base/project/project.js";
import { handleOf } from "../documents/increments/folders.js";
import { summarize } from "../documents/increments/increments.js";
import { type PlanningWork, planningUnderWay } from "../documents/planning/work.js";
import { type GoverningDecision, governingDecisions } from "../graph/governing.js";
import { type Briefing, briefingFor } from "../work/next-task.js";
import {
  type CriterionSummary,
  isCrowded,
  type Step,
  statusOf,
  summarizeCriterion,
  type TaskSummary,
} from "../work/status.js";

/** What is needed to pick the work up. Every part is a list, so that any part can be cut short. */
export interface Context {
  next: Step[];
  increment: Increment[];
  task: (TaskSummary & { path: string })[];
  /** Those of the task; with no task left, those that are not met. */
  criteria: CriterionSummary[];
  governing: GoverningDecision[];
  /** Lines of Markdown: what the task says, then its stories. */
  notes: string[];
  alsoOpen: Increment[];
  /** The planning specs and spikes that are under way. */
  planning: PlanningWork[];
  findings: Finding[];
  /** The other decisions in force, the most relevant first. */
  decisions: Decision[];
}

export type Part = keyof Context;

/** How many items of each part were left out. */
export type Omitted = Partial<Record<Part, number>>;

const BY_IMPORTANCE: Part[] = [
  "next",
  "increment",
  "task",
  "criteria",
  "governing",
  "notes",
  "alsoOpen",
  "planning",
  "findings",
  "decisions",
];

function notesOf({ notes, stories }: Briefing): string[] {
  const blocks = [notes, ...stories.map((story) => `Story ${story.id}: ${story.title}\n${story.notes}`.trimEnd())];
  return blocks.filter(Boolean).flatMap((block) => block.split("\n"));
}

export async function contextOf(repo: Repository, project: Project): Promise<Context> {
  const { increments, current, next } = await statusOf(project, false);
  const governing = current ? await governingDecisions(repo, project, current) : [];
  const task = current && (await briefingFor(project, current, governing));
  const within = current && increments.length > 1 ? ` --in ${shellQuote(handleOf(current))}` : "";
  // Do not suggest `sw do`: it would print the same again.
  const working = task && /^sw do(?: |$)/.test(next.command);
  // Dozens of features that were left half done would crowd out the decisions.
  const shown = isCrowded(increments) ? increments.filter(({ layout }) => layout === "specweave") : increments;
  const others = shown.filter((each) => each !== current);
  return {
    next: [working ? { command: `sw task done ${shellQuote(task.id)}${within}`, reason: "when it is finished" } : next],
    increment: current ? [summarize(current)] : [],
    task: task ? [{ id: task.id, title: task.title, status: task.status, path: task.path, line: task.line }] : [],
    criteria: task?.criteria ?? current?.criteria.filter(({ met }) => !met).map(summarizeCriterion) ?? [],
    governing,
    notes: task ? notesOf(task) : [],
    alsoOpen: others.map(summarize),
    planning: await planningUnderWay(project),
    findings: readWarnings(project, current ? [current] : []),
    decisions: task?.decisions.slice(governing.length) ?? [],
  };
}

export interface Trimmed {
  kept: Context;
  omitted: Omitted;
}

function keepMostImportant(context: Context, count: number): Trimmed {
  const kept = { ...context };
  const omitted: Omitted = {};
  let room = count;
  for (const part of BY_IMPORTANCE) {
    const items = context[part];
    Object.assign(kept, { [part]: items.slice(0, room) });
    if (items.length > room) omitted[part] = items.length - room;
    room = Math.max(0, room - items.length);
  }
  return { kept, omitted };
}

/** Drops the least important items until the rest fits. If nothing does, nothing is kept. */
export function trimToFit(context: Context, fits: (trimmed: Trimmed) => boolean): Trimmed {
  // A binary search for the number of items to keep.
  let most = BY_IMPORTANCE.reduce((sum, part) => sum + context[part].length, 0);
  // Try everything first: it needs no note on what was left out, so it can be shorter than a trimmed version.
  let least = fits(keepMostImportant(context, most)) ? most : 0;
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (fits(keepMostImportant(context, middle))) least = middle;
    else most = middle - 1;
  }
  return keepMostImportant(context, least);
}
