import { groupBy } from "../../collections.js";
import { type Outline, outline } from "../../formats/outline.js";
import type { Task } from "../../formats/tasks.js";
import type { LoadedIncrement } from "../../model/increments.js";
import { blocks, dotted, list, prose, section, table, text } from "../markdown.js";
import { capital, shortened } from "./phrases.js";
import { purpose, storyText } from "./spec-text.js";

type Criteria = LoadedIncrement["criteria"];

/** A task is named under each criterion that it satisfies. */
const LONGEST_TITLE = 200;

/** What an increment is for, its stories, their criteria, and the tasks that satisfy those. */
export function incrementText(increment: LoadedIncrement): string {
  const { specFile, stories, criteria } = increment;
  const spec = outline(specFile?.text ?? "");
  return blocks(
    purpose(spec, Math.min(stories[0]?.line ?? Infinity, criteria[0]?.line ?? Infinity)),
    storySections(increment, spec),
    section(2, "Tasks", taskTable(increment)),
  );
}

function storySections({ stories, criteria, tasks, project, board }: LoadedIncrement, spec: Outline): string[] {
  const taskById = new Map(tasks.map((task) => [task.id, task]));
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
    return [heading, place, storyText(spec, story, first?.line), checklist(own, taskById)];
  });
  const others = checklist([...unclaimed.values()].flat(), taskById);
  return [section(2, "Stories", told.flat()), section(2, stories.length > 0 ? "Other criteria" : "Criteria", others)];
}

function checklist(criteria: Criteria, taskById: Map<string, Task>): string {
  const taskLine = ({ id, title, status }: Task): string =>
    `\n  - ${text(`${id}: ${shortened(title, LONGEST_TITLE)}`)}${status === "done" ? "" : ` (${status})`}`;
  return list(
    criteria.map((criterion) => {
      const tasks = criterion.tasks.flatMap((id) => taskById.get(id) ?? []).map(taskLine);
      return (
        `[${criterion.met ? "x" : " "}] **${text(criterion.id)}**: ${prose(criterion.text)}`.trim() + tasks.join("")
      );
    }),
  );
}

const taskTable = ({ tasks }: LoadedIncrement): string =>
  table(
    ["Task", "Title", "Status", "Story", "Satisfies"],
    tasks.map(({ id, title, status, stories, criteria }) =>
      [id, title, capital(status), stories.join(", "), criteria.join(", ")].map(text),
    ),
  );

export function criteriaTable({ criteria, tasks }: LoadedIncrement): string {
  const statuses = new Map(tasks.map(({ id, status }) => [id, status]));
  const named = (id: string): string => (statuses.get(id) === "done" ? id : `${id} (${statuses.get(id)})`);
  return table(
    ["Criterion", "Text", "Met", "Tasks"],
    criteria.map((criterion) => [
      text(criterion.id),
      prose(criterion.text),
      criterion.met ? "Yes" : "No",
      text(criterion.tasks.map(named).join(", ")) || "None",
    ]),
  );
}
