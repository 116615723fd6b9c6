import { compareText, groupBy } from "../base/lib/collections.js";
import type { Project } from "../base/project/project.js";
import { isWithin, parentOf } from "../base/snapshot/snapshot.js";
import type { Outline } from "../base/text/markdown/outline.js";
import { isTestData } from "../documents/decisions/find/folders.js";
import { recordNameOf } from "../documents/decisions/names.js";
import { type Dialect, readDecision } from "../documents/decisions/read/decision.js";
import { readDecisionName } from "../documents/decisions/read/file-name.js";
import { callsItselfAdr, hasDecisionSection, namedDecisionFolder } from "../documents/decisions/recognize.js";

export interface FoundRecord {
  folder: string;
  dialect: Dialect;
}

export interface DecisionFolder {
  path: string;
  /** That of most of its records. */
  dialect: Dialect;
  records: number;
}

/** The folder and dialect of a document that is a decision record, whether or not the configuration lists its folder. */
export function findRecord(project: Project, path: string, doc: Outline): FoundRecord | undefined {
  const { decisions } = project.config;
  const known = decisions.folders.find((folder) => isWithin(folder, parentOf(path)));
  // Records would be sealed once the configuration pointed at them, which test data must not be.
  if (known === undefined && isTestData(path)) return undefined;
  const named = namedDecisionFolder(parentOf(path));
  const folder = known ?? (named || parentOf(path));
  const config = { ...project.config, decisions: { ...decisions, folders: [folder] } };
  if (folder === "" || !recordNameOf({ ...project, config }, path)) return undefined;
  const { number, dated } = readDecisionName(path);
  const numbered = number !== undefined || dated;
  const text = readDecision(doc, path);
  const { status, dialect } = text;
  const decides = callsItselfAdr(path, text) || hasDecisionSection(text);
  const isRecord = known || named ? numbered || status !== undefined : numbered && status !== undefined && decides;
  return isRecord ? { folder, dialect } : undefined;
}

/** The dialects of some records, the commonest first. */
export const dialectsOf = (records: FoundRecord[]): { dialect: Dialect; records: number }[] =>
  [...groupBy(records, ({ dialect }) => dialect)]
    .map(([dialect, group]) => ({ dialect, records: group.length }))
    .sort((a, b) => b.records - a.records || compareText(a.dialect, b.dialect));

export const foldersOf = (records: FoundRecord[]): DecisionFolder[] =>
  [...groupBy(records, ({ folder }) => folder)]
    .map(([path, group]) => ({ path, dialect: dialectsOf(group)[0]?.dialect ?? "madr", records: group.length }))
    .sort((a, b) => compareText(a.path, b.path));
