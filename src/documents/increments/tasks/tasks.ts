import { fromMarkdown } from "../../../base/text/markdown/inline.js";
import { type Outline, outline, type ParseProblem } from "../../../base/text/markdown/outline.js";
import { listBoxes } from "../read/boxes.js";
import { criteriaIn, storiesIn, textAfterId } from "../read/local-ids.js";
import type { Box } from "../read/marks.js";
import { sortByLine } from "../read/uncounted.js";
import { headingTasks, STARTS_WITH_TASK, type Task } from "./headings.js";
import { taskProblems } from "./problems.js";
import { taskRows } from "./table.js";

export type { TaskStatus } from "../read/marks.js";
export type { Task } from "./headings.js";

/** The tasks are the task headings or, if there is none, the list boxes. `problems` includes the outline's. */
export function readTasks(whole: Outline): { tasks: Task[]; problems: ParseProblem[] } {
  const doc = withoutFalseFrontMatter(whole);
  const boxes = listBoxes(doc);
  const rows = taskRows(doc);
  const headed = headingTasks(doc, boxes, rows);
  const tasks = headed.length > 0 ? headed : boxes.map((box, index) => listTask(doc, box, index, boxes[index + 1]));
  return { tasks, problems: sortByLine([...doc.problems, ...taskProblems(doc, tasks, boxes, rows)]) };
}

/** A file that opens with a horizontal rule would have its first tasks taken for front matter. */
function withoutFalseFrontMatter(doc: Outline): Outline {
  const inside = doc.lines.slice(1, doc.bodyAt);
  if (doc.bodyAt === 0 || /^["']?[\w-]+["']?:/.test(inside.find((line) => /^[^#\s]/.test(line)) ?? "")) return doc;
  return { ...outline(["", ...doc.lines.slice(1)].join("\n")), lines: doc.lines };
}

function listTask({ visible }: Outline, box: Box, index: number, next: Box | undefined): Task {
  const [start = "", before = "", id] = STARTS_WITH_TASK.exec(box.text) ?? [];
  let end = box.at + 1;
  while (end !== next?.at && /^\s+\S/.test(visible[end] ?? "")) end++;
  const text = visible.slice(box.at, end).join("\n");
  return {
    id: id ?? String(index + 1),
    title: fromMarkdown(id ? textAfterId(before, box.text.slice(start.length)) : box.text),
    status: box.status,
    line: box.at + 1,
    at: box.at,
    end,
    stories: storiesIn(text),
    criteria: criteriaIn(text),
    level: 0,
    place: { form: "boxes", boxes: [box] },
  };
}
