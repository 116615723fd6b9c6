import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../base/lib/collections.js";
import { sha256 } from "../base/lib/digest.js";
import { warning } from "../base/lib/findings.js";
import { readDocument, rewrite } from "../base/project/documents.js";
import { HOME, INTERNAL_DOCS } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import { create } from "../base/snapshot/edits.js";
import { exists, type Snapshot } from "../base/snapshot/snapshot.js";
import { parseJson } from "../base/text/json.js";
import { jsonText, setJson } from "../base/text/json-edit.js";
import { ignoredByPrettier } from "../base/text/markdown/tidy.js";
import { reportMarkdown } from "./report.js";
import type { Survey } from "./survey.js";

const REPORT = `${INTERNAL_DOCS}/adoption-report`;
const CONTEXT = `${HOME}/brownfield-context.json`;

export const isSaved = (path: string): boolean => path === CONTEXT || path.startsWith(REPORT);

/** Saves a survey for people and for programs. The result is the path of the report. */
export async function saveSurvey(files: Snapshot, survey: Survey): Promise<Plan<string>> {
  const report = await saveReport(files, withChecksum(`\n${ignoredByPrettier(reportMarkdown(survey))}\n`));
  const context = await saveContext(files, survey);
  return { ...context, edits: report.edits.concat(context.edits), result: report.result };
}

/** The checksum shows whether someone has edited the report since. */
function withChecksum(body: string): string {
  const checksum = sha256(body).slice(0, 12);
  return `<!-- Written by sw adopt, which replaces it only while it is unedited: ${checksum} -->\n${body}`;
}

async function saveReport(files: Snapshot, report: string): Promise<Plan<string>> {
  for (let n = 1; ; n++) {
    const path = `${REPORT}${n > 1 ? `-${n}` : ""}.md`;
    if (!(await exists(files, path))) return { edits: [create(path, report)], result: path };
    const file = await readDocument(files, path);
    const text = file?.text.replaceAll("\r\n", "\n") ?? "";
    if (file && text === withChecksum(text.slice(text.indexOf("\n") + 1)))
      return { edits: text === report ? [] : [rewrite(file, report)], result: path };
  }
}

/** Only the key `survey` is ours: a file of this name may hold another tool's findings. */
async function saveContext(files: Snapshot, survey: Survey): Promise<Omit<Plan<never>, "result">> {
  const file = await readDocument(files, CONTEXT);
  if (!file) return { edits: [create(CONTEXT, jsonText({ survey }))] };
  const { value, problem } = parseJson(file.text);
  if (!isRecord(value)) {
    const details = { path: CONTEXT, line: problem?.line ?? 1, fix: "Mend or delete it, then run the command again." };
    return { edits: [], findings: [warning("unreadable", "This is no JSON object, so it was left alone.", details)] };
  }
  const same = isDeepStrictEqual(value.survey, JSON.parse(JSON.stringify(survey)));
  return { edits: same ? [] : [rewrite(file, setJson(file.text, ["survey"], survey))] };
}
