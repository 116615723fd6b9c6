import { toMarkdown } from "../../../base/text/markdown/inline.js";
import type { Lines, Outline } from "../../../base/text/markdown/outline.js";
import type { Box } from "../read/marks.js";
import type { Task } from "../tasks/tasks.js";
import { readFrame } from "./items.js";
import type { Layout } from "./layout.js";

/** What OpenSpec puts before the name of a change when it archives it. */
export const ARCHIVE_DATE = /^(\d{4}-\d\d-\d\d)-/;

/** An item whose box is blank, or holds at most one mark and starts no link. */
const TASK = /^(\s*(?:[-*+]|\d{1,9}[.)])\s*)(\[\s+\]|\[\s*[^\s\]]?\s*\](?![([]))(.*)/;

/** Only an x is done. OpenSpec also counts boxes in fences and comments, and the two counts must agree. */
const boxesOf = ({ lines }: Lines): Box[] =>
  lines.flatMap((line, at) => {
    const { 1: lead, 2: box, 3: text = "" } = TASK.exec(line) ?? [];
    if (lead === undefined || box === undefined) return [];
    const status = /x/i.test(box) ? "done" : "open";
    return { at, from: lead.length, to: lead.length + box.length, status, text: text.trim() };
  });

const THE_CHANGE =
  /(?:(?:the|this) )?(?:openspec )?(?:change|proposal)\b(?! ?(?:logs?|history|requests?|sets?)\b|['’]s)/;
const ARCHIVE_COMMAND = /(?:npx )?(?:openspec |\/(?:opsx|openspec)[:-])archive\b/;
/** "Archive the change", "Validate and archive this change", "Run openspec archive"; not "Archive old orders". */
const SAYS_TO_ARCHIVE = new RegExp(
  `(?:^|, |\\b(?:and|then) )(?:archive (?:${THE_CHANGE.source}|(?:it )?(?:via|with|using) ${ARCHIVE_COMMAND.source})|run ${ARCHIVE_COMMAND.source})|^(?:archive\\W*$|${ARCHIVE_COMMAND.source}(?: \\S+){0,2}$)`,
  "i",
);

/** A task that says to archive the change cannot be ticked before that, so it holds nothing back. */
const withMeaning = (task: Task): Task => ({
  ...task,
  optional: SAYS_TO_ARCHIVE.test(task.title.replace(/[`*]/g, "").replace(/^\[\w+\] /, "")),
  // OpenSpec has no field that links a task to a requirement.
  stories: [],
  criteria: [],
});

/** The N of the last task's N.M or, if it has none, of the heading `## N.` above it. */
function lastGroup(tasks: Task[], { headings }: Outline): string {
  const last = tasks.at(-1);
  if (!last) return "1";
  const heading = headings.findLast(({ at, text }) => at < last.at && /^\d/.test(text));
  const numbered = tasks.findLast(({ id, at }) => /^\d+\.\d/.test(id) && at > (heading?.at ?? -1));
  return /^\d+/.exec(numbered?.id ?? heading?.text ?? "")?.[0] ?? "1";
}

/** OpenSpec: `openspec/changes/name/`. The requirements of a change are its deltas, which capabilities/ reads. */
export const openspec: Layout = {
  tool: "OpenSpec",
  unit: "change",
  homes: ["openspec/changes", "docs/openspec/changes"],
  specFiles: ["proposal.md"],
  planFile: "design.md",
  markers: [".openspec.yaml", "specs"],
  closedBy: "archive",
  citesEveryCriterion: false,
  tick: "x",
  example: "- [ ] 1.1 Title",
  splitName: (name) => ({ number: 0, slug: name.replace(ARCHIVE_DATE, "") }),
  readSpec: (doc) =>
    readFrame(doc, (heading) => heading.replace(/^(?:(?:change )?proposal|change|why)\s*(?:$|[:：–—]\s*|- )/i, "")),
  boxesOf,
  interpret: (tasks) => tasks.map(withMeaning),
  formatTask({ title }, tasks, doc) {
    const group = lastGroup(tasks, doc);
    const numbers = tasks.map(({ id }) =>
      id.startsWith(`${group}.`) ? Number.parseInt(id.split(".")[1] ?? "", 10) || 0 : 0,
    );
    const item = `- [ ] ${group}.${Math.max(0, ...numbers) + 1} ${toMarkdown(title)}`;
    return tasks.length === 0 ? ["", "## 1. Implementation", "", item] : [item];
  },
};
