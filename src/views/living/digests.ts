import { listField } from "../../formats/front-matter.js";
import type { TaskStatus } from "../../formats/tasks.js";
import { mapIncrements } from "../../model/each-increment.js";
import type { LoadedIncrement } from "../../model/increments.js";
import { frontMatterLinks } from "../../model/kinds.js";
import { once } from "../../model/project.js";
import { incrementTexts } from "./increment-text.js";

type Place = Pick<LoadedIncrement, "project" | "board">;

/** What the pages show of an increment. It holds none of its documents, so that thousands fit in memory. */
export interface IncrementSummary
  extends Place,
    Pick<LoadedIncrement, "id" | "number" | "path" | "shelf" | "status" | "open" | "reason" | "metadata">,
    Pick<LoadedIncrement, "title" | "type" | "owner" | "problems"> {
  stories: Place[];
  tasks: TaskStatus[];
  criteria: { id: string; met: boolean; tasks: string[] }[];
  /** The paths of its spec and its task list, if it has them. */
  files: string[];
  /** Whether it names code, or another artifact that it belongs to or depends on. */
  tied: boolean;
  /** Markdown. */
  text: string;
  criteriaTable: string;
}

/** Every increment of every shelf, by number. */
export const summarizeIncrements = once((project): Promise<IncrementSummary[]> => mapIncrements(project, digestOf));

function digestOf(increment: LoadedIncrement): IncrementSummary {
  const { id, number, path, shelf, status, open, reason, metadata, title, type, project, board, owner } = increment;
  const stories = increment.stories.map(({ project, board }) => ({ project, board }));
  // Copied, because a substring such as the title would keep the whole spec in memory.
  const copied = structuredClone({ title, type, project, board, owner, stories, problems: increment.problems });
  return {
    id,
    number,
    path,
    shelf,
    status,
    open,
    reason,
    metadata,
    ...copied,
    tasks: increment.tasks.map((task) => task.status),
    criteria: increment.criteria.map(({ id, met, tasks }) => ({ id, met, tasks })),
    files: [increment.specFile, increment.tasksFile].flatMap((file) => file?.path ?? []),
    tied: hasLinks(increment),
    ...incrementTexts(increment),
  };
}

const hasLinks = ({ fields, metadata }: LoadedIncrement): boolean =>
  [fields, metadata].some(
    (values) => listField(values.covers).length > 0 || frontMatterLinks(values).some(({ type }) => type !== "related"),
  );
