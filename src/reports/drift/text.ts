import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { decode, splitLines } from "../../base/text/text.js";
import { toRecord } from "../../documents/decisions/decisions.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import { frozenText } from "../../documents/decisions/rules/seal/text.js";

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
