import { sha256 } from "../../base/lib/digest.js";
import { readDocument } from "../../base/project/documents.js";
import type { Project } from "../../base/project/project.js";
import { fillTemplate } from "../../base/project/templates.js";
import { create, type Edit, remove, write } from "../../base/snapshot/edits.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { tidyMarkdown } from "../../base/text/markdown/tidy.js";
import { capitalize, prose } from "../../base/text/markdown/write.js";
import { describeProof, loadProof, type Proof, resultLabel } from "../../documents/increments/evidence.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { testNames } from "../../living/text/tests.js";

const NAME = "COMPLETION-SUMMARY.md";

/** The last line holds a checksum of the rest, which shows whether anyone has edited the summary. */
function withChecksum(body: string): string {
  const digest = sha256(body).slice(0, 12);
  return `${body}\n\n<!-- Written by Specwarden (${digest}). Edit it freely: it is then never replaced. -->\n`;
}

function isUntouched(summary: string): boolean {
  const text = summary.replaceAll("\r\n", "\n");
  return text === withChecksum(text.slice(0, text.lastIndexOf("\n\n<!--")));
}

/** The edit that removes the summary of an increment that is reopened, unless a person has edited it. */
export async function removeSummary({ files }: Project, { path }: LoadedIncrement): Promise<Edit[]> {
  const file = await readDocument(files, `${path}/${NAME}`);
  return file && isUntouched(file.text) ? [remove(file.path)] : [];
}

const item = (ticked: boolean, id: string, text: string, remark = ""): string =>
  `- [${ticked ? "x" : " "}] ${prose(`${id}: ${text}`)}${remark && ` (${remark})`}`;

function proofItem(proof: Proof | undefined): string {
  if (!proof) return "";
  const tests = testNames(describeProof(proof));
  return `\n  - ${capitalize(resultLabel(proof))}${tests && `: ${tests}`}`;
}

/**
 * The edit that writes an increment's summary, or none if a person has written one.
 * `outcome` is a sentence of plain text, and `openTasksWere` says what became of the tasks that are still open.
 */
export async function writeSummary(
  project: Project,
  increment: LoadedIncrement,
  outcome: string,
  openTasksWere = "",
): Promise<Edit[]> {
  const { id, path, title, type, tasks, criteria } = increment;
  const place = `${path}/${NAME}`;
  const taken = await exists(project.files, place);
  if (taken && !isUntouched((await readDocument(project.files, place))?.text ?? "")) return [];
  const remarks = { done: "", skipped: "skipped", open: openTasksWere };
  const proof = await loadProof(project, increment);
  const body = await fillTemplate(project, `increments/${NAME}`, {
    id,
    type: toMarkdown(type),
    title: toMarkdown(title),
    outcome: toMarkdown(outcome),
    tasks:
      tasks.map(({ id, title, status }) => item(status === "done", id, title, remarks[status])).join("\n") || "None.",
    criteria:
      criteria.map(({ id, text, met }, at) => item(met, id, text) + proofItem(proof?.[at])).join("\n") || "None.",
  });
  return [(taken ? write : create)(place, withChecksum(tidyMarkdown(body).replaceAll("\r\n", "\n").trimEnd()))];
}
