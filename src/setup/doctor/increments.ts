import { unchangedSince } from "../../base/git/history/log.js";
import { collect } from "../../base/lib/collections.js";
import { type Finding, formatFixOptions, plural, shellQuote, warning } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { create } from "../../base/snapshot/edits.js";
import { jsonText } from "../../base/text/json-edit.js";
import { loadSpec } from "../../documents/increments/files.js";
import { incrementFolders } from "../../documents/increments/folders.js";
import { type LoadedIncrement, loadIncrement } from "../../documents/increments/increments.js";
import { incrementStatusOf } from "../../documents/increments/read/metadata.js";
import { perform } from "../../guard/perform.js";
import { formerName, planFollowRenamed } from "../../work/rename.js";
import { andThen } from "../../work/steps.js";
import { type CheckContext, projectCheck, type Repair } from "./check.js";

const DAY_MS = 24 * 60 * 60_000;
const MAX_DAYS_OPEN = 30;
const MAX_DAYS_PAUSED = 14;

/** Archived increments are not checked. */
const unarchived = async (project: Project): Promise<LoadedIncrement[]> =>
  collect(await incrementFolders(project), async (folder) =>
    folder.shelf === "_archive" ? undefined : loadIncrement(project, folder),
  );

/** A status inferred from files that were not understood is a guess, which must not be put on record. */
const canRecord = ({ metadataFile, problems }: LoadedIncrement): boolean => !metadataFile && problems.length === 0;

async function planMetadata(project: Project): Promise<Plan<undefined>> {
  const lacking = (await unarchived(project)).filter(canRecord);
  const edits = lacking.map(({ id, path, status, type }) =>
    create(`${path}/metadata.json`, jsonText({ id, status, type })),
  );
  return { edits, result: undefined };
}

function metadataProblems(increment: LoadedIncrement): Finding[] {
  const { id, status, metadataFile, problems } = increment;
  const path = `${increment.path}/metadata.json`;
  if (metadataFile) return problems.filter((each) => each.path === path);
  const fix = canRecord(increment)
    ? "Write it with that status:  sw doctor --fix"
    : `First mend what cannot be read:  sw validate ${shellQuote(id)}`;
  return [warning("metadata-missing", `This file is missing, and the increment counts as ${status}.`, { path, fix })];
}

export const metadata = projectCheck(async (project, { repo }) => {
  const increments = await unarchived(project);
  const repair = async (dryRun: boolean): Promise<Repair> => {
    const { edits } = await perform(repo, planMetadata, { dryRun });
    return { message: `Wrote metadata.json for ${plural(edits.length, "increment")}.`, edits };
  };
  return {
    fine: "No metadata.json is missing or unreadable.",
    problems: increments.flatMap(metadataProblems),
    repair: increments.some(canRecord) ? repair : undefined,
  };
});

export const folderNames = projectCheck(async (project, { repo }) => {
  const renamed = (await unarchived(project)).filter(formerName);
  async function planAll(current: Project): Promise<Plan<unknown>> {
    let plan: Plan<unknown> = { edits: [], result: undefined };
    for (const { path } of renamed)
      plan = await andThen(current, plan, (after) => planFollowRenamed(repo, after, path));
    return plan;
  }
  return {
    fine: "Each increment lies in the folder that its metadata.json names.",
    problems: renamed.map(({ id, path, metadata }) =>
      warning("folder-renamed", `This says ${metadata.id}, but the folder is ${id}.`, {
        path: `${path}/metadata.json`,
        fix: "Make it and the references follow the folder:  sw doctor --fix",
      }),
    ),
    async repair(dryRun): Promise<Repair> {
      const { edits, findings } = await perform(repo, planAll, { dryRun });
      return { message: `Made the references follow ${plural(renamed.length, "renamed folder")}.`, edits, findings };
    },
  };
});

async function findStatusMismatch(project: Project, increment: LoadedIncrement): Promise<Finding | undefined> {
  const { path, status, shelf, metadataProblem, reason, tasks } = increment;
  if (metadataProblem) return undefined;
  const found = (file: string, message: string, fix: string): Finding =>
    warning("status-disagrees", message, { path: `${path}/${file}`, fix });
  const recorded = incrementStatusOf(increment.metadata.status);
  if (recorded && recorded !== status) {
    const message = `This says ${recorded}, but in ${shelf}/ the increment counts as ${status}.`;
    return found("metadata.json", message, "Correct the status, or move the folder.");
  }
  const inSpec = incrementStatusOf((await loadSpec(project, increment)).status);
  if (inSpec && inSpec !== status) {
    const message = `This says ${inSpec}, but the increment is ${status}.`;
    return found("spec.md", message, "Remove the status from spec.md: metadata.json holds it.");
  }
  const open = tasks.filter((task) => task.status === "open").length;
  if (status !== "completed" || open === 0 || reason) return undefined;
  const message = `The increment is completed, with ${plural(open, "open task")} and no reason on record.`;
  return found("tasks.md", message, "Tick what was done, or give closure.reason in metadata.json.");
}

export const statuses = projectCheck(async (project) => ({
  fine: "The statuses agree.",
  problems: await collect(await unarchived(project), (increment) => findStatusMismatch(project, increment)),
}));

/** The first of these values that is a date. YAML dates come as text. */
const firstDate = (...values: unknown[]): number | undefined =>
  values.map((value) => (typeof value === "string" ? Date.parse(value) : Number.NaN)).find(Number.isFinite);

async function findOverdue(increment: LoadedIncrement, { repo, now }: CheckContext): Promise<Finding | undefined> {
  const { id, path, status, metadata: dates, fields } = increment;
  const paused = status === "paused";
  const opened = firstDate(dates.started, dates.startedAt, dates.created, dates.createdAt, fields.created);
  // `sw pause` records no date, but the pause is at least as old as the last change to the file that holds it.
  const pausedAt =
    paused && firstDate(dates.pausedAt, dates.paused, await unchangedSince(repo, `${path}/metadata.json`));
  const since = pausedAt || opened;
  const days = since === undefined ? 0 : Math.floor((now.getTime() - since) / DAY_MS);
  if (days <= (pausedAt ? MAX_DAYS_PAUSED : MAX_DAYS_OPEN)) return undefined;
  const word = shellQuote(id);
  const onward: [string, string] = paused ? ["Resume it", `sw resume ${word}`] : ["Finish it", `sw done ${word}`];
  const fix = formatFixOptions(onward, ["Or close it unfinished", `sw close ${word} --move --reason "WHY"`]);
  return warning("increment-overdue", `This has been ${pausedAt ? "paused" : "open"} for ${days} days.`, { path, fix });
}

export const age = projectCheck(async (project, context) => ({
  fine: `None is open over ${MAX_DAYS_OPEN} days, or paused over ${MAX_DAYS_PAUSED}.`,
  problems: await collect(await unarchived(project), async (each) =>
    each.open ? findOverdue(each, context) : undefined,
  ),
}));
