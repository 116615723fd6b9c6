import { groupBy } from "../../../base/lib/collections.js";
import type { Config } from "../../../base/project/config/config.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { isWithin, parentOf } from "../../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecords } from "../decisions.js";
import { areTopics, decisionFolderOf, listedSeriesOf } from "../names.js";
import { readDecisionName } from "../read/file-name.js";
import { namedDecisionFolder } from "../recognize.js";

type Series = Record<string, string>;

/** The project as it would be with other settings for decisions. */
export const withDecisions = ({ files, config }: Project, settings: Partial<Config["decisions"]>): Project =>
  projectOf(files, { ...config, decisions: { ...config.decisions, ...settings } });

/**
 * The entries that `decisions.series` needs for the folders that are `added` to a project: which subfolders are topics of
 * one series, which folders hold other pages too, and names that tell series apart. Records that it has keep their IDs.
 */
export async function planSeries(project: Project, added: string[]): Promise<Series> {
  const { folders, series = {} } = project.config.decisions;
  const all = withDecisions(project, { folders: [...folders, ...added], series });
  const known = await loadRecords(withDecisions(project, { series }));
  const knownPaths = new Set(known.map(({ path }) => path));
  const records = (await loadRecords(all)).filter(({ path, number }) => !knownPaths.has(path) && number !== undefined);

  // A series cannot take in records that already have their numbers and IDs.
  const withTopics = findTopics(all, records).filter(([top]) => !known.some(({ topic }) => isWithin(top, topic)));
  const seriesOf = (record: DecisionRecord): string =>
    withTopics.find(([, members]) => members.has(record))?.[0] ?? record.topic;
  const bySeries = [...groupBy(records, seriesOf)].sort(([, a], [, b]) => b.length - a.length);

  const planned: Series = {};
  const taken = new Set(known.flatMap(claimsOf));
  for (const [folder, some] of bySeries) {
    const claims = some.flatMap(claimsOf);
    const name = claims.some((claim) => taken.has(claim)) ? nameFor(folder, { ...series, ...planned }) : "";
    if (name === "") for (const claim of claims) taken.add(claim);
    const hasTopics = some.some(({ topic }) => topic !== folder);
    if (name !== "" || hasTopics || (!isNamed(folder) && folder !== "")) planned[folder || "."] = name;
  }
  // An entry takes in its subfolders, so a series of its own below one needs an entry too.
  const withPlanned = withDecisions(project, { series: { ...series, ...planned } });
  for (const folder of [...bySeries.map(([each]) => each), ...known.map((record) => record.folder)]) {
    if ((listedSeriesOf(withPlanned, folder) ?? folder) !== folder) planned[folder] = "";
  }
  return planned;
}

const isNamed = (folder: string): boolean => namedDecisionFolder(folder) !== undefined;

/** The folders whose records are one series sorted by topic, each with those records. The outermost come first. */
function findTopics(project: Project, records: DecisionRecord[]): [folder: string, members: Set<DecisionRecord>][] {
  const rootOf = ({ path }: DecisionRecord): string => decisionFolderOf(project, path) ?? "";
  // Decision folders side by side, such as security/ and operations/, may be the topics of the folder above them.
  const unnamed = records.filter((record) => !isNamed(rootOf(record)));
  const byParent = groupBy(unnamed, (record) => parentOf(rootOf(record)));
  const siblings = [...byParent].filter(([, some]) => new Set(some.map(rootOf)).size > 1);
  const candidates = [...siblings, ...groupBy(records, rootOf)];
  return candidates.filter(([, some]) => areTopics(some)).map(([folder, some]) => [folder, new Set(some)]);
}

/** Two series without a prefix will share IDs sooner or later. With prefixes, only a shared ID counts. */
function claimsOf({ id, path, number }: DecisionRecord): string[] {
  if (number === undefined) return [];
  return readDecisionName(path).prefix === "" && id.startsWith("ADR-") ? ["ADR"] : [id];
}

const SAYS_NOTHING = /^(?:docs?|documentation|src|architecture|design|packages|services|apps|modules|internal)$/i;

function asIdPrefix(name: string): string {
  const words = name.toUpperCase().match(/[A-Z][A-Z\d]{0,19}/g) ?? [];
  return words
    .filter((word) => word !== "ADR")
    .slice(-2)
    .join("-");
}

/** "BILLING" for `packages/billing/docs/adr`. */
function nameFor(folder: string, used: Series): string {
  const names = (folder || "root").split("/").reverse();
  const telling = names.filter((name) => !SAYS_NOTHING.test(name) && namedDecisionFolder(name) === undefined);
  const candidates = [...telling, ...names].map(asIdPrefix).filter((name) => name !== "");
  const isFree = (name: string): boolean => !Object.values(used).includes(name);
  const free = candidates.find(isFree);
  if (free) return free;
  let count = 2;
  while (!isFree(`S${count}`)) count++;
  return `S${count}`;
}
