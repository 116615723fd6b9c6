import { fieldPlaces, readFrontMatter, setFields } from "../../base/text/front-matter.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { type LinePatch, patchLines, replaceLine } from "../../base/text/text.js";
import { readRequirements } from "./read/requirements.js";

const STATUS_LINE = /^((?:[-*+] )?\*{0,2}status[*:]{1,3} *)(\w+)/i;

/** The index of a line such as `**Status:** draft` below the title, unless the front matter has the status. */
function statusLineOf(doc: Outline): number {
  const opening = doc.visible.slice(0, doc.headings.find(({ level }) => level > 1)?.at);
  return readFrontMatter(doc).fields.status ? -1 : opening.findIndex((line) => STATUS_LINE.test(line));
}

/** Sets a capability's status where it is written, or else in the front matter. */
export function setCapabilityStatus(text: string, status: string): string {
  const doc = outline(text);
  const at = statusLineOf(doc);
  const line = doc.lines[at];
  return patchLines(
    text,
    line ? [replaceLine(at, line.replace(STATUS_LINE, `$1${status}`))] : setFields(doc, { status }),
  );
}

function clearStatus(doc: Outline): LinePatch[] {
  const places = fieldPlaces(doc);
  const field = places.find(({ key }) => key === "status");
  if (!field) return [{ at: statusLineOf(doc), remove: 1, insert: [] }];
  if (doc.bodyAt > 3) return [{ at: field.at, remove: field.end - field.at, insert: [] }];
  return [{ at: 0, remove: doc.lines[doc.bodyAt] === "" ? doc.bodyAt + 1 : doc.bodyAt, insert: [] }];
}

/** A capability that loses its last requirement is marked deprecated, and the mark goes when it gets one again. */
export function withRetirement(before: string, folded: string): { text: string; retires?: boolean } {
  const doc = outline(folded);
  if (readRequirements(doc).length === 0) return { text: setCapabilityStatus(folded, "deprecated"), retires: true };
  const status = readFrontMatter(doc).fields.status ?? STATUS_LINE.exec(doc.lines[statusLineOf(doc)] ?? "")?.[2];
  const wasRetired = status === "deprecated" && readRequirements(outline(before)).length === 0;
  return { text: wasRetired ? patchLines(folded, clearStatus(doc)) : folded };
}
