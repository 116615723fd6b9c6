import { isRecord } from "../../../base/lib/collections.js";
import { error, type Finding } from "../../../base/lib/findings.js";
import { readDocument, rewrite } from "../../../base/project/documents.js";
import { once, type Project } from "../../../base/project/project.js";
import { create, type Edit, remove } from "../../../base/snapshot/edits.js";
import { parseJson } from "../../../base/text/json.js";
import { jsonText } from "../../../base/text/json-edit.js";
import { splitLines } from "../../../base/text/text.js";
import type { Basis } from "../fold/targets.js";

// An increment's deltas.json. A delta says what a requirement is to become, but not what it was. This file adds the
// text that the author saw and the text that was folded, so that a fold can tell its own changes from other people's.

const recordPath = (folder: string): string => `${folder}/deltas.json`;

/** The bases of each capability. */
export type DeltaRecord = Map<string, Basis[]>;

interface Row {
  capability: string;
  seen?: string;
  folded?: string;
}

const isRow = (value: unknown): value is Row =>
  isRecord(value) &&
  typeof value.capability === "string" &&
  [value.seen, value.folded].every((text) => text === undefined || typeof text === "string");

function linesOf(text: string | undefined): string[] | undefined {
  if (text === undefined) return undefined;
  return text === "" ? [] : splitLines(text);
}

export const readRecord = once(
  async (project: Project, folder: string): Promise<{ record: DeltaRecord; problem?: Finding }> => {
    const record: DeltaRecord = new Map();
    const file = await readDocument(project.files, recordPath(folder));
    if (!file) return { record };
    const { value, problem } = parseJson(file.text);
    const rows = isRecord(value) ? value.requirements : undefined;
    if (!Array.isArray(rows) || !rows.every(isRow)) {
      const reason = problem?.message ?? 'It needs "requirements", a list of { capability, seen, folded }.';
      const fix = "Restore it from git. If you delete it instead, read the result first:  sw done --dry-run";
      const message = `Without this file a fold could erase other people's changes. ${reason}`;
      return { record, problem: error("delta-conflict", message, { path: file.path, line: problem?.line ?? 1, fix }) };
    }
    for (const { capability, seen, folded } of rows) {
      const basis = { seen: linesOf(seen), folded: linesOf(folded) };
      record.set(capability, [...(record.get(capability) ?? []), basis]);
    }
    return { record };
  },
  (folder) => folder,
);

export const holdsFold = (record: DeltaRecord): boolean => [...record.values()].flat().some(({ folded }) => folded);

/** The edits that leave a folder with this record. */
export async function writeRecord(project: Project, folder: string, record: DeltaRecord): Promise<Edit[]> {
  const requirements = [...record].flatMap(([capability, bases]) =>
    bases.map(({ seen, folded }): Row => ({ capability, seen: seen?.join("\n"), folded: folded?.join("\n") })),
  );
  const file = await readDocument(project.files, recordPath(folder));
  if (requirements.length === 0) return file ? [remove(file.path)] : [];
  const text = jsonText({ requirements });
  if (!file) return [create(recordPath(folder), text)];
  return text === file.text ? [] : [rewrite(file, text)];
}
