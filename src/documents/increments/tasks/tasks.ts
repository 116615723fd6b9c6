import { type Lines, type Outline, outline } from "../../../base/text/markdown/outline.js";
import { listBoxes } from "../read/boxes.js";
import { withPlainMarks } from "../read/pasted.js";
import { sortByLine } from "../read/uncounted.js";
import { headingTasks, type Task } from "./headings.js";
import { listTasks, type TaskBox } from "./list.js";
import { taskProblems, type Uncounted } from "./problems.js";
import { taskRows } from "./table.js";

export type { TaskStatus } from "../read/marks.js";
export type { Task } from "./headings.js";

/** How another tool writes a task list. Each of its boxes is a task. */
export interface TaskSyntax {
  /** A task as the tool writes one. */
  example: string;
  /** The boxes, with the status that the tool gives each. */
  boxesOf(doc: Lines): TaskBox[];
  /** The same tasks with the tool's own tags and links read. */
  interpret(tasks: Task[], doc: Outline): Task[];
}

export type TaskState = Pick<Task, "status" | "optional" | "underWay">;

/** Open, and so keeping its increment from being done. */
export const isPending = ({ status, optional }: TaskState): boolean => status === "open" && !optional;

/** Some task is done, and none is pending. */
export const isComplete = (tasks: TaskState[]): boolean =>
  tasks.some(({ status }) => status === "done") && !tasks.some(isPending);

/** The tasks are the task headings or, if there is none, the list boxes. `problems` includes the outline's. */
export function readTasks(whole: Outline, syntax?: TaskSyntax): { tasks: Task[] } & Uncounted {
  const doc = asTaskList(whole);
  const boxes = syntax ? syntax.boxesOf(doc) : listBoxes(doc);
  const rows = taskRows(doc);
  const headed = syntax ? [] : headingTasks(doc, boxes, rows);
  const plain = headed.length > 0 ? headed : listTasks(doc, boxes);
  const tasks = syntax ? syntax.interpret(plain, doc) : plain;
  const { problems, unreadOpen } = taskProblems(doc, tasks, boxes, rows, syntax?.example);
  return { tasks, problems: sortByLine([...doc.problems, ...problems]), unreadOpen };
}

/** The outline that the lines of tasks refer to. */
export const asTaskList = (whole: Outline): Outline => withPlainMarks(withoutFalseFrontMatter(whole));

/** A file that opens with a horizontal rule would have its first tasks taken for front matter. */
function withoutFalseFrontMatter(doc: Outline): Outline {
  const inside = doc.lines.slice(1, doc.bodyAt);
  if (doc.bodyAt === 0 || /^["']?[\w-]+["']?:/.test(inside.find((line) => /^[^#\s]/.test(line)) ?? "")) return doc;
  return { ...outline(["", ...doc.lines.slice(1)].join("\n")), lines: doc.lines };
}
