import { groupBy } from "../../collections.js";
import { type Outline, outline } from "../../formats/outline.js";
import type { Task } from "../../formats/tasks.js";
import type { LoadedIncrement, TracedCriterion } from "../../model/increments.js";
import { blocks, dotted, list, prose, section, table, text } from "../markdown.js";
import { capital, shortened } from "./phrases.js";
import { purpose, storyText } from "./spec-text.js";

/** A criterion with its ID and text as Markdown. */
interface Shown extends Pick<TracedCriterion, "met" | "line" | "story"> {
  id: string;
  said: string;
  tasks: Task[];
}

/** A task is named under each criterion that it satisfies. */
const LONGEST_TITLE = 200;

/** As Markdown: what an increment is for, its stories, criteria and tasks; and its part of the page of criteria. */
export function incrementTexts(increment: LoadedIncrement): { text: string; criteriaTable: string } {
  const { specFile, stories, tasks } = increment;
  const spec = outline(specFile?.text ?? "");
  const taskById = new Map(tasks.map((task) => [task.id, task]));
  const criteria = increment.criteria.map(({ id, text: said, met, line, story, tasks: ids }) => ({
    id: text(id),
    said: prose(said),
    met,
    line,
    story,
    tasks: ids.map((each) => taskById.get(each)).filter((task) => task !== undefined),
  }));
  return {
    text: blocks(
      purpose(spec, Math.min(stories[0]?.line ?? Infinity, criteria[0]?.line ?? Infinity)),
      storySections(increment, criteria, spec),
      section(2, "Tasks", taskTable(increment)),
    ),
    criteriaTable: criteriaTable(criteria),
  };
}

function storySections({ stories, project, board }: LoadedIncrement, criteria: Shown[], spec: Outline): string[] {
  const unclaimed = groupBy(criteria, ({ story }) => story);
  const told = stories.map((story) => {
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
  return [section(2, "Stories", told), section(2, stories.length > 0 ? "Other criteria" : "Criteria", others)];
}

const unlessDone = ({ status }: Task): string => (status === "done" ? "" : ` (${status})`);

const taskLine = (task: Task): string =>
  `\n  - ${text(`${task.id}: ${shortened(task.title, LONGEST_TITLE)}`)}${unlessDone(task)}`;

const checklist = (criteria: Shown[]): string =>
  list(
    criteria.map(({ id, said, met, tasks }) =>
      tasks.reduce((above, task) => above + taskLine(task), `[${met ? "x" : " "}] **${id}**:${said && ` ${said}`}`),
    ),
  );

const taskTable = ({ tasks }: LoadedIncrement): string =>
  table(
    ["Task", "Title", "Status", "Story", "Satisfies"],
    tasks.map(({ id, title, status, stories, criteria }) =>
      [id, title, capital(status), stories.join(", "), criteria.join(", ")].map(text),
    ),
  );

const criteriaTable = (criteria: Shown[]): string =>
  table(
    ["Criterion", "Text", "Met", "Tasks"],
    criteria.map(({ id, said, met, tasks }) => [
      id,
      said,
      met ? "Yes" : "No",
      text(tasks.map((task) => task.id + unlessDone(task)).join(", ")) || "None",
    ]),
  );
