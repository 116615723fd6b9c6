import { decode, splitLines } from "../formats/text.js";
import type { Artifact } from "../model/artifact.js";
import { recordNameOf } from "../model/decision-names.js";
import { toRecord } from "../model/decisions.js";
import type { Project } from "../model/project.js";
import { frozenText } from "../rules/seal.js";

/** A status or a date as a field, and the rows of a lifecycle table. */
const BOOKKEEPING = [
  /^[\s*_:#-]{0,12}(?:status|date|(?:last[-_ ])?updated|superseded[-_ ]by)[*_]{0,2}:/i,
  /^\|[^|]{1,40}\| *\d{4}-\d\d-\d\d *\|/,
  /^(?:#+ lifecycle\s*$|\| *phase *\| *date *\||[\s|:-]*$)/i,
];

/** Ignores spacing, and what commands change as a side effect: ticked boxes and link targets. */
const normalize = (text: string): string =>
  text
    .replace(/\[[xX]\]/g, "[ ]")
    .replace(/\]\([^()\]\n]*\)/g, "]")
    .replace(/\s+/g, " ")
    .trim();

const withoutBookkeeping = (text: string): string =>
  splitLines(text)
    .filter((line) => !BOOKKEEPING.some((pattern) => pattern.test(line)))
    .join("\n");

/** Whether two versions of a document's file say the same, in which case the edit does not count as a review. */
export function saysTheSame(project: Project, artifact: Artifact, before: Buffer, after: Buffer): boolean {
  const name = artifact.kind === "decision" ? recordNameOf(project, artifact.path) : undefined;
  const [was, now] = [before, after].map((bytes) => {
    const record = name && toRecord(project, name, bytes);
    return normalize(record ? frozenText(record) : withoutBookkeeping(decode(bytes).text));
  });
  if (was === now) return true;
  // A need shares its file, and an edit to its neighbour says nothing about it.
  const own = !name && (artifact.line ?? 1) > 1 ? normalize(withoutBookkeeping(artifact.text ?? "")) : "";
  return own !== "" && [was, now].every((text) => text?.includes(own));
}
