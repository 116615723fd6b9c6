import { cached, collect, unique } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Config } from "../../base/project/config/config.js";
import { narrowByContext } from "../../base/project/disambiguate.js";
import { type Document, toDocument, unreadable } from "../../base/project/documents.js";
import { lookUp } from "../../base/project/ids.js";
import { once, type Project } from "../../base/project/project.js";
import { parentOf } from "../../base/snapshot/snapshot.js";
import type { Outline } from "../../base/text/markdown/outline.js";
import { decode } from "../../base/text/text.js";
import { hasOwnFolder, pointerTargets, type RecordName, recordNameOf, recordNames } from "./names.js";
import { type DecisionText, outlineRecord, readDecision } from "./read/decision.js";
import { readDecisionName } from "./read/file-name.js";
import { type Markup, markupOf, RECORD_EXTENSION } from "./read/markup.js";
import type { DecisionStatus } from "./read/status.js";
import type { Pointer } from "./read/values.js";
import { isRecordText } from "./recognize.js";

export interface DecisionRecord extends RecordName {
  document: Document;
  markup: Markup;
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

/** Whichever of the two records states each. A successor may be a proposal, or rejected: see `standingOf`. */
interface Relations {
  supersedes: LinkedDecision[];
  supersededBy: LinkedDecision[];
  amends: LinkedDecision[];
  amendedBy: LinkedDecision[];
}

/** A record with its relations. Where a pointer is ambiguous, these take the likeliest record, so that no rule objects. */
export interface LinkedDecision extends DecisionRecord, Relations {
  /** The same relations without those guesses. */
  certain: Relations;
  /** Its pointers that can mean several records. */
  ambiguous: Pointer[];
}

/** Undefined for a note or another page that lies among the records. */
export function toRecord({ config }: Project, name: RecordName, bytes: Buffer): DecisionRecord | undefined {
  const { seal, statuses, series } = config.decisions;
  const readings = cached(parsed, bytes, () => new Map());
  return cached(readings, JSON.stringify([name.path, name.folder, seal, statuses, series]), () =>
    parseRecord(config, name, bytes),
  );
}

/** Commits that share a record give the same buffer for it, so a history parses each version once. */
const parsed = new WeakMap<Buffer, Map<string, DecisionRecord | undefined>>();

function parseRecord(config: Config, name: RecordName, bytes: Buffer): DecisionRecord | undefined {
  const document = toDocument(name.path, bytes);
  const doc = outlineRecord(document.text, name.path, config.decisions.statuses);
  const text = readDecision(doc, name.path);
  if (!isRecordText(config, name, text)) return undefined;
  const { slug } = readDecisionName(name.path);
  const status = text.status ?? (text.dialect === "log4brains" && !document.oversized ? "accepted" : "unknown");
  return {
    ...name,
    document,
    markup: markupOf(name.path),
    outline: doc,
    text,
    title: text.title ?? (slug.replace(/[-_]+/g, " ") || name.id),
    status,
    date: text.date ?? null,
    sealed: status !== "proposed" || config.decisions.seal === "committed",
    covers: text.covers,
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

/** By series, then by number, without their relations. */
export const loadRecords = async (project: Project): Promise<DecisionRecord[]> =>
  collect(await recordNames(project), ({ path }) => loadRecord(project, path));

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

const isRelation = (kind: Pointer["kind"]): kind is keyof Relations => kind in REVERSE;

const noRelations = (): Relations => ({ supersedes: [], supersededBy: [], amends: [], amendedBy: [] });

/** Of the records that share a number, those that a pointer can mean: by its line, or else by a pointer back. */
async function narrowTargets(
  project: Project,
  from: DecisionRecord,
  { kind, at }: Pointer & { kind: keyof Relations },
  candidates: LinkedDecision[],
): Promise<LinkedDecision[]> {
  const named = narrowByContext(candidates, from.outline.lines[at] ?? "");
  if (named.length < 2) return named;
  const pointingBack = await collect(named, async (other) => {
    const pointers = other.text.pointers.filter((pointer) => pointer.kind === REVERSE[kind]);
    const targets = await collect(pointers, ({ target }) => pointerTargets(project, other, target));
    return targets.flat().some(({ path }) => path === from.path) ? other : undefined;
  });
  return pointingBack.length > 0 ? pointingBack : named;
}

/** Joins the given records by their pointers. A pointer to any other record is left out. */
export async function linkRecords(project: Project, records: DecisionRecord[]): Promise<LinkedDecision[]> {
  const linked = records.map(
    (record): LinkedDecision => ({ ...record, ...noRelations(), certain: noRelations(), ambiguous: [] }),
  );
  const byPath = new Map(linked.map((record) => [record.path, record]));
  for (const record of linked) {
    for (const pointer of record.text.pointers) {
      const { kind, target } = pointer;
      if (!isRelation(kind)) continue;
      const candidates = (await pointerTargets(project, record, target)).flatMap(({ path }) => byPath.get(path) ?? []);
      const [other, rival] = await narrowTargets(project, record, { ...pointer, kind }, candidates);
      if (!other) continue;
      record[kind].push(other);
      other[REVERSE[kind]].push(record);
      if (rival) {
        record.ambiguous.push(pointer);
      } else {
        record.certain[kind].push(other);
        other.certain[REVERSE[kind]].push(record);
      }
    }
  }
  for (const relations of linked.flatMap((record) => [record, record.certain])) {
    for (const kind of Object.values(REVERSE)) relations[kind] = unique(relations[kind]);
  }
  return linked;
}

/** By folder, then by number. */
export const allDecisions = once(async (project): Promise<LinkedDecision[]> => {
  const records = await loadRecords(project);
  return linkRecords(project, records);
});

/** Whether it was ever adopted, and so can take another's place. Many records never state a status, and count. */
export const isDecided = ({ status }: DecisionRecord): boolean => status !== "proposed" && status !== "rejected";

const withoutPadding = (id: string): string => id.toLowerCase().replace(/(?<!\d)0+(?=\d)/g, "");

/** Finds a record by its number, ID, file name, path or slug. */
export async function findDecision(project: Project, typed: string): Promise<LinkedDecision> {
  const among = await allDecisions(project);
  const wanted = typed
    .trim()
    .replaceAll("\\", "/")
    .replace(/^(?:\.\.?\/)+/, "")
    .replace(RECORD_EXTENSION, "")
    .replace(/\/$/, "")
    .toLowerCase();
  const { key, slug } = readDecisionName(wanted);
  const stemOf = ({ path }: RecordName): string => path.replace(RECORD_EXTENSION, "").toLowerCase();
  const ids = new Map<string, number>();
  for (const { id } of among) ids.set(id, (ids.get(id) ?? 0) + 1);
  return lookUp({
    kind: "decision",
    typed,
    among,
    tests: [
      (each) => stemOf(each) === wanted,
      (each) => !/^\d+$/.test(wanted) && withoutPadding(each.id) === withoutPadding(wanted),
      (each) => slug === "" && each.key === key && !wanted.includes("/"),
      (each) => slug === "" && each.key.startsWith(`${key}:`) && !wanted.includes("/"),
      (each) => `/${parentOf(stemOf(each))}`.endsWith(`/${wanted}`) && hasOwnFolder(each.path),
      (each) => stemOf(each).endsWith(`/${wanted}`),
      (each) => wanted !== "" && readDecisionName(each.path).slug.toLowerCase() === wanted,
      (each) =>
        each.number === undefined && /^\d{4}-?\d\d-?\d\d/.test(wanted) && each.key.toLowerCase().startsWith(wanted),
    ],
    nameOf: ({ id, path }) => (ids.get(id) === 1 ? id : path),
    listWith: "sw adr list",
  });
}
