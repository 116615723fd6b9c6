import * as v from "valibot";
import { groupBy } from "../../base/lib/collections.js";
import { type Finding, SpecwardenError } from "../../base/lib/findings.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { parseJson } from "../../base/text/json.js";
import { oneLine, splitLines } from "../../base/text/text.js";
import type { LoadedIncrement } from "./increments.js";
import { idKey } from "./read/local-ids.js";
import { numberOf } from "./trailers.js";

export const testSchema = v.object({ name: v.string(), result: v.picklist(["passed", "failed", "skipped"]) });

const evidenceSchema = v.object({
  criteria: v.array(
    v.object({
      id: v.string(),
      /** The criterion's words when the tests ran. */
      text: v.string(),
      tests: v.array(testSchema),
      /** A check by a person outlives a run, so it has its own copy of the words. */
      manual: v.optional(v.object({ author: v.string(), note: v.pipe(v.string(), v.nonEmpty()), text: v.string() })),
    }),
  ),
});

export type TestResult = v.InferOutput<typeof testSchema>;

export type EvidenceEntry = v.InferOutput<typeof evidenceSchema>["criteria"][number];

export type Result = TestResult["result"] | "manual" | "untested";

/** What the evidence says of one criterion, as the spec words it now. */
export interface Proof {
  id: string;
  text: string;
  line: number;
  met: boolean;
  result: Result;
  tests: TestResult[];
  manual?: EvidenceEntry["manual"];
  /** The words that the evidence is about, if the criterion has been reworded since. */
  staleText?: string;
}

export interface EvidenceFile<T> {
  path: string;
  file?: Document;
  data?: T;
  problems: Finding[];
}

export async function readEvidenceFile<T>(
  project: Project,
  path: string,
  schema: v.GenericSchema<unknown, T>,
): Promise<EvidenceFile<T>> {
  const file = await readDocument(project.files, path);
  if (!file) return { path, problems: [] };
  if (file.oversized) return { path, file, problems: file.problems };
  const fix = "Correct it, or delete it and run sw verify again. Deleting it loses any manual checks in it.";
  const { value, problem } = parseJson(file.text);
  if (problem) return { path, file, problems: [unreadable(path, { ...problem, fix })] };
  const parsed = v.safeParse(schema, value);
  if (parsed.success) return { path, file, data: parsed.output, problems: [] };
  const message = `This is not as sw verify writes it: see ${v.getDotPath(parsed.issues[0]) ?? "its start"}.`;
  return { path, file, problems: [unreadable(path, { message, fix })] };
}

/** Writing over a file that could not be read might lose what it holds. */
export function requireReadableEvidence({ problems }: EvidenceFile<unknown>): void {
  const errors = problems.map((problem): Finding => ({ ...problem, severity: "error" }));
  if (errors.length > 0) throw new SpecwardenError(errors, 1);
}

export const loadEvidence = once(
  (project, folder: { path: string }) => readEvidenceFile(project, `${folder.path}/evidence.json`, evidenceSchema),
  ({ path }) => path,
);

/** A failure outweighs a pass, and a pass a manual check. A skipped test proves nothing. */
export function combineResults(tests: TestResult[], checkedManually = false): Result {
  if (tests.some(({ result }) => result === "failed")) return "failed";
  if (tests.some(({ result }) => result === "passed")) return "passed";
  if (checkedManually) return "manual";
  return tests.length > 0 ? "skipped" : "untested";
}

export const isProven = ({ result }: Proof): boolean => result === "passed" || result === "manual";

/** Ignores what a formatter or a tick changes: spacing, bullets, boxes, escapes and the marks of emphasis. */
const normalize = (text: string): string =>
  text
    .normalize("NFC")
    .replace(/(?<=^|\s)[*+-] (?:\[[ xX]\] )?/g, "- ")
    .replace(/\\(?=\p{P})/gu, "")
    .replaceAll("_", "*")
    .replace(/\s+/g, " ");

export const sameWords = (one: string, other: string): boolean => normalize(one) === normalize(other);

const LIST_ITEM = /^\s*(?:[-*+]|\d{1,9}[.)])\s/;

/** Each criterion with all its words: its own, and those of any list that is nested under it. */
export function criteriaInFull({ criteria, specFile }: LoadedIncrement): LoadedIncrement["criteria"] {
  const lines = criteria.length > 0 ? splitLines(specFile?.text ?? "") : [];
  const starts = new Set(criteria.map(({ line }) => line - 1));
  return criteria.map((criterion) => {
    const indent = lines[criterion.line - 1]?.search(/\S/) ?? 0;
    const nested: string[] = [];
    for (let at = criterion.line; lines[at]?.trim() && !starts.has(at); at++) {
      const line = lines[at] ?? "";
      const isItem = LIST_ITEM.test(line);
      if (line.search(/\S/) <= indent && (isItem || nested.length > 0)) break;
      // The lines before the first item are the criterion's own, wrapped.
      if (isItem || nested.length > 0) nested.push(line.trim());
    }
    return { ...criterion, text: oneLine([criterion.text, ...nested].join(" ")) };
  });
}

type Worded = Pick<EvidenceEntry, "id" | "text">;

/** Finds the entry of a criterion. A spec may use one ID twice, and then the words tell the entries apart. */
export function entryFinder<T extends Worded>(entries: T[]): (criterion: Worded) => T | undefined {
  const byKey = groupBy(entries, ({ id }) => idKey(id));
  return ({ id, text }) => {
    const candidates = byKey.get(idKey(id)) ?? [];
    return candidates.find((entry) => sameWords(entry.text, text)) ?? candidates[0];
  };
}

/** The entries with the tests of a new run in place of the old ones. Manual checks stay. */
export function entriesAfterRun(
  increment: LoadedIncrement,
  entries: EvidenceEntry[],
  testsOf: (increment: LoadedIncrement, criterion: string) => TestResult[],
): EvidenceEntry[] {
  const findOld = entryFinder(entries);
  return criteriaInFull(increment).map(({ id, text }) => ({
    id,
    text,
    tests: testsOf(increment, id),
    manual: findOld({ id, text })?.manual,
  }));
}

export function proofFrom(increment: LoadedIncrement, entries: EvidenceEntry[]): Proof[] {
  const findEntry = entryFinder(entries);
  return criteriaInFull(increment).map(({ id, text, line, met }) => {
    const entry = findEntry({ id, text });
    const tests = entry && sameWords(entry.text, text) ? entry.tests : [];
    const manual = entry?.manual && sameWords(entry.manual.text, text) ? entry.manual : undefined;
    const result = combineResults(tests, manual !== undefined);
    const proof: Proof = { id, text, line, met, result, tests, manual };
    if (!entry || isProven(proof) || result === "failed") return proof;
    const staleText = entry.tests.length > tests.length ? entry.text : entry.manual?.text;
    return { ...proof, staleText };
  });
}

/** The proof of each criterion. Undefined if the increment has no evidence that can be read. */
export async function loadProof(project: Project, increment: LoadedIncrement): Promise<Proof[] | undefined> {
  const { data } = await loadEvidence(project, increment);
  return data && proofFrom(increment, data.criteria);
}

/** The result for people, who also need to know that there was evidence and that it no longer counts. */
export const resultLabel = ({ result, staleText }: Proof): Result | "stale" =>
  staleText === undefined ? result : "stale";

/** The name of the first test that has the result of the whole. */
export const decidingTest = ({ result, tests }: { result: string; tests: TestResult[] }): string | undefined =>
  tests.find((test) => test.result === result)?.name;

/** What a result rests on, as plain text: the tests, each with its result if that differs, then the manual check. */
export function describeProof({
  result,
  tests,
  manual,
}: Pick<Proof, "tests" | "manual"> & { result: string }): string[] {
  const lines = tests.map((test) => (test.result === result ? test.name : `${test.name} (${test.result})`));
  return manual ? [...lines, `Checked by ${manual.author}: ${manual.note}`] : lines;
}

/** What `--json` says of a criterion. */
export const summarizeProof = ({ id, text, result, tests, manual, staleText }: Proof): object => ({
  id,
  text,
  result,
  tests: tests.map(({ name }) => name),
  manual: manual ? { author: manual.author, note: manual.note } : null,
  stale: staleText !== undefined,
});

/** A criterion's ID as a test must give it: `0007/AC-US1-01`. */
export const qualifiedId = (increment: Pick<LoadedIncrement, "id" | "slug" | "layout">, id: string): string =>
  `${numberOf(increment)}/${id}`;
