import { collect, isRecord } from "../../../base/lib/collections.js";
import type { Document } from "../../../base/project/documents.js";
import { readDocument } from "../../../base/project/documents.js";
import { CORRECTIONS } from "../../../base/project/paths.js";
import { once, type Project } from "../../../base/project/project.js";
import type { ChangedWords } from "../../../base/project/rule.js";
import { compareJson, type SealFormat, sealableFile } from "../../../base/project/seal.js";
import { exists, isWithin, walk } from "../../../base/snapshot/snapshot.js";
import { textField } from "../../../base/text/front-matter.js";
import { parseJson } from "../../../base/text/json.js";
import { sameSlug } from "../names.js";

/** One record's part in a run of `sw adr correct`. */
export interface Correction {
  id: string;
  path: string;
  changes: ChangedWords[];
  reason: string;
  author: string;
  time: string;
  /** The file that holds it. */
  file: string;
}

export const isCorrectionPath = (path: string): boolean => isWithin(CORRECTIONS, path) && path.endsWith(".json");

const recordsIn = (value: unknown): Record<string, unknown>[] => (Array.isArray(value) ? value.filter(isRecord) : []);

/** A file that cannot be read, or gives no reason, holds none. */
export function readCorrections({ path: file, text }: Document): Correction[] {
  const { value } = parseJson(text);
  const reason = isRecord(value) && textField(value.reason);
  if (!reason) return [];
  const textOf = (field: unknown): string => (typeof field === "string" ? field : "");
  return recordsIn(value.records).map((record) => ({
    id: textOf(record.id),
    path: textOf(record.path),
    changes: recordsIn(record.changes).map((change) => ({ old: textOf(change.old), new: textOf(change.new) })),
    reason,
    author: textOf(value.author),
    time: textOf(value.time),
    file,
  }));
}

const correctionFiles = async (project: Project, paths?: string[]): Promise<Document[]> =>
  collect(paths ?? (await walk(project.files, CORRECTIONS)).filter(isCorrectionPath), (path) =>
    readDocument(project.files, path),
  );

const allCorrections = once(async (project) => (await correctionFiles(project)).flatMap(readCorrections));

/** Oldest first. A correction names the record as it was then, so one that moved is known by its ID or its name. */
export async function correctionsOf(
  project: Project,
  { id, path }: { id: string; path: string },
): Promise<Correction[]> {
  const inOrder = (await allCorrections(project)).toSorted((a, b) => Date.parse(a.time) - Date.parse(b.time));
  return collect(inOrder, async (correction) => {
    if (correction.path === path) return correction.id === id || !path.endsWith(".rst") ? correction : undefined;
    const mayHaveMoved = correction.id === id || sameSlug(correction.path, path);
    return mayHaveMoved && !(await exists(project.files, correction.path)) ? correction : undefined;
  });
}

export const correctionFormat: SealFormat<Document> = {
  concerns: isCorrectionPath,
  read: async (project, paths) =>
    (await correctionFiles(project, paths)).map((file) =>
      sealableFile(file, "A correction is part of the record", readCorrections(file).length > 0),
    ),
  compare: compareJson,
  alternatives: async () => [],
  amendable: true,
};

const MOST_SHOWN = 3;

/** A correction's first few changes in one line, such as `recieve → receive`. */
export function describeChanges({ changes }: Pick<Correction, "changes">): string {
  const quote = (words: string): string => words.replace(/\s+/g, " ").trim().slice(0, 60) || "(nothing)";
  const shown = changes.slice(0, MOST_SHOWN).map((change) => `${quote(change.old)} → ${quote(change.new)}`);
  if (changes.length > MOST_SHOWN) shown.push(`and ${changes.length - MOST_SHOWN} more`);
  return shown.join(", ");
}
