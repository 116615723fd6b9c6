import { compareText, groupBy } from "../base/lib/collections.js";
import type { Project } from "../base/project/project.js";
import { isWithin, nameOf, parentOf } from "../base/snapshot/snapshot.js";
import type { Outline } from "../base/text/markdown/outline.js";
import { recordNameOf } from "../documents/decisions/names.js";
import { type Dialect, readDecision } from "../documents/decisions/read/decision.js";
import { readDecisionName } from "../documents/decisions/read/file-name.js";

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

const FOR_DECISIONS = /^\.?(?:adrs?|(?:architectur(?:e|al)[-_ ]|design[-_ ])?decisions?(?:[-_ ](?:records|log))?)$/i;
const TEST_DATA = /(?:^|\/)_{0,2}(?:(?:integration-|e2e-)?tests?|fixtures?|testdata|examples?|templates?)_{0,2}\//i;

/** The folder and dialect of a document that is a decision record, whether or not the configuration lists its folder. */
export function findRecord(project: Project, path: string, doc: Outline): FoundRecord | undefined {
  const { decisions } = project.config;
  const known = decisions.folders.find((folder) => isWithin(folder, parentOf(path)));
  // Records would be sealed once the configuration pointed at them, which test data must not be.
  if (known === undefined && TEST_DATA.test(path)) return undefined;
  const parts = parentOf(path).split("/");
  const named = parts.slice(0, parts.findLastIndex((part) => FOR_DECISIONS.test(part)) + 1).join("/");
  const folder = known ?? (named || parentOf(path));
  const config = { ...project.config, decisions: { ...decisions, folders: [folder] } };
  if (folder === "" || !recordNameOf({ ...project, config }, path)) return undefined;
  const { number, dated } = readDecisionName(nameOf(path));
  const numbered = number !== undefined || dated;
  const { status, dialect } = readDecision(doc, path);
  const decides =
    /^\(?adr/i.test(nameOf(path)) || doc.headings.some(({ text }) => /^decision(?: outcome)?$/i.test(text));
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
