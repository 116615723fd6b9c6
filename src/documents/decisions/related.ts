// Reading a few records with their true standing. Parsing all of 500 takes most of the time of `sw diff`.
import { cached, collect } from "../../base/lib/collections.js";
import { firstCovered } from "../../base/project/covers.js";
import { once, type Project } from "../../base/project/project.js";
import { listField, readFrontMatter } from "../../base/text/front-matter.js";
import { outline } from "../../base/text/markdown/outline.js";
import { decode } from "../../base/text/text.js";
import { allDecisions, type DecisionRecord, type LinkedDecision, linkRecords, loadRecord } from "./decisions.js";
import { pointerTargets, type RecordName, recordNames } from "./names.js";

const readTexts = once(async (project) =>
  collect(await recordNames(project), async (name) => {
    const bytes = await project.files.read(name.path);
    return bytes && { name, text: decode(bytes).text };
  }),
);

/** The numbers that could be a record's. An escape can spell one in another way, and is then undone. */
const numbersIn = (text: string): Set<number> =>
  new Set(
    text
      .replace(/%3(\d)/g, "$1")
      .replace(/%[\da-f]{2}|(?<![\w-])\d{4}-\d\d-\d\d(?![\w-])/gi, " ")
      .match(/\d+/g)
      ?.map(Number),
  );

const recordsByNumberNamed = once(async (project) => {
  const byNumber = new Map<number, RecordName[]>();
  for (const { name, text } of await readTexts(project)) {
    for (const number of numbersIn(text)) cached(byNumber, number, () => []).push(name);
  }
  return byNumber;
});

/** The records that one supersedes or amends, or says that it is superseded or amended by. */
async function targetsOf(project: Project, record: DecisionRecord): Promise<string[]> {
  const pointers = record.text.pointers.filter(({ kind }) => kind !== "other");
  const targets = await collect(pointers, ({ target }) => pointerTargets(project, record, target));
  return targets.flat().map(({ path }) => path);
}

async function recordsPointingTo(project: Project, { path, number }: RecordName): Promise<string[]> {
  const candidates =
    number === undefined ? await recordNames(project) : ((await recordsByNumberNamed(project)).get(number) ?? []);
  return collect(candidates, async (candidate) => {
    const record = await loadRecord(project, candidate.path);
    return record && (await targetsOf(project, record)).includes(path) ? record.path : undefined;
  });
}

/** Beyond this many, following each record's pointers costs more than parsing all. */
const MOST_FOLLOWED = 40;

/** The records at these paths and all that pointers join to them, linked as `allDecisions` would. It may give more. */
export async function decisionsRelatedTo(project: Project, paths: string[]): Promise<LinkedDecision[]> {
  const found = new Set(paths);
  for (const path of found) {
    if (found.size > MOST_FOLLOWED) return allDecisions(project);
    const record = await loadRecord(project, path);
    if (!record) continue;
    for (const other of await targetsOf(project, record)) found.add(other);
    for (const other of await recordsPointingTo(project, record)) found.add(other);
  }
  const names = (await recordNames(project)).filter(({ path }) => found.has(path));
  return linkRecords(project, await collect(names, ({ path }) => loadRecord(project, path)));
}

const STATES_COVERS = /covers\W{0,4}[:=|]/i;
const FRONT_MATTER = /^---\r?\n.*?\n---/s;

/** The paths of the records whose own `covers` may match one of the sorted paths. */
export async function recordsCovering(project: Project, sorted: string[]): Promise<string[]> {
  const mayCover = (text: string): boolean => {
    const head = FRONT_MATTER.exec(text)?.[0] ?? "";
    if (!STATES_COVERS.test(head)) return STATES_COVERS.test(text);
    const { fields, problems } = readFrontMatter(outline(head));
    return problems.length > 0 || firstCovered(listField(fields.covers), sorted) !== undefined;
  };
  return (await readTexts(project)).filter(({ text }) => mayCover(text)).map(({ name }) => name.path);
}
