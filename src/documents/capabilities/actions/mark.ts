import { badInput, shellQuote } from "../../../base/lib/findings.js";
import type { Artifact } from "../../../base/project/artifact.js";
import { readDocument, rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { readFrontMatter, setFields } from "../../../base/text/front-matter.js";
import { type Outline, outline } from "../../../base/text/markdown/outline.js";
import { type LinePatch, patchLines, replaceLine } from "../../../base/text/text.js";

/** The design plugin's statuses. A capability goes through them again with each revision, so any may follow any. */
const STATUSES = ["draft", "review", "approved", "implemented", "deprecated"];

const STATUS_LINE = /^((?:[-*+] )?\*{0,2}status[*:]{1,3} *)\w+/i;

export async function markCapability(project: Project, capability: Artifact, status: string): Promise<Plan<string>> {
  const { id, path } = capability;
  if (!STATUSES.includes(status)) {
    throw badInput("usage", `"${status}" is not a status of ${id}. Its statuses are ${STATUSES.join(", ")}.`, {
      fix: `Name one of them:  sw mark ${shellQuote(id)} STATUS`,
    });
  }
  const document = await readDocument(project.files, path);
  if (!document || capability.status === status) return { edits: [], result: path };
  const text = patchLines(document.text, statusPatches(outline(document.text), status));
  return { edits: [rewrite(document, text)], result: path };
}

/** A status line below the title is updated in place. Otherwise the status goes in the front matter. */
function statusPatches(doc: Outline, status: string): LinePatch[] {
  const opening = doc.visible.slice(0, doc.headings.find(({ level }) => level > 1)?.at);
  const at = readFrontMatter(doc).fields.status ? -1 : opening.findIndex((line) => STATUS_LINE.test(line));
  const line = doc.lines[at];
  return line ? [replaceLine(at, line.replace(STATUS_LINE, `$1${status}`))] : setFields(doc, { status });
}
