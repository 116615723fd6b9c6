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

  // Folders that are not named for decisions may be the topics of the folder above them.
  const byRoot = groupBy(records, ({ path }) => decisionFolderOf(all, path) ?? "");
  const isNamed = (folder: string): boolean => namedDecisionFolder(folder) !== undefined;
  const byParent = groupBy(
    [...byRoot.keys()].filter((root) => !isNamed(root)),
    parentOf,
  );
  const groups = [
    ...[...byParent].map(([parent, roots]) => [parent, roots.flatMap((root) => byRoot.get(root) ?? [])] as const),
    ...byRoot,
  ];
  const topics = groups.filter(
    ([top, some]) => areTopics(some) && (byRoot.has(top) || (byParent.get(top)?.length ?? 0) > 1),
  );
  const swallowsKnown = (top: string): boolean => known.some(({ topic }) => isWithin(top, topic));
  const seriesOf = (record: DecisionRecord): string =>
    topics.find(([top, some]) => some.includes(record) && !swallowsKnown(top))?.[0] ?? record.topic;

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
  for (const [folder] of bySeries) if (listedSeriesOf(withPlanned, folder) !== undefined) planned[folder || "."] ??= "";
  return planned;
}

/** Two series without a prefix will share IDs sooner or later. With prefixes, only a shared ID counts. */
function claimsOf({ id, path, number }: DecisionRecord): string[] {
  if (number === undefined) return [];
  return readDecisionName(path).prefix === "" && id.startsWith("ADR-") ? ["ADR"] : [id];
}

const SAYS_NOTHING = /^(?:docs?|documentation|src|architecture|design|packages|services|apps|modules|internal)$/i;

/** "BILLING" for `packages/billing/docs/adr`. */
function nameFor(folder: string, used: Series): string {
  const names = (folder || "root").split("/").reverse();
  const telling = names.filter((name) => !SAYS_NOTHING.test(name) && namedDecisionFolder(name) === undefined);
  const candidates = [...telling, ...names].flatMap(
    (name) =>
      name
        .toUpperCase()
        .match(/[A-Z][A-Z\d]{0,19}/g)
        ?.filter((word) => word !== "ADR")
        .slice(-2)
        .join("-") || [],
  );
  const isFree = (name: string): boolean => !Object.values(used).includes(name);
  const free = candidates.find(isFree);
  if (free) return free;
  let count = 2;
  while (!isFree(`S${count}`)) count++;
  return `S${count}`;
}
