import { posix } from "node:path";
import { cached, collect, compareText, groupBy, remembering, unique } from "../../base/lib/collections.js";
import type { Config } from "../../base/project/config/config.js";
import { once, type Project } from "../../base/project/project.js";
import { childOf, isWithin, nameOf, parentOf, walk } from "../../base/snapshot/snapshot.js";
import {
  hasJoinedNumber,
  isFolderPage,
  isTemplateName,
  isTemplateOrIndex,
  readDecisionName,
  recordStem,
  SWAIN_NAME,
} from "./read/file-name.js";
import { RECORD_EXTENSION } from "./read/markup.js";

/** What a path alone says about a record. */
export interface RecordName {
  id: string;
  path: string;
  /** Its series: the folder within which numbers are unique. */
  folder: string;
  /** The folder that it shares with its neighbours: the series itself, or one of its topics. */
  topic: string;
  number: number | undefined;
  /** Equal for one number however it is padded: "7", "3-7", "21:acme". The stem, if it is dated or has no number. */
  key: string;
}

const PHASE =
  /^_?(?:proposed|drafts?|active|accepted|adopted|approved|implemented|rejected|retired|deprecated|superseded|abandoned|archived?)$/i;

/** The configuration writes the repository's root as ".", and a snapshot as "". */
export const asTreePath = (folder: string): string => (folder === "." ? "" : folder);

/** The decision folder that holds a path. The root holds only the records that lie in it directly. */
export function decisionFolderOf({ config }: Pick<Project, "config">, path: string): string | undefined {
  const { folders } = config.decisions;
  const inRoot = !path.includes("/") && folders.includes(".");
  return inRoot ? "" : innermost(folders, parentOf(path));
}

function innermost(folders: string[], path: string): string | undefined {
  let found: string | undefined;
  for (const folder of folders) if (folder.length > (found?.length ?? -1) && isWithin(folder, path)) found = folder;
  return found;
}

/** The folder in `decisions.series` that holds a folder. */
export const listedSeriesOf = ({ config }: Pick<Project, "config">, folder: string): string | undefined =>
  innermost(Object.keys(config.decisions.series ?? {}).map(asTreePath), folder);

/** Whether a record is a folder, which holds it as a README or under the same name, beside its attachments. */
export const hasOwnFolder = (path: string): boolean =>
  recordStem(path) === nameOf(parentOf(path)) && (isFolderPage(path) || readDecisionName(path).number !== undefined);

/** Undefined for a path that cannot be a record. A file without a number is one only if it also has a status. */
export function recordNameOf(project: Pick<Project, "config" | "ignores">, path: string): RecordName | undefined {
  const root = decisionFolderOf(project, path);
  if (root === undefined || !RECORD_EXTENSION.test(path)) return undefined;
  const names = cached(namesByConfig, project.config, () => new Map());
  return cached(names, path, () => readRecordName(project, root, path));
}

/** Every rule asks about the same paths, and along a history so does every commit. */
const namesByConfig = new WeakMap<Config, Map<string, RecordName | undefined>>();

function readRecordName(
  project: Pick<Project, "config" | "ignores">,
  root: string,
  path: string,
): RecordName | undefined {
  // The README of a subfolder may be an index or a record, and its text decides.
  const isNoRecord = isFolderPage(path) ? isTemplateName : isTemplateOrIndex;
  if (isNoRecord(path) || project.ignores(path)) return undefined;
  const { id, number, key, dated, prefix } = readDecisionName(path);
  const folders = path.slice(childOf(root, "").length).split("/").slice(0, -1);
  if (isFolderPage(path) && (folders.length === 0 || /^(?:19|20)\d\d$/.test(recordStem(path)))) return undefined;
  if (hasOwnFolder(path)) folders.pop();
  if (folders.some((folder) => SWAIN_NAME.test(folder))) return undefined;
  if (!number && folders.some((folder) => /^[._]?templates?$/i.test(folder))) return undefined;
  if (root === "" && number === undefined && !dated) return undefined;
  if (PHASE.test(folders.at(-1) ?? "")) folders.pop();
  const topic = folders.reduce(childOf, root);
  const folder = listedSeriesOf(project, topic) ?? topic;
  const { series } = project.config.decisions;
  // Where `decisions.series` is absent, such a record goes by its whole name, as it always has.
  if (!series) return { id: prefix || hasJoinedNumber(path) ? recordStem(path) : id, path, folder, topic, number, key };
  const qualifier = number === undefined ? undefined : series[folder || "."];
  return { id: qualifier ? `${qualifier}-${id}` : id, path, folder, topic, number, key };
}

/** Whether two files are named alike but for their numbers. */
export const sameSlug = (one: string, other: string): boolean =>
  recordStem(one).replace(/\d+/, "") === recordStem(other).replace(/\d+/, "");

/** Whether records in several folders are one series sorted by topic: hardly any number is used in two of them. */
export function areTopics(names: RecordName[]): boolean {
  const numbered = names.filter(({ number }) => number !== undefined);
  const holders = [...groupBy(numbered, ({ key }) => key).values()];
  // The same record may lie in another folder on another branch.
  const repeated = holders.filter(([first, ...others]) =>
    others.some(({ topic, path }) => first && topic !== first.topic && !sameSlug(path, first.path)),
  );
  const restarts = repeated.some(([first]) => first?.number === 1);
  // Folders that count from 100, 200 and 300 are series of their own.
  const hasGaps = numbered.some(({ number = 0 }) => number > 2 * holders.length + 10);
  const topics = new Set(numbered.map(({ topic }) => topic));
  return topics.size > 1 && !restarts && !hasGaps && repeated.length * 10 < holders.length;
}

const inOrder = (a: RecordName, b: RecordName): number =>
  compareText(a.folder, b.folder) ||
  (a.number ?? Number.MAX_VALUE) - (b.number ?? Number.MAX_VALUE) ||
  compareText(a.id, b.id) ||
  compareText(a.path, b.path);

/** Every file in the decision folders. */
export const filesInDecisionFolders = once(async ({ config, files }) => {
  const inRoot = async (): Promise<string[]> =>
    (await files.list("")).filter(({ kind }) => kind === "file").map(({ name }) => name);
  const paths = await collect(config.decisions.folders, (folder) => (folder === "." ? inRoot() : walk(files, folder)));
  return unique(paths.flat());
});

const namesAmong = (project: Project, paths: string[]): RecordName[] =>
  paths.flatMap((path) => recordNameOf(project, path) ?? []).sort(inOrder);

/** By series, then by number. */
export const recordNames = once(async (project) => namesAmong(project, await filesInDecisionFolders(project)));

const withoutPrefix = (key: string): string => key.replace(/^(\d+):.*/s, "$1");

const numbersIn = remembering((path): number[] => unique(recordStem(path).match(/\d+/g)?.map(Number) ?? []), 20_000);

/** A commit asks for a few numbers, so the files are sorted by their digits before any name is read in full. */
const filesByNumber = once(async (project) => {
  const index = new Map<number, string[]>();
  for (const path of await filesInDecisionFolders(project)) {
    for (const number of numbersIn(path)) cached(index, number, () => []).push(path);
  }
  return index;
});

/** The records that have a key's number, whatever their folder and prefix. */
async function recordsNumbered(project: Project, key: string): Promise<RecordName[]> {
  const isNumber = /^\d{1,15}(?:-\d{1,2}|:.*)?$/.test(key);
  const names = isNumber
    ? namesAmong(project, (await filesByNumber(project)).get(Number.parseInt(key, 10)) ?? [])
    : await recordNames(project);
  return names.filter((name) => withoutPrefix(name.key) === withoutPrefix(key));
}

/** The records with a key, in any folder. */
export const recordsWithKey = async (project: Project, key: string): Promise<RecordName[]> =>
  (await recordsNumbered(project, key)).filter((name) => name.key === key);

/** A link's target without its backslashes and percent escapes. */
export const unescapedTarget = (target: string): string =>
  target
    .replace(/\\(?=[()])/g, "")
    .replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());

/** The path that a pointer's target would have as a link. */
function linkedPath(from: RecordName, target: string): string {
  const path = unescapedTarget(target.replace(/[#?].*/s, ""));
  return posix.join(path.startsWith("/") ? "." : parentOf(from.path), path).replace(/\/$/, "");
}

/** The file name or ID that a pointer's target ends in. */
export const targetName = (from: RecordName, target: string): string => recordStem(linkedPath(from, target));

/** Every record that a pointer could mean, the likeliest first. There are several only where a number is used twice. */
export const pointerTargets = once(findTargets, (from, target) => `${from.path}\0${target}`);

async function findTargets(project: Project, from: RecordName, target: string): Promise<RecordName[]> {
  const path = linkedPath(from, target);
  const name = nameOf(path);
  // A link to a picture or to another kind of document is not mended by a record that shares its number.
  if (/\.(?:png|jpe?g|svg|gif|pdf|txt|json|ya?ml)$/i.test(name)) return [];
  const { key, slug, prefix } = readDecisionName(path);
  const numbered = await recordsNumbered(project, key);
  const named = numbered.filter(
    (each) => each.path === path || (prefix && each.id.toLowerCase() === name.toLowerCase()),
  );
  if (named.length > 0) return named;
  // In a series with a prefix, "ADR-7" means that series' own.
  const ownKey = prefix ? key : key + from.key.slice(withoutPrefix(from.key).length);
  const inOwnSeries = numbered.filter((each) => each.key === ownKey);
  const candidates = inOwnSeries.length > 0 ? inOwnSeries : numbered.filter((each) => each.key === key);
  const asFile = `${path.replace(RECORD_EXTENSION, "")}.md`;
  const folder = target.includes("/") ? recordNameOf(project, asFile)?.folder : from.folder;
  // Links outlive renames and moves, so the number is enough where nothing better matches.
  const tests: ((each: RecordName) => boolean)[] = [
    (each) => slug !== "" && each.folder === folder && readDecisionName(each.path).slug === slug,
    (each) => slug !== "" && readDecisionName(each.path).slug === slug,
    (each) => each.folder === folder && each.path !== from.path,
    (each) => folder !== undefined && each.path !== from.path && !candidates.some((other) => other.path === from.path),
    (each) => each.folder === folder && (slug === "" || candidates.length === 1),
  ];
  return tests.map((test) => candidates.filter(test)).find((found) => found.length > 0) ?? [];
}

export const resolvePointer = async (
  project: Project,
  from: RecordName,
  target: string,
): Promise<RecordName | undefined> => (await pointerTargets(project, from, target))[0];
