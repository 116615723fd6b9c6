// SpecWeave 2 and 3 keep the state of tasks in ledger.jsonl: one event a line, only ever appended.

import { compareText, isRecord } from "../../base/lib/collections.js";
import { plural } from "../../base/lib/findings.js";
import { parseJson } from "../../base/text/json.js";
import type { ParseProblem } from "../../base/text/markdown/outline.js";
import { splitLines } from "../../base/text/text.js";
import type { Task } from "./tasks/tasks.js";

export const LEDGER = "ledger.jsonl";

/** The keys are SpecWeave's: the subject, the event, who, and when. */
export interface LedgerEvent {
  t: string;
  e: string;
  by: string;
  at: string;
  note?: unknown;
  evidence?: unknown;
}

/** The last event that counted for a task decides its state. */
export interface TaskState {
  state: "open" | "claimed" | "blocked" | "done" | "skipped";
  by: string;
  at: string;
}

export interface Ledger {
  /** By the ID as written: `T-01` and `T-001` are different tasks. */
  tasks: Map<string, TaskState>;
  /** The criteria that may close without being met. */
  acceptedSkips: Set<string>;
  /** For how long a claim keeps others from changing a task. */
  leaseHours: number;
  problems: ParseProblem[];
}

const OUTCOMES = new Map<string, TaskState["state"]>([
  ["claim", "claimed"],
  ["done", "done"],
  ["release", "open"],
  ["block", "blocked"],
  ["skip", "skipped"],
]);
const OTHER_EVENTS = ["note", "session", "handoff", "pickup", "wait", "accept-skip"];
const HOUR = 3_600_000;

const hasText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";

function isEvent(value: unknown): value is LedgerEvent {
  if (!isRecord(value) || ![value.t, value.e, value.by, value.at].every(hasText)) return false;
  const isKnown = OUTCOMES.has(String(value.e)) || OTHER_EVENTS.includes(String(value.e));
  return isKnown && !Number.isNaN(Date.parse(String(value.at)));
}

export function readLedger(text: string, leaseHours: number): Ledger {
  const events: LedgerEvent[] = [];
  const unread: number[] = [];
  for (const [at, line] of splitLines(text).entries()) {
    if (line.trim() === "") continue;
    // A union merge can leave a byte-order mark in the middle, which trim() removes.
    const { value } = parseJson(line.trim());
    if (isEvent(value)) events.push(value);
    else unread.push(at + 1);
  }
  // Merges put lines in any order, so the time decides.
  events.sort((a, b) => Date.parse(a.at) - Date.parse(b.at) || compareText(a.by, b.by));

  const tasks = new Map<string, TaskState>();
  for (const event of events) {
    const state = OUTCOMES.get(event.e);
    if (state && counts(event, tasks.get(event.t), leaseHours))
      tasks.set(event.t, { state, by: event.by, at: event.at });
  }
  const acceptedSkips = new Set(events.filter(({ e }) => e === "accept-skip").map(({ t }) => t));
  return { tasks, acceptedSkips, leaseHours, problems: unread.length > 0 ? [unreadLines(unread)] : [] };
}

/** A task of which the ledger says nothing keeps the status of its box or field. */
export const withLedger = (tasks: Task[], ledger: Pick<Ledger, "tasks">): Task[] =>
  tasks.map((task) => {
    const { state } = ledger.tasks.get(task.id) ?? {};
    if (state === undefined) return task;
    const status = state === "done" || state === "skipped" ? state : "open";
    return { ...task, status, underWay: state === "claimed" };
  });

const unreadLines = (lines: number[]): ParseProblem => ({
  line: lines[0],
  message: `${plural(lines.length, "line")} of the ledger cannot be read as an event, and so changed no task.`,
  fix: 'An event is one line of JSON:  {"t":"T-01","e":"done","by":"NAME","at":"TIME","evidence":"TEXT"}',
});

export const isTaken = (task: TaskState | undefined): task is TaskState & { state: "claimed" | "blocked" } =>
  task?.state === "claimed" || task?.state === "blocked";

function counts(event: LedgerEvent, task: TaskState | undefined, leaseHours: number): boolean {
  if (event.e === "release") return isTaken(task) && task.by === event.by;
  const isHeld =
    isTaken(task) && task.by !== event.by && Date.parse(event.at) - Date.parse(task.at) <= leaseHours * HOUR;
  if (isHeld || task?.state === "skipped") return false;
  if (event.e === "done") return hasText(event.evidence);
  if (task?.state === "done") return false;
  return event.e !== "skip" || hasText(event.note);
}
