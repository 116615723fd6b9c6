import { type Outline, outline, type ParseProblem } from "../../../base/text/markdown/outline.js";
import { listBoxes } from "../read/boxes.js";
import { withPlainMarks } from "../read/pasted.js";
import { sortByLine } from "../read/uncounted.js";
import { withDependencies } from "./dependencies.js";
import { headingTasks, type Task } from "./headings.js";
import { listTasks } from "./list.js";
import { taskProblems } from "./problems.js";
import { taskRows } from "./table.js";

export type { TaskStatus } from "../read/marks.js";
export type { Task } from "./headings.js";

/** The tasks are the task headings or, if there is none, the list boxes. `problems` includes the outline's. */
export function readTasks(whole: Outline): { tasks: Task[]; problems: ParseProblem[] } {
  const doc = withPlainMarks(withoutFalseFrontMatter(whole));
  const boxes = listBoxes(doc);
  const rows = taskRows(doc);
  const headed = headingTasks(doc, boxes, rows);
  const tasks = withDependencies(doc, headed.length > 0 ? headed : listTasks(doc, boxes));
  return { tasks, problems: sortByLine([...doc.problems, ...taskProblems(doc, tasks, boxes, rows)]) };
}

/** A file that opens with a horizontal rule would have its first tasks taken for front matter. */
function withoutFalseFrontMatter(doc: Outline): Outline {
  const inside = doc.lines.slice(1, doc.bodyAt);
  if (doc.bodyAt === 0 || /^["']?[\w-]+["']?:/.test(inside.find((line) => /^[^#\s]/.test(line)) ?? "")) return doc;
  return { ...outline(["", ...doc.lines.slice(1)].join("\n")), lines: doc.lines };
}
