import { cached, collect, unique } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Decision } from "../../base/lib/types.js";
import { type Document, toDocument, unreadable } from "../../base/project/documents.js";
import { lookUp } from "../../base/project/ids.js";
import { once, type Project } from "../../base/project/project.js";
import { nameOf } from "../../base/snapshot/snapshot.js";
import { listField } from "../../base/text/front-matter.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { decode } from "../../base/text/text.js";
import { type RecordName, recordNameOf, recordNames, resolvePointer } from "./names.js";
import { type DecisionStatus, type DecisionText, readDecision } from "./read/decision.js";
import { MARKDOWN, readDecisionName } from "./read/file-name.js";

export interface DecisionRecord extends RecordName {
  document: Document;
  outline: Outline;
  text: DecisionText;
  title: string;
  status: DecisionStatus;
  date: string | null;
  /** Whether committing it as it is seals it. */
  sealed: boolean;
  covers: string[];
  problems: Finding[];
}

/** A record with its relations, whichever of the two records states each. A successor may still be a proposal. */
export interface LinkedDecision extends DecisionRecord {
  supersedes: DecisionRecord[];
  supersededBy: DecisionRecord[];
  amends: DecisionRecord[];
  amendedBy: DecisionRecord[];
}

/** Undefined for a file with no number, no date in its name and no status: that is a note, not a record. */
export function toRecord({ config }: Project, name: RecordName, bytes: Buffer): DecisionRecord | undefined {
  const { seal } = config.decisions;
  const readings = parsed.get(bytes) ?? new Map();
  parsed.set(bytes, readings);
  return cached(readings, [name.path, name.folder, seal].join("\0"), () =>
    parseRecord(name, bytes, seal === "committed"),
  );
}

/** Commits that share a record give the same buffer for it, so a history parses each version once. */
const parsed = new WeakMap<Buffer, Map<string, DecisionRecord | undefined>>();

function parseRecord(name: RecordName, bytes: Buffer, sealsProposals: boolean): DecisionRecord | undefined {
  const document = toDocument(name.path, bytes);
  const doc = outline(document.text);
  const text = readDecision(doc, name.path);
  const { dated, slug } = readDecisionName(nameOf(name.path));
  if (name.number === undefined && !dated && text.status === undefined) return undefined;
  const status = text.status ?? (text.dialect === "log4brains" && !document.oversized ? "accepted" : "unknown");
  return {
    ...name,
    document,
    outline: doc,
    text,
    title: text.title ?? (slug.replace(/[-_]+/g, " ") || name.id),
    status,
    date: text.date ?? null,
    sealed: status !== "proposed" || sealsProposals,
    covers: listField(text.fields.covers),
    problems: [...document.problems, ...text.problems.map((problem) => unreadable(name.path, problem))],
  };
}

export const loadRecord = once(
  async (project, path: string): Promise<DecisionRecord | undefined> => {
    const name = recordNameOf(project, path);
    const bytes = name && (await project.files.read(path));
    return name && bytes && toRecord(project, name, bytes);
  },
  (path) => path,
);

/** The records whose text could point to one. They are all read, but only these few are parsed. */
export async function recordsNaming(project: Project, { key }: RecordName): Promise<DecisionRecord[]> {
  const word = /^\d+/.exec(key)?.[0] ?? key;
  return collect(await recordNames(project), async (name) => {
    const bytes = await project.files.read(name.path);
    const text = bytes ? decode(bytes).text : "";
    // An escape can spell the word in another way.
    return bytes && (text.includes(word) || /%[\da-f]{2}|\\/i.test(text)) ? toRecord(project, name, bytes) : undefined;
  });
}

const REVERSE = {
  supersedes: "supersededBy",
  supersededBy: "supersedes",
  amends: "amendedBy",
  amendedBy: "amends",
} as const;

/** Joins the given records by their pointers. A pointer to any other record is left out. */
export async function linkRecords(project: Project, records: DecisionRecord[]): Promise<LinkedDecision[]> {
  const linked = records.map(
    (record): LinkedDecision => ({ ...record, supersedes: [], supersededBy: [], amends: [], amendedBy: [] }),
  );
  const byPath = new Map(linked.map((record) => [record.path, record]));
  for (const record of linked) {
    for (const { kind, target } of record.text.pointers) {
      if (kind === "other") continue;
      const other = byPath.get((await resolvePointer(project, record, target))?.path ?? "");
      if (!other) continue;
      record[kind].push(other);
      other[REVERSE[kind]].push(record);
    }
  }
  for (const record of linked) for (const kind of Object.values(REVERSE)) record[kind] = unique(record[kind]);
  return linked;
}

/** By folder, then by number. */
export const allDecisions = once(async (project): Promise<LinkedDecision[]> => {
  const records = await collect(await recordNames(project), ({ path }) => loadRecord(project, path));
  return linkRecords(project, records);
});

/** Whether it was ever adopted, and so can take another's place. Many records never state a status, and count. */
export const isDecided = ({ status }: DecisionRecord): boolean => status !== "proposed" && status !== "rejected";

/** Accepted, or without any status as MADR allows, and not replaced. */
export const inForce = (decision: LinkedDecision): boolean =>
  (decision.status === "accepted" || decision.text.status === undefined) && !decision.supersededBy.some(isDecided);

export function summarizeDecision(decision: LinkedDecision): Decision {
  const { id, path, title, date, status, sealed } = decision;
  const supersedes = decision.supersedes.map((each) => each.id);
  // A proposal to replace a record has not replaced it yet.
  const successors = decision.supersededBy.filter((each) => status === "superseded" || isDecided(each));
  return { id, path, title, date, status, sealed, supersedes, supersededBy: successors.map((each) => each.id) };
}

/** Finds a record by its number, ID, file name, path or slug. */
export async function findDecision(project: Project, typed: string): Promise<LinkedDecision> {
  const among = await allDecisions(project);
  const wanted = typed
    .trim()
    .replaceAll("\\", "/")
    .replace(/^(?:\.\.?\/)+/, "")
    .replace(MARKDOWN, "")
    .toLowerCase();
  const { key, slug } = readDecisionName(wanted);
  const stemOf = ({ path }: RecordName): string => path.replace(MARKDOWN, "").toLowerCase();
  const ids = new Map<string, number>();
  for (const { id } of among) ids.set(id, (ids.get(id) ?? 0) + 1);
  return lookUp({
    kind: "decision",
    typed,
    among,
    tests: [
      (each) => stemOf(each) === wanted,
      (each) => slug === "" && each.key === key,
      (each) => stemOf(each).endsWith(`/${wanted}`),
      (each) => wanted !== "" && readDecisionName(nameOf(stemOf(each))).slug === wanted,
      (each) =>
        each.number === undefined && /^\d{4}-?\d\d-?\d\d/.test(wanted) && each.key.toLowerCase().startsWith(wanted),
    ],
    nameOf: ({ id, path }) => (ids.get(id) === 1 ? id : path),
    listWith: "sw adr list",
  });
}
