import { cached, unique } from "../../base/lib/collections.js";
import { readDocument } from "../../base/project/documents.js";
import type { Project } from "../../base/project/project.js";
import { blocks, list, section, table, text } from "../../base/text/markdown/write.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import { holdsTests, KINDS, LEVELS, type Level, levelOfTest, percentages } from "./levels.js";
import { detectStack, type StackKind } from "./stack.js";
import { testsAmong } from "./untested.js";

export interface ExistingTests {
  levels: Map<string, Level>;
  /** The files that name each criterion of the increment, by `idKey`. */
  naming: Map<string, string[]>;
  /** For a criterion, a file that names it without saying of which increment. */
  ambiguous: Map<string, string>;
}

export async function existingTests(
  project: Project,
  increment: LoadedIncrement,
  paths: string[],
): Promise<ExistingTests> {
  const found: ExistingTests = { levels: new Map(), naming: new Map(), ambiguous: new Map() };
  for (const [path, named] of await testsAmong(project, paths.toSorted())) {
    const source = (await readDocument(project.files, path))?.text ?? "";
    if (holdsTests(path, source)) found.levels.set(path, levelOfTest(path, source));
    const keys = named.criteria.filter((each) => each.increment.path === increment.path).map(({ key }) => key);
    for (const key of unique(keys)) cached(found.naming, key, () => []).push(path);
    for (const key of named.ambiguous) found.ambiguous.set(key, path);
  }
  return found;
}

export const testsNaming = ({ naming }: ExistingTests, criteria: string[]): string[] =>
  unique(criteria.flatMap((id) => naming.get(idKey(id)) ?? []));

export interface Share {
  level: Level;
  files: number;
  percent: number;
  suggested: number;
}

export function mixOf({ levels }: Pick<ExistingTests, "levels">, kind: StackKind): Share[] {
  const counts = LEVELS.map((level) => [...levels.values()].filter((each) => each === level).length);
  const today = percentages(counts);
  return LEVELS.map((level, at) => ({
    level,
    files: counts[at] ?? 0,
    percent: today[at] ?? 0,
    suggested: KINDS[kind].mix[at] ?? 0,
  }));
}

export interface TestCase {
  id: string;
  criteria: string[];
  level: string | null;
  priority: string | null;
  tests: string[];
  /** None of its criteria is in the spec any more. */
  obsolete: boolean;
}

export interface TestPlan {
  stack: { kind: StackKind; source: "detected" | "chosen" | "assumed"; names: string[] };
  cases: TestCase[];
  /** The criteria that no test names. */
  gaps: string[];
  mix: Share[];
}

export async function stackOf(project: Project, chosen: string | undefined): Promise<TestPlan["stack"]> {
  const { kind, names } = await detectStack(project.files);
  if (chosen && Object.hasOwn(KINDS, chosen)) return { kind: chosen as StackKind, source: "chosen", names };
  return { kind: kind ?? "backend", source: kind ? "detected" : "assumed", names };
}

const MOST_FILES = 10;

/** A path is code, unless it has something that would end the span or pass for one of our comments. */
const pathText = (path: string): string =>
  /[`<\p{C}\u2028\u2029]/u.test(path) ? text(path.replaceAll("`", "'").replaceAll("<", "‹")) : `\`${path}\``;

export function foundText({ tests, obsolete }: Pick<TestCase, "tests" | "obsolete">): string {
  if (obsolete) return "obsolete, its criterion is no longer in the spec";
  const more = tests.length > MOST_FILES ? ` and ${tests.length - MOST_FILES} more` : "";
  return tests.slice(0, MOST_FILES).map(pathText).join(", ") + more || "no test yet";
}

const STACK_SOURCES = {
  detected: "",
  chosen: ", chosen with --kind",
  assumed: ", assumed because no manifest was found",
};

export const stackText = ({ kind, source, names }: TestPlan["stack"]): string =>
  `${KINDS[kind].label}${STACK_SOURCES[source]}${names.length > 0 ? ` (${names.join(", ")})` : ""}`;

export const MIX_HEAD = ["Level", "Test files", "Today", "Suggested"];

export const mixRows = (mix: Share[]): string[][] =>
  mix.map(({ level, files, percent, suggested }) => [level, `${files}`, `${percent}%`, `${suggested}%`]);

export function summaryText({ stack, cases, gaps, mix }: TestPlan): string {
  const items = [
    ...gaps.map((id) => `No test names ${id}.`),
    ...mix
      .filter(({ files, suggested }) => files === 0 && suggested > 0)
      .map(({ level }) => `There are no ${level} tests.`),
    ...cases.filter(({ obsolete }) => obsolete).map(({ id }) => `The criterion of ${id} is no longer in the spec.`),
  ];
  return blocks(
    section(2, "Mix", `Stack: ${stackText(stack)}.`, table(MIX_HEAD, mixRows(mix))),
    section(2, "Gaps", list(items) || "None."),
  );
}
