import { collect } from "../../../../base/lib/collections.js";
import { readDocument } from "../../../../base/project/documents.js";
import { TEMPLATES } from "../../../../base/project/paths.js";
import { once, type Project } from "../../../../base/project/project.js";
import type { Change, RuleFinding } from "../../../../base/project/rule.js";
import { exists, walk } from "../../../../base/snapshot/snapshot.js";
import { numberLines } from "../../../../base/text/show-change.js";
import { splitLines } from "../../../../base/text/text.js";
import { type DecisionRecord, loadRecord } from "../../decisions.js";
import { findFolderTemplate } from "../../folder-template.js";
import { recordsWithKey } from "../../names.js";
import { bodyText, statusNote } from "./text.js";

const wordsOf = (line: string): string => line.replace(/[^\p{L}\p{N}]/gu, "");

/** Whether a record says nothing but its title, its status and what its template says. */
async function isUnwritten(project: Project, record: DecisionRecord): Promise<boolean> {
  const { outline, document } = record;
  const headings = new Set(outline.headings.map(({ at }) => at));
  const lifecycle = record.text.layout.sections.find(({ name }) => name === "lifecycle");
  const lines = [...bodyText(record, numberLines(outline.lines)), ...statusNote(record)];
  const prose = lines.filter(({ at }) => !headings.has(at) && !(lifecycle && at >= lifecycle.at && at < lifecycle.end));
  const written = prose.map(({ at }) => wordsOf(outline.visible[at] ?? "")).filter(Boolean);
  if (document.oversized || prose.some(({ text }) => /^\s*(?:```|~~~)/.test(text))) return false;
  if (written.length === 0) return true;
  const inTemplate = await templateLines(project, record);
  return written.every((line) => inTemplate.has(line));
}

const templateLines = once(
  async (project, { topic, markup }: DecisionRecord): Promise<Set<string>> => {
    const own = await walk(project.files, `${TEMPLATES}/decisions`);
    const files = await collect(own, (path) => readDocument(project.files, path));
    const texts = [...files, await findFolderTemplate(project, topic, markup)].map((file) => file?.text ?? "");
    return new Set(texts.flatMap(splitLines).map(wordsOf));
  },
  ({ topic, markup }) => `${topic}\n${markup}`,
);

/** The records that a change seals before anybody has written them. */
const findUnwritten = ({ before, after, paths }: Change): Promise<RuleFinding[]> =>
  collect(paths, async (path) => {
    const record = await loadRecord(after, path);
    if (!record?.sealed || (await loadRecord(before, path))?.sealed || !(await isUnwritten(after, record)))
      return undefined;
    // One that only moved here was sealed long ago.
    for (const old of await recordsWithKey(before, record.key))
      if (!(await exists(after.files, old.path))) return undefined;
    return {
      subject: `${path} is unwritten`,
      path,
      message: `${record.id} is about to be sealed with nothing but its template's text.`,
      fix: "Write down the context and the decision first, or keep it proposed until then.",
    };
  });

const MOST_NAMED = 5;

/** An import of many such records gets a few warnings, not thousands. */
export async function unwrittenRecords(change: Change): Promise<RuleFinding[]> {
  const found = await findUnwritten(change);
  const next = found[MOST_NAMED];
  if (!next || found.length === MOST_NAMED + 1) return found;
  return [
    ...found.slice(0, MOST_NAMED),
    { ...next, message: `${next.message} So are ${found.length - MOST_NAMED - 1} more.` },
  ];
}
