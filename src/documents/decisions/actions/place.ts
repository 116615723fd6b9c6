import { collect, groupBy } from "../../../base/lib/collections.js";
import { badInput } from "../../../base/lib/findings.js";
import {
  adrToolsFolders,
  knownDecisionFolders,
  log4brainsFolders,
} from "../../../base/project/config/decision-folders.js";
import { DEFAULT_DECISIONS } from "../../../base/project/paths.js";
import type { Project } from "../../../base/project/project.js";
import { childOf, isWithin, nameOf, normalizePath } from "../../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecord } from "../decisions.js";
import { statusWord } from "../edit/wording.js";
import { findFolderTemplate } from "../folder-template.js";
import { asTreePath, decisionFolderOf, hasOwnFolder, listedSeriesOf, type RecordName, recordNames } from "../names.js";
import type { Dialect } from "../read/decision.js";
import { hasJoinedNumber, isFolderPage, readDecisionName, recordStem } from "../read/file-name.js";
import { RECORD_EXTENSION } from "../read/markup.js";
import type { KnownStatus } from "../read/status.js";

/** Where a new record goes and what it looks like. */
export interface Place {
  folder: string;
  dialect: Dialect;
  /** The path of a record, real or not, whose name the new one imitates. */
  like: string;
  /** The record whose heading, status and language it imitates. */
  model?: DecisionRecord;
  /** The latest records, which show what sections are usual. */
  neighbours: DecisionRecord[];
}

const FIRST_STEMS: Partial<Record<Dialect, string>> = { log4brains: "20260101-x", swain: "(ADR-001)-X" };
const NEIGHBOURS = 9;

const isInSequence = ({ path, number }: RecordName): boolean => number !== undefined || readDecisionName(path).dated;

/** The folder in use, or the one that was asked for, in the style of its newest record. */
export async function usualPlace(project: Project, asked?: string): Promise<Place> {
  const folder = asked === undefined ? await folderInUse(project) : checkedFolder(project, asked);
  const neighbours = await latestRecords(project, folder);
  const last = neighbours.at(-1);
  const model = neighbours.findLast(({ status }) => status !== "unknown") ?? last;
  const newest = last && isInSequence(last) ? last : undefined;
  const dialect = model?.text.dialect ?? (await firstDialect(project, folder));
  const template = newest ? undefined : await findFolderTemplate(project, folder);
  const extension = RECORD_EXTENSION.exec(template?.path ?? last?.path ?? "")?.[0] ?? ".md";
  const numberedTemplate = template && readDecisionName(template.path).number !== undefined ? template.path : undefined;
  const like = newest?.path ?? numberedTemplate ?? (FIRST_STEMS[dialect] ?? "0001-x") + extension;
  return { folder, dialect, like, model, neighbours };
}

async function latestRecords(project: Project, folder: string): Promise<DecisionRecord[]> {
  const all = await recordNames(project);
  const names = all.filter(isInSequence);
  const series = listedSeriesOf(project, folder) ?? folder;
  // A new category takes the style of the folder above it, and a folder of topics that of its topics.
  const candidates = [
    names.filter((name) => name.topic === folder),
    names.filter((name) => name.folder === series),
    names.filter((name) => isWithin(name.folder, folder)),
    names.filter((name) => isWithin(folder, name.folder)),
  ];
  const nearest = candidates.find((some) => some.length > 0);
  if (!nearest) {
    // Records without numbers still show the team's headings and language.
    const unnumbered = all.filter((name) => name.topic === folder);
    return collect(unnumbered.slice(-NEIGHBOURS), ({ path }) => loadRecord(project, path));
  }
  // One dated note, or an `http-404-pages.md`, among numbered records does not start a new series.
  const families = groupBy(
    nearest.toReversed(),
    ({ path, number }) => number !== undefined && readDecisionName(path).prefix,
  );
  const [largest = []] = [...families.values()].sort((a, b) => b.length - a.length);
  return collect(largest.slice(0, NEIGHBOURS).reverse(), ({ path }) => loadRecord(project, path));
}

/** The old record's own folder and style. */
export async function placeBeside(project: Project, old: DecisionRecord): Promise<Place> {
  const { like, neighbours } = await usualPlace(project, old.topic || ".");
  return {
    folder: old.topic,
    dialect: old.text.dialect,
    like: isInSequence(old) ? old.path : like,
    model: old,
    neighbours: neighbours.length > 0 ? neighbours : [old],
  };
}

async function folderInUse(project: Project): Promise<string> {
  const { files, config } = project;
  const { folders } = config.decisions;
  const named = [...(await adrToolsFolders(files)), ...(await log4brainsFolders(files))];
  const declared = named.find((folder) => folders.includes(folder));
  if (declared) return declared;
  const names = await recordNames(project);
  const records = await collect(names, async (name) => (isInSequence(name) ? name : loadRecord(project, name.path)));
  const [fullest] = folders
    .map(asTreePath)
    .map((folder) => ({
      folder,
      count: records.filter(({ path }) => decisionFolderOf(project, path) === folder).length,
    }))
    .sort((a, b) => b.count - a.count);
  if (fullest?.count) return fullest.folder;
  const configured = folders.join("\n") !== (await knownDecisionFolders(files)).join("\n");
  if (configured) return checkedFolder(project, folders[0] ?? DEFAULT_DECISIONS);
  for (const folder of folders) {
    if ((await files.list(folder)).some(({ name }) => /template\.\w+$/i.test(name))) return folder;
  }
  return DEFAULT_DECISIONS;
}

function checkedFolder(project: Project, asked: string): string {
  const folder = asTreePath(normalizePath(asked));
  if (decisionFolderOf(project, childOf(folder, "x")) !== undefined) return folder;
  const listed = project.config.decisions.folders.join(", ") || "none";
  throw badInput("usage", `${folder || "The root"} is not a decision folder, so a record there would not be guarded.`, {
    fix: `Add it to decisions.folders in the configuration. The folders now: ${listed}`,
  });
}

/** The dialect for a folder that has no record yet. */
async function firstDialect({ files }: Project, folder: string): Promise<Dialect> {
  if ((await log4brainsFolders(files)).includes(folder)) return "log4brains";
  return (await adrToolsFolders(files)).includes(folder) ? "adr-tools" : "madr";
}

interface Naming {
  /** None where names are dated. */
  number: number | undefined;
  slug: string;
  /** Whether the slug was asked for, and so goes even into a series whose names have none. */
  explicit: boolean;
  status: KnownStatus;
  day: string;
}

export function pathIn({ folder, dialect, like }: Place, naming: Naming): string {
  const stem = stemLike(like, naming, dialect);
  const extension = RECORD_EXTENSION.exec(like)?.[0] ?? ".md";
  const home = dialect === "swain" ? phaseFolder(folder, naming.status) : folder;
  if (!hasOwnFolder(like)) return childOf(home, stem + extension);
  return childOf(home, `${stem}/${isFolderPage(like) ? nameOf(like) : stem + extension}`);
}

/** A name with the prefix, padding and separators of another. */
function stemLike(like: string, { number, slug, explicit, day }: Naming, dialect: Dialect): string {
  const model = readDecisionName(like);
  const stem = recordStem(like);
  const start = stem.slice(0, stem.length - model.slug.length);
  // A slug such as 007-licence would be read as part of the number.
  const safe = number !== undefined && /^0\d\d(?:-|$)/.test(slug) ? `no-${slug}` : slug;
  const capitalized = dialect === "swain" ? safe.replace(/(?<=^|-)\p{Ll}/gu, (letter) => letter.toUpperCase()) : safe;
  const usesUnderscores = model.slug.includes("_") || (start.endsWith("_") && !model.slug.includes("-"));
  const words = usesUnderscores ? capitalized.replaceAll("-", "_") : capitalized;
  const gap = /[-_]$/.exec(start)?.[0] ?? "-";
  if (number === undefined) {
    const date = /^\d{4}\D\d\d\D?$/.test(start) ? day.slice(0, "YYYY-MM".length) : day;
    return date.replaceAll("-", /\D/.exec(stem.charAt(4))?.[0] ?? "") + gap + words;
  }
  const [, open = "", digits = "", close = ""] = /^(.*?)(\d+)(?:-0\d\d)?(\)?)\W*_?$/.exec(start) ?? [];
  const numbered = open + String(number).padStart(digits.length, "0") + close;
  // `0008K8s` would lose its number, so such a name keeps the separator.
  const joined = numbered + words.replace(/(?:^|[-_])(.)/gu, (_, letter: string) => letter.toUpperCase());
  if (hasJoinedNumber(like) && hasJoinedNumber(joined)) return joined;
  return model.slug === "" && !explicit ? numbered : numbered + gap + words;
}

/** swain has no phase for a rejected proposal, and files it with the abandoned ones. */
export const phaseFolder = (folder: string, status: KnownStatus): string =>
  childOf(folder, status === "rejected" ? "Abandoned" : statusWord(status, "swain"));
