import type { Decision } from "../base/lib/types.js";
import type { Project } from "../base/project/project.js";
import { type Outline, outline } from "../base/text/markdown/outline.js";
import { allDecisions, type LinkedDecision } from "../documents/decisions/decisions.js";
import { mayApply, summarizeDecision } from "../documents/decisions/standing.js";
import { criteriaFinder } from "../documents/increments/criteria.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { idKey } from "../documents/increments/read/local-ids.js";
import type { Story } from "../documents/increments/spec/spec.js";
import { titleEnd } from "../documents/increments/tasks/list.js";
import { nextTask } from "../documents/increments/tasks/order.js";
import { type CriterionSummary, summarizeCriterion, summarizeTask, type TaskSummary } from "./status.js";

/** All that someone needs in order to start on a task. */
export interface Briefing extends TaskSummary {
  path: string;
  /** What the task says besides its title and fields, as Markdown. */
  notes: string;
  stories: { id: string; title: string; line: number; notes: string }[];
  criteria: CriterionSummary[];
  /** Those that govern its code come first, then those that the increment mentions, then the newest. */
  decisions: Decision[];
}

/** A field with its IDs or its status, which the briefing shows in their own places. Its lines may be joined. */
const SHOWN_ELSEWHERE = new RegExp(
  "(?:^[ \\t]*[*+-] )?\\*\\*(?:status|user\\sstor(?:y|ies)|satisfies(?:\\sacs?)?|acceptance\\scriteria):?\\*\\*:?" +
    "(?:[\\s,]+(?:(?:US|AC)[\\w-]*\\d\\w*|\\\\?\\[\\s?\\\\?\\](?:\\spending)?|pending))*[ \\t]*(?:\\| ?)?",
  "gim",
);

export async function briefingFor(
  project: Project,
  increment: LoadedIncrement,
  governing: Decision[] = [],
): Promise<Briefing | undefined> {
  const task = nextTask(increment);
  const { tasksFile, specFile } = increment;
  if (!task || !tasksFile) return undefined;
  const served = new Set(criteriaFinder(increment.criteria)(task));
  const criteria = increment.criteria.filter(({ id, tasks }) => tasks.includes(task.id) || served.has(id));
  const storyIds = new Set([...task.stories, ...criteria.flatMap(({ story }) => story ?? [])].map(idKey));
  const spec = outline(specFile?.text ?? "");
  const doc = outline(tasksFile.text);
  const criterionLines = new Set<number>();
  for (const { line } of increment.criteria) {
    for (let at = line - 1; at < titleEnd(spec, line - 1); at++) criterionLines.add(at);
  }
  const describe = ({ id, title, line, at, end }: Story): Briefing["stories"][number] => ({
    id,
    title,
    line,
    notes: notesOf(spec, at + 1, end, criterionLines),
  });
  const governs = new Set(governing.map(({ path }) => path));
  return {
    ...summarizeTask(task),
    path: tasksFile.path,
    notes: notesOf(doc, titleEnd(doc, task.at), task.end),
    stories: increment.stories.filter(({ id }) => storyIds.has(idKey(id))).map(describe),
    criteria: criteria.map(summarizeCriterion),
    decisions: byRelevance((await allDecisions(project)).filter(mayApply), increment)
      .sort((a, b) => Number(governs.has(b.path)) - Number(governs.has(a.path)))
      .map(summarizeDecision),
  };
}

/** The lines from `at` on, without those that are `omitted`. Code fences stay: they are often the point of a task. */
function notesOf({ lines }: Outline, at: number, end: number, omitted = new Set<number>()): string {
  const text = lines
    .slice(at, end)
    .filter((_, offset) => !omitted.has(at + offset))
    .join("\n");
  const parts = text.split(/(^[ \t]*(?:```|~~~)[\s\S]*?^[ \t]*(?:```|~~~))/m);
  const withoutFields = parts.map((part, index) => (index % 2 === 0 ? part.replace(SHOWN_ELSEWHERE, "") : part));
  const notes = withoutFields.join("").split("\n");
  // A heading at the end is that of the criteria, which are shown apart.
  while (notes.length > 0 && /^(?:-{3,}|#+ .*|\*\*Acceptance Scenarios\W*)?$/.test(notes.at(-1)?.trim() ?? ""))
    notes.pop();
  return notes
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^\n+/, "");
}

function byRelevance(decisions: LinkedDecision[], { specFile, tasksFile, number }: LoadedIncrement): LinkedDecision[] {
  const text = `${specFile?.text}\n${tasksFile?.text}`;
  const cited = new Set([...text.matchAll(/\bADR[- ]?(\d+)/gi)].map((match) => Number(match[1])));
  const belongs = (decision: LinkedDecision): boolean =>
    cited.has(decision.number ?? -1) || Number.parseInt(String(decision.text.fields.increment), 10) === number;
  return decisions.toReversed().sort((a, b) => Number(belongs(b)) - Number(belongs(a)));
}
