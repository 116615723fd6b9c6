import { collect, compareText, unique } from "../../../base/lib/collections.js";
import { formatFixOptions } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { Rule, RuleFinding } from "../../../base/project/rule.js";
import { allDecisions, type DecisionRecord, linkRecords, loadRecord, recordsNaming } from "../decisions.js";
import { recordNameOf, resolvePointer } from "../names.js";
import type { Pointer } from "../read/values.js";
import { mayApply, standingOf } from "../standing.js";
import { subjectOf } from "./cycles.js";
import { handleIn } from "./seal/format.js";

async function pointsTo(project: Project, from: DecisionRecord, to: DecisionRecord): Promise<boolean> {
  const targets = await collect(from.text.pointers, ({ target }) => resolvePointer(project, from, target));
  return targets.some(({ path }) => path === to.path);
}

/** Each record in force that supersedes the same one as the next such record, where neither points to the other. */
async function findRivals(project: Project): Promise<RuleFinding[]> {
  const all = await allDecisions(project);
  const current = new Set(all.filter(mayApply).map(({ path }) => path));
  const found: RuleFinding[] = [];
  for (const old of all) {
    const successors = standingOf(old)
      .supersededBy.filter(({ path }) => current.has(path))
      .sort((a, b) => compareText(a.path, b.path));
    for (const [at, later] of successors.entries()) {
      for (const earlier of successors.slice(Math.max(0, at - MOST_COMPARED), at)) {
        if ((await pointsTo(project, later, earlier)) || (await pointsTo(project, earlier, later))) continue;
        // Two branches may have given them one number.
        const [one, other] = [earlier, later].map(({ id, path }) => (earlier.id === later.id ? path : id));
        found.push({
          subject: `${subjectOf(earlier)} and ${subjectOf(later)}`,
          path: later.path,
          message: `${one} and ${other} both supersede ${old.id}, both are in force, and neither points to the other.`,
          fix: formatFixOptions(
            ["If one of them is to go", `sw adr deprecate ${await handleIn(project, later)}`],
            ["If both hold", `add a line such as "Related to ${one}" beside the status of ${other}`],
          ),
        });
      }
    }
  }
  return found;
}

/** Keeps the work linear where very many records supersede one. */
const MOST_COMPARED = 5;

/** With more changed records than this, reading all is as quick as looking around each. */
const MOST_LOOKED_AROUND = 10;

const isSuccession = ({ kind }: Pointer): boolean => kind === "supersedes" || kind === "supersededBy";

const pointersOf = (record: DecisionRecord | undefined): string =>
  JSON.stringify(record?.text.pointers.map(({ kind, target }) => [kind, target]));

/** Only a record with a succession can make rivals, by a change of its pointers or by coming into force. */
async function mayAddRival(before: Project, now: DecisionRecord): Promise<boolean> {
  if (!now.text.pointers.some(isSuccession)) return false;
  const was = await loadRecord(before, now.path);
  return pointersOf(was) !== pointersOf(now) || (was?.status !== now.status && now.status !== "deprecated");
}

async function withSuccessions(project: Project, records: DecisionRecord[]): Promise<DecisionRecord[]> {
  const targets = await collect(records, (record) =>
    collect(record.text.pointers.filter(isSuccession), ({ target }) => resolvePointer(project, record, target)),
  );
  return unique([...records, ...(await collect(targets.flat(), ({ path }) => loadRecord(project, path)))]);
}

/** Whether one of these records, or one that it supersedes, has several successors. It parses only their neighbours. */
async function hasSeveralSuccessors(project: Project, changed: DecisionRecord[]): Promise<boolean> {
  const near = await withSuccessions(project, changed);
  const naming = await collect(near, (record) => recordsNaming(project, record));
  const byPath = new Map(
    [...(await withSuccessions(project, near)), ...naming.flat()].map((each) => [each.path, each]),
  );
  const linked = await linkRecords(project, [...byPath.values()]);
  return linked.some(({ supersededBy }) => unique(supersededBy).length > 1);
}

export const rivalSuccessors: Rule = {
  name: "rival-successors",
  hint: true,
  concerns: (path, project) => recordNameOf(project, path) !== undefined,
  async judge({ before, after, paths }) {
    const changed = await collect(paths, async (path) => {
      const record = await loadRecord(after, path);
      return record && (await mayAddRival(before, record)) ? record : undefined;
    });
    if (changed.length <= MOST_LOOKED_AROUND && !(await hasSeveralSuccessors(after, changed))) return [];
    const rivals = await findRivals(after);
    const known = new Set(rivals.length > 0 ? (await findRivals(before)).map(({ subject }) => subject) : []);
    return rivals.filter(({ subject }) => !known.has(subject));
  },
};
