import { frontMatterLinks } from "../base/project/kinds.js";
import { once, type Project } from "../base/project/project.js";
import { listField } from "../base/text/front-matter.js";
import { lacksTask } from "../documents/increments/criteria.js";
import { incrementDocuments } from "../documents/increments/documents.js";
import { decidingTest, loadEvidence, loadProof, resultLabel } from "../documents/increments/evidence.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { mapIncrements } from "../documents/increments/map-increments.js";
import type { TaskStatus } from "../documents/increments/tasks/tasks.js";
import { incrementTexts } from "./text/increment.js";

type Place = Pick<LoadedIncrement, "project" | "board">;

/** What the pages show of an increment. It holds none of its documents, so that thousands fit in memory. */
export interface IncrementSummary
  extends Place,
    Pick<LoadedIncrement, "id" | "number" | "path" | "shelf" | "status" | "open" | "reason" | "metadata">,
    Pick<LoadedIncrement, "title" | "type" | "owner" | "problems" | "layout" | "slug"> {
  stories: (Place & { id: string })[];
  tasks: TaskStatus[];
  /** They have results where the increment has evidence. */
  criteria: { id: string; met: boolean; tasks: string[]; lacksTask: boolean; result?: string; test?: string }[];
  /** The paths of its Markdown files. */
  documents: string[];
  /** Whether it has evidence, or names code or another artifact that it belongs to or depends on. */
  tied: boolean;
  /** Markdown. */
  text: string;
  criteriaTable: string;
}

/** Every increment of every shelf, by number. */
export const summarizeIncrements = once(
  (project): Promise<IncrementSummary[]> => mapIncrements(project, summarize, "summaries"),
);

async function summarize(increment: LoadedIncrement, reader: Project): Promise<IncrementSummary> {
  const { id, number, path, shelf, status, open, reason, metadata, title, type, project, board, owner } = increment;
  const proof = await loadProof(reader, increment);
  const problems = [...increment.problems, ...(await loadEvidence(reader, increment)).problems];
  const stories = increment.stories.map(({ id, project, board }) => ({ id, project, board }));
  // Copied, because a substring such as the title would keep the whole spec in memory.
  const copied = structuredClone({ title, type, project, board, owner, stories, problems });
  return {
    id,
    number,
    path,
    layout: increment.layout,
    slug: increment.slug,
    shelf,
    status,
    open,
    reason,
    metadata,
    ...copied,
    tasks: increment.tasks.map((task) => task.status),
    criteria: increment.criteria.map(({ id, met, tasks, implied }, at) => ({
      id,
      met,
      tasks,
      lacksTask: lacksTask({ tasks, implied }),
      result: proof?.[at] && resultLabel(proof[at]),
      test: proof?.[at] && decidingTest(proof[at]),
    })),
    documents: await incrementDocuments(reader, path),
    tied: proof !== undefined || hasLinks(increment),
    ...incrementTexts(increment, proof),
  };
}

const hasLinks = ({ fields, metadata }: LoadedIncrement): boolean =>
  [fields, metadata].some(
    (values) => listField(values.covers).length > 0 || frontMatterLinks(values).some(({ type }) => type !== "related"),
  );
