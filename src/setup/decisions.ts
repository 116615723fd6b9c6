import { listFiles } from "../base/git/files.js";
import type { Repository } from "../base/git/repository.js";
import { collect, groupBy, isRecord, unique } from "../base/lib/collections.js";
import { plural } from "../base/lib/findings.js";
import { adrToolsFolders, log4brainsFolders } from "../base/project/config/decision-folders.js";
import { findConfigFile } from "../base/project/config/file.js";
import type { Project } from "../base/project/project.js";
import { allDecisions, type LinkedDecision } from "../documents/decisions/decisions.js";
import { findDecisionFolders } from "../documents/decisions/find/folders.js";
import { planSeries, withDecisions } from "../documents/decisions/find/series.js";
import { findUnguarded } from "../documents/decisions/find/unguarded.js";
import { decisionFolderOf } from "../documents/decisions/names.js";
import { TRANSITIONS } from "../documents/decisions/read/status.js";
import { standingOf } from "../documents/decisions/standing.js";
import type { Setting } from "./settings.js";

/** A guarded folder, with the number of its records in each status. */
export interface GuardedFolder {
  path: string;
  records: number;
  statuses: Record<string, number>;
}

export interface DecisionSetup {
  /** For a project that is set up for the first time. */
  settings: Setting[];
  decisionFolders: GuardedFolder[];
  /** Files and folders that look like records, and are not guarded. */
  unguarded: string[];
  notes: string[];
}

const MAX_NAMED = 8;

export async function hasFolderList({ files }: Project): Promise<boolean> {
  const decisions = (await findConfigFile(files))?.data.decisions;
  return isRecord(decisions) && decisions.folders !== undefined;
}

/** Finds the decision records for `sw init`. A list of folders that the project already has stays as it is. */
export async function setUpDecisions(repo: Repository, project: Project, firstTime: boolean): Promise<DecisionSetup> {
  const found = await findDecisionFolders(project, await listFiles(repo));
  const adopts = firstTime && !(await hasFolderList(project));
  const settings: Setting[] = [];
  let guarded = project;
  if (adopts) {
    const folders = unique([...(await usualFoldersInUse(project)), ...found.folders]);
    const series =
      project.config.decisions.series ?? (await planSeries(withDecisions(project, { folders: [] }), folders));
    // With no list, a first record in any of the usual places is guarded at once.
    if (folders.length > 0) {
      settings.push([["decisions", "folders"], folders], [["decisions", "series"], series]);
      guarded = withDecisions(project, { folders, series });
    }
  }

  const decisionFolders = countRecords(guarded, await allDecisions(guarded));
  const missed = adopts ? [] : found.folders;
  const strays = [
    ...missed.map((path) => ({ path, why: "not in decisions.folders", fix: "To add them:  sw doctor --fix" })),
    ...(await findUnguarded(guarded)),
    ...found.doubtful.map((path) => ({
      path,
      why: "perhaps decision records",
      fix: "If they are, add the folder to decisions.folders, and give each a number or a status.",
    })),
  ];
  const notes = [describeGuarded(decisionFolders), ...(strays.length > 0 ? [describeUnguarded(strays)] : [])];
  return { settings, decisionFolders, unguarded: strays.map(({ path }) => path), notes };
}

/** Of the folders that are guarded by default, those that another tool declares or that hold anything. */
async function usualFoldersInUse({ files, config }: Project): Promise<string[]> {
  const declared = [...(await adrToolsFolders(files)), ...(await log4brainsFolders(files))];
  return collect(config.decisions.folders, async (folder) => {
    const holdsAnything = (await files.list(folder)).some(({ name }) => name !== ".gitkeep");
    return declared.includes(folder) || holdsAnything ? folder : undefined;
  });
}

function countRecords(project: Project, records: LinkedDecision[]): GuardedFolder[] {
  return [...groupBy(records, ({ path }) => decisionFolderOf(project, path) || ".")].map(([path, some]) => {
    const counts = Object.keys(TRANSITIONS).map(
      (name) => [name, some.filter((record) => standingOf(record).status === name).length] as const,
    );
    const statuses = counts.filter(([, count]) => count > 0).sort(([, a], [, b]) => b - a);
    return { path, records: some.length, statuses: Object.fromEntries(statuses) };
  });
}

function describeGuarded(folders: GuardedFolder[]): string {
  if (folders.length === 0) {
    return 'No decision records were found. Write the first with sw adr new "TITLE", or name their folder in decisions.folders.';
  }
  const rows = folders.map(({ path, records, statuses }) => {
    const counts = Object.entries(statuses).map(([status, count]) => `${count} ${status}`);
    return `  ${path}: ${plural(records, "record")} (${counts.join(", ")})`;
  });
  const unknown = folders.some(({ statuses }) => statuses.unknown);
  const sealed = unknown
    ? ["A record whose status is missing or unknown is sealed too. To see them:  sw adr list --status unknown"]
    : [];
  return ["These decision records are guarded:", ...rows, ...sealed].join("\n");
}

function describeUnguarded(strays: { path: string; why: string; fix: string }[]): string {
  const groups = [...groupBy(strays, ({ why }) => why)].map(([why, some]) => {
    const more = some.length > MAX_NAMED ? [`  and ${some.length - MAX_NAMED} more`] : [];
    return [`Not guarded (${why}):`, ...some.slice(0, MAX_NAMED).map(({ path }) => `  ${path}`), ...more, some[0]?.fix];
  });
  return groups.map((lines) => lines.join("\n")).join("\n\n");
}
