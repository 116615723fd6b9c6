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

const spaced = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Without what commands change in passing: ticked boxes, and the targets of mended links. */
const settled = (text: string): string => spaced(text.replace(/\[[xX]\]/g, "[ ]").replace(/\]\([^()\]\n]*\)/g, "]"));

const withoutBookkeeping = (text: string): string =>
  splitLines(text)
    .filter((line) => !BOOKKEEPING.some((pattern) => pattern.test(line)))
    .join("\n");

/** Whether two versions of a document's file say the same, so that going from one to the other was no review. */
export function saysTheSame(project: Project, artifact: Artifact, before: Buffer, after: Buffer): boolean {
  const name = artifact.kind === "decision" ? recordNameOf(project, artifact.path) : undefined;
  const [was, now] = [before, after].map((bytes) => {
    const record = name && toRecord(project, name, bytes);
    return settled(record ? frozenText(record) : withoutBookkeeping(decode(bytes).text));
  });
  if (was === now) return true;
  // A need shares its file, and an edit to its neighbour says nothing about it.
  const own = !name && (artifact.line ?? 1) > 1 ? settled(withoutBookkeeping(artifact.text ?? "")) : "";
  return own !== "" && [was, now].every((text) => text?.includes(own));
}
