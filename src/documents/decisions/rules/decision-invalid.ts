import { collect, unique } from "../../../base/lib/collections.js";
import { formatFixOptions, shellQuote } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import {
  allDecisions,
  type DecisionRecord,
  isDecided,
  type LinkedDecision,
  linkRecords,
  loadRecord,
  recordsNaming,
} from "../decisions.js";
import { recordNameOf, resolvePointer } from "../names.js";
import { newCycles, subjectOf, successions } from "./cycles.js";
import { frozenText } from "./seal/text.js";

export const decisionInvalid: Rule = {
  name: "decision-invalid",
  concerns: (path, project) => recordNameOf(project, path) !== undefined,
  async judge(change) {
    if (!(await needsFullCheck(change))) return [];
    const [now, was] = await Promise.all([allDecisions(change.after), allDecisions(change.before)]);
    return [
      ...newlyAtFault(isOrphan, now, was).map(orphanBreach),
      ...newlyAtFault(lacksStatus, now, was).map(statusBreach),
      ...newCycles(now, was).map(cycleBreach),
    ];
  },
};

const isOrphan = (record: LinkedDecision): boolean =>
  record.status === "superseded" && !record.supersededBy.some((next) => next.path !== record.path && isDecided(next));

/** The other dialects let a record go without a status. */
const lacksStatus = ({ text, document }: DecisionRecord): boolean =>
  text.status === undefined && !document.oversized && (text.dialect === "swain" || text.dialect === "design-plugin");

/** The records that this change put at fault. A record is recognised by its number or, if it moved, by its text. */
function newlyAtFault(
  atFault: (record: LinkedDecision) => boolean,
  now: LinkedDecision[],
  earlier: LinkedDecision[],
): LinkedDecision[] {
  const known = earlier.filter(atFault);
  const present = new Set(now.map(({ path }) => path));
  const subjects = new Set(known.map(subjectOf));
  const texts = new Set(known.filter(({ path }) => !present.has(path)).map(frozenText));
  return now.filter((record) => atFault(record) && !subjects.has(subjectOf(record)) && !texts.has(frozenText(record)));
}

/** The records at some paths, and those that they supersede or are superseded by, directly or not. */
async function loadConnected(project: Project, paths: string[]): Promise<LinkedDecision[]> {
  const found = new Map<string, DecisionRecord>();
  for (let next = paths; next.length > 0; ) {
    const records = await collect(next, (path) => loadRecord(project, path));
    for (const record of records) found.set(record.path, record);
    const targets = records.flatMap((record) =>
      record.text.pointers
        .filter(({ kind }) => kind === "supersedes" || kind === "supersededBy")
        .map(({ target }) => ({ record, target })),
    );
    const names = await collect(targets, ({ record, target }) => resolvePointer(project, record, target));
    next = unique(names.map(({ path }) => path)).filter((path) => !found.has(path));
  }
  return linkRecords(project, [...found.values()]);
}

/** A quick test that clears most commits by reading a few records. The full check has to read them all. */
async function needsFullCheck({ before, after, paths }: Change): Promise<boolean> {
  const changed = new Set(paths);
  const now = await loadConnected(after, paths);
  const was = await loadConnected(before, unique([...paths, ...now.map(({ path }) => path)]));
  if (now.some((record) => changed.has(record.path) && (isOrphan(record) || lacksStatus(record)))) return true;

  const decided = new Set(now.filter(isDecided).map(subjectOf));
  if (was.some((record) => changed.has(record.path) && isDecided(record) && !decided.has(subjectOf(record))))
    return true;

  const old = successions(was);
  const fresh = successions(now);
  if ([...old.keys()].some((key) => !fresh.has(key))) return true;
  // A record at the end of a chain cannot close a cycle. Any other new succession might.
  const existed = new Set(was.map(subjectOf));
  const replaced = new Set(now.filter(({ supersededBy }) => supersededBy.length > 0).map(subjectOf));
  const newer = unique([...fresh].flatMap(([key, [record]]) => (old.has(key) ? [] : record)));
  if (newer.some((record) => replaced.has(subjectOf(record)))) return true;
  const [known, ...more] = newer.filter((record) => existed.has(subjectOf(record)));
  return known !== undefined && (more.length > 0 || (await hasSuccessor(after, known)));
}

/** Whether any record says that it supersedes one. */
async function hasSuccessor(project: Project, record: DecisionRecord): Promise<boolean> {
  for (const other of await recordsNaming(project, record)) {
    for (const { kind, target } of other.text.pointers) {
      if (kind === "supersedes" && (await resolvePointer(project, other, target))?.path === record.path) return true;
    }
  }
  return false;
}

function orphanBreach(record: LinkedDecision): RuleFinding {
  const next = record.supersededBy.find(({ path }) => path !== record.path);
  const named = record.text.pointers.find(({ kind }) => kind === "supersededBy");
  const missing = named && !next ? `its successor ${named.target} is not there` : "no record supersedes it";
  const fix =
    next?.status === "proposed"
      ? formatFixOptions(["Decide the successor", `sw adr accept ${shellQuote(next.id)}`])
      : `Restore its successor if it had one. If not, restore its status, then:\n${formatFixOptions(
          ["Replace it", `sw adr supersede ${shellQuote(record.id)} "TITLE"`],
          ["Retire it without a successor", `sw adr deprecate ${shellQuote(record.id)}`],
        )}`;
  return {
    subject: `${subjectOf(record)} has no successor`,
    message: `${record.id} is superseded, but ${next ? `its successor ${next.id} is ${next.status}` : missing}.`,
    path: record.path,
    line: (record.text.statusAt?.at ?? 0) + 1,
    fix,
  };
}

const statusBreach = (record: DecisionRecord): RuleFinding => ({
  subject: `${subjectOf(record)} has no status`,
  message: `${record.id} has no status, which its format requires.`,
  path: record.path,
  line: 1,
  fix: `Add to its front matter:  status: ${record.text.dialect === "swain" ? "Proposed" : "proposed"}`,
});

function cycleBreach(cycle: [DecisionRecord, ...DecisionRecord[]]): RuleFinding {
  const [first] = cycle;
  const ids = [...cycle, first].map(({ id }) => id);
  const chain = ids.length > 8 ? [...ids.slice(0, 6), "…", first.id] : ids;
  const pointing = cycle.find(({ text }) => text.pointers.some(({ kind }) => kind === "supersedes")) ?? first;
  const pointer = pointing.text.pointers.find(({ kind }) => kind === "supersedes" || kind === "supersededBy");
  return {
    subject: `cycle of ${cycle.map(subjectOf).sort().join(", ")}`,
    message:
      cycle.length === 1
        ? `${first.id} supersedes itself.`
        : `These records supersede each other in a circle: ${chain.join(" → ")}.`,
    path: pointing.path,
    line: (pointer?.at ?? 0) + 1,
    fix: "Remove the pointer that closes the circle. To return to an earlier decision, state it again in a new record.",
  };
}
