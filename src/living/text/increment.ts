import { groupBy } from "../../base/lib/collections.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import {
  blocks,
  capitalize,
  dotted,
  list,
  prose,
  section,
  shortenText,
  table,
  text,
} from "../../base/text/markdown/write.js";
import { describeProof, type Proof, resultLabel } from "../../documents/increments/evidence.js";
import type { LoadedIncrement, TracedCriterion } from "../../documents/increments/increments.js";
import type { Task } from "../../documents/increments/tasks/tasks.js";
import { purposeText, storyText } from "./spec.js";
import { testNames } from "./tests.js";

/** A criterion with its ID and text as Markdown. */
interface ShownCriterion extends Pick<TracedCriterion, "met" | "line" | "story"> {
  id: string;
  wording: string;
  /** The first few, and how many more there are. */
  tasks: Task[];
  moreTasks: number;
  /** Empty without evidence. */
  result: string;
  tests: string[];
}

/** A task's title is repeated under each criterion that it satisfies, so it is cut short. */
const LONGEST_TITLE = 200;
/** Many criteria can share an ID and its tasks, and a page would grow with their product. */
const MOST_TASKS = 20;

/** As Markdown: what an increment is for, its stories, criteria and tasks; and its part of the page of criteria. */
export function incrementTexts(
  increment: LoadedIncrement,
  proof: Proof[] = [],
): { text: string; criteriaTable: string } {
  const { specFile, stories, tasks } = increment;
  const spec = outline(specFile?.text ?? "");
  const taskById = new Map(tasks.map((task) => [task.id, task]));
  const criteria = increment.criteria.map(({ id, text: wording, met, line, story, tasks: ids }, at) => ({
    id: text(id),
    wording: prose(wording),
    met,
    line,
    story,
    tasks: ids.slice(0, MOST_TASKS).flatMap((each) => taskById.get(each) ?? []),
    moreTasks: Math.max(0, ids.length - MOST_TASKS),
    result: proof[at] ? capitalize(resultLabel(proof[at])) : "",
    tests: proof[at] ? describeProof(proof[at]) : [],
  }));
  return {
    text: blocks(
      purposeText(spec, Math.min(stories[0]?.line ?? Infinity, criteria[0]?.line ?? Infinity)),
      storySections(increment, criteria, spec),
      section(2, "Tasks", taskTable(increment)),
    ),
    criteriaTable: criteriaTable(criteria),
  };
}

function storySections(
  { stories, project, board }: LoadedIncrement,
  criteria: ShownCriterion[],
  spec: Outline,
): string[] {
  const unclaimed = groupBy(criteria, ({ story }) => story);
  const sections = stories.map((story) => {
    const own = unclaimed.get(story.id) ?? [];
    unclaimed.delete(story.id);
    const place = dotted(
      story.project && story.project !== project && `Project: ${text(story.project)}`,
      story.board && story.board !== board && `Board: ${text(story.board)}`,
    );
    const heading = `### ${text(story.title ? `${story.id}: ${story.title}` : story.id)}`;
    const first = own.find(({ line }) => line > story.line);
    return blocks(heading, place, storyText(spec, story, first?.line), checklist(own));
  });
  const others = checklist([...unclaimed.values()].flat());
  return [section(2, "Stories", sections), section(2, stories.length > 0 ? "Other criteria" : "Criteria", others)];
}

const statusSuffix = ({ status }: Task): string => (status === "done" ? "" : ` (${status})`);

const taskLine = (task: Task): string =>
  `\n  - ${text(`${task.id}: ${shortenText(task.title, LONGEST_TITLE)}`)}${statusSuffix(task)}`;

const resultLine = (result: string, tests: string[]): string =>
  result && `\n  - ${result}${tests.length > 0 ? `: ${testNames(tests)}` : ""}`;

const andMore = (lead: string, count: number): string => (count > 0 ? `${lead}and ${count} more` : "");

function checklistItem({ id, wording, met, tasks, moreTasks, result, tests }: ShownCriterion): string {
  const box = `[${met ? "x" : " "}] **${id}**:${wording && ` ${wording}`}`;
  return box + tasks.map(taskLine).join("") + andMore("\n  - ", moreTasks) + resultLine(result, tests);
}

const checklist = (criteria: ShownCriterion[]): string => list(criteria.map(checklistItem));

const taskTable = ({ tasks }: LoadedIncrement): string =>
  table(
    ["Task", "Title", "Status", "Story", "Satisfies"],
    tasks.map(({ id, title, status, stories, criteria }) =>
      [id, title, capitalize(status), stories.join(", "), criteria.join(", ")].map(text),
    ),
  );

const criteriaTable = (criteria: ShownCriterion[]): string =>
  table(
    ["Criterion", "Text", "Met", "Tasks", "Result", "Tests"],
    criteria.map(({ id, wording, met, tasks, moreTasks, result, tests }) => [
      id,
      wording,
      met ? "Yes" : "No",
      text(tasks.map((task) => task.id + statusSuffix(task)).join(", ") + andMore(" ", moreTasks)) || "None",
      result,
      testNames(tests),
    ]),
  );
