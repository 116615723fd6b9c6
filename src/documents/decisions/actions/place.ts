import { collect, groupBy } from "../../../base/lib/collections.js";
import { badInput } from "../../../base/lib/findings.js";
import {
  adrToolsFolders,
  knownDecisionFolders,
  log4brainsFolders,
} from "../../../base/project/config/decision-folders.js";
import { DEFAULT_DECISIONS } from "../../../base/project/paths.js";
import type { Project } from "../../../base/project/project.js";
import { childOf, isWithin, nameOf, normalizePath, parentOf } from "../../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecord } from "../decisions.js";
import { type KnownStatus, statusWord } from "../edit/status.js";
import { recordNames } from "../names.js";
import type { Dialect } from "../read/decision.js";
import { readDecisionName, SWAIN_NAME } from "../read/file-name.js";

/** Where a new record goes and what it looks like. */
export interface Place {
  folder: string;
  dialect: Dialect;
  /** The path of a record, real or not, whose name the new one imitates. */
  like: string;
}

const FIRST_NAMES: Partial<Record<Dialect, string>> = { log4brains: "20260101-x.md", swain: "(ADR-001)-X.md" };
const NUMBERED = /^(\(?(?:adr[-_ ]?)?)(\d+)(\)?)([-_]?)/i;
/** How many of the latest records set the style, so that one odd record does not set it. */
const SAMPLE_SIZE = 9;

/** How a name starts, such as `ADR-0000-`. None for a name with neither number nor date. */
function namePattern(path: string): string | undefined {
  const { dated, number } = readDecisionName(nameOf(path));
  return dated || number !== undefined ? NUMBERED.exec(nameOf(path))?.[0].replace(/\d/g, "0") : undefined;
}

/** The latest of the items whose kind is the commonest. */
const commonest = <T>(items: T[], kindOf: (item: T) => unknown): T | undefined =>
  [...groupBy(items.toReversed(), kindOf).values()].sort((a, b) => b.length - a.length)[0]?.[0];

/** The folder in use, or the one that was asked for, in the style of its latest records. */
export async function usualPlace(project: Project, asked?: string): Promise<Place> {
  const folder = asked === undefined ? await folderInUse(project) : checkedFolder(project, asked);
  const names = (await recordNames(project)).filter(({ path }) => namePattern(path));
  const own = names.filter((name) => name.folder === folder);
  // A new category takes the style of the folder above it.
  const latest = (own.length > 0 ? own : names.filter((name) => isWithin(name.folder, folder))).slice(-SAMPLE_SIZE);
  const records = await collect(latest, ({ path }) => loadRecord(project, path));
  const dialect = commonest(records, ({ text }) => text.dialect)?.text.dialect ?? (await firstDialect(project, folder));
  const like = commonest(latest, ({ path }) => namePattern(path))?.path ?? FIRST_NAMES[dialect] ?? "0001-x.md";
  return { folder, dialect, like };
}

/** The old record's own folder and dialect. */
export async function placeBeside(project: Project, old: DecisionRecord): Promise<Place> {
  const like = namePattern(old.path) ? old.path : (await usualPlace(project, old.folder)).like;
  return { folder: old.folder, dialect: old.text.dialect, like };
}

async function folderInUse(project: Project): Promise<string> {
  const { files, config } = project;
  const { folders } = config.decisions;
  const named = [...(await adrToolsFolders(files)), ...(await log4brainsFolders(files))];
  const declared = named.find((folder) => folders.includes(folder));
  if (declared) return declared;
  const names = await recordNames(project);
  const records = await collect(names, async (name) =>
    namePattern(name.path) ? name : loadRecord(project, name.path),
  );
  const [fullest] = folders
    .map((folder) => ({ folder, count: records.filter(({ path }) => isWithin(folder, path)).length }))
    .sort((a, b) => b.count - a.count);
  if (fullest?.count) return fullest.folder;
  const configured = folders.join("\n") !== (await knownDecisionFolders(files)).join("\n");
  if (configured) return checkedFolder(project, folders[0] ?? DEFAULT_DECISIONS);
  for (const folder of folders) {
    if ((await files.list(folder)).some(({ name }) => /template\.md$/i.test(name))) return folder;
  }
  return DEFAULT_DECISIONS;
}

function checkedFolder({ config }: Project, asked: string): string {
  const folder = normalizePath(asked);
  const { folders } = config.decisions;
  if (folders.some((each) => isWithin(each, folder))) return folder;
  throw badInput("usage", `${folder} is not a decision folder, so a record there would not be guarded.`, {
    fix: `Add it to decisions.folders in the configuration. The folders now: ${folders.join(", ") || "none"}`,
  });
}

/** The dialect for a folder that has no record yet. */
async function firstDialect({ files }: Project, folder: string): Promise<Dialect> {
  if ((await log4brainsFolders(files)).includes(folder)) return "log4brains";
  return (await adrToolsFolders(files)).includes(folder) ? "adr-tools" : "madr";
}

export const isDated = ({ like }: Place): boolean => readDecisionName(nameOf(like)).dated;

interface Naming {
  /** None where names are dated. */
  number: number | undefined;
  slug: string;
  status: KnownStatus;
  day: string;
}

export function pathIn({ folder, dialect, like }: Place, { number, slug, status, day }: Naming): string {
  const model = nameOf(like);
  if (number === undefined) return childOf(folder, `${model[4] === "-" ? day : day.replaceAll("-", "")}-${slug}.md`);
  const [, open = "", digits = "", close = "", gap] = NUMBERED.exec(model) ?? [];
  const start = `${open}${String(number).padStart(digits.length, "0")}${close}${gap || "-"}`;
  // A slug such as 007-licence would be read as part of the number.
  const words = /^0\d\d(?:-|$)/.test(slug) ? `no-${slug}` : slug;
  if (dialect !== "swain") return childOf(folder, `${start}${words}.md`);
  const stem = start + words.replace(/(?<=^|-)\p{Ll}/gu, (letter) => letter.toUpperCase());
  return childOf(phaseFolder(folder, status), hasOwnFolder(like) ? `${stem}/${stem}.md` : `${stem}.md`);
}

/** swain has no phase for a rejected proposal, and files it with the abandoned ones. */
export const phaseFolder = (folder: string, status: KnownStatus): string =>
  childOf(folder, status === "rejected" ? "Abandoned" : statusWord(status, "swain"));

/** swain keeps a record either alone or in a folder of its name, with its attachments. */
export const hasOwnFolder = (path: string): boolean => SWAIN_NAME.test(nameOf(parentOf(path)));
