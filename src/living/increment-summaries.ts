import { isRecord } from "../base/lib/collections.js";
import type { Artifact } from "../base/project/artifact.js";
import { frontMatterLinks } from "../base/project/kinds.js";
import { once, type Project } from "../base/project/project.js";
import { listField, textField } from "../base/text/front-matter.js";
import { text } from "../base/text/markdown/write.js";
import { foldedAt, wasFolded } from "../documents/capabilities/requirement-history.js";
import { toArtifact } from "../documents/increments/artifacts.js";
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
    Pick<LoadedIncrement, "id" | "number" | "path" | "shelf" | "status" | "open" | "reason">,
    Pick<LoadedIncrement, "title" | "type" | "owner" | "problems" | "layout" | "slug"> {
  /** The day, or empty. */
  closedOn: string;
  /** Why it is paused, as Markdown. Empty if it is not, or nobody said. */
  pausedFor: string;
  foldedAt?: number;
  stories: (Place & { id: string })[];
  tasks: TaskStatus[];
  /** They have results where the increment has evidence. */
  criteria: { id: string; met: boolean; tasks: string[]; lacksTask: boolean; result?: string; test?: string }[];
  /** The paths of its Markdown files. */
  documents: string[];
  /** Whether it has evidence, or names code or another artifact that it belongs to or depends on. */
  tied: boolean;
  artifact: Artifact;
  /** Markdown. */
  text: string;
  criteriaTable: string;
}

/** Every increment of every shelf, by number. */
export const summarizeIncrements = once(
  (project): Promise<IncrementSummary[]> => mapIncrements(project, summarize, "summaries"),
);

async function summarize(increment: LoadedIncrement, reader: Project): Promise<IncrementSummary> {
  const { id, number, path, shelf, status, open, reason, title, type, project, board, owner } = increment;
  const proof = await loadProof(reader, increment);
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
    foldedAt: wasFolded(increment) ? foldedAt(increment) : undefined,
    closedOn: dayClosed(increment),
    pausedFor: status === "paused" ? text(textField(increment.metadata.pausedReason) ?? "") : "",
    title,
    type,
    project,
    board,
    owner,
    stories: increment.stories.map(({ id, project, board }) => ({ id, project, board })),
    problems: [...increment.problems, ...(await loadEvidence(reader, increment)).problems],
    artifact: await toArtifact(increment, reader),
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

/** The day as it was recorded: converting an instant would make the page depend on the time zone. */
function dayClosed({ status, metadata }: LoadedIncrement): string {
  if (status !== "completed" && status !== "abandoned") return "";
  const closure = isRecord(metadata.closure) ? metadata.closure : {};
  const keys = [status, `${status}At`, `${status}_at`, "closedAt", "closed"];
  const instant = [...keys.map((key) => metadata[key]), closure.at].find(startsWithDay);
  return instant?.slice(0, 10) ?? "";
}

const startsWithDay = (value: unknown): value is string => typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value);

const hasLinks = ({ fields, metadata }: LoadedIncrement): boolean =>
  [fields, metadata].some(
    (values) => listField(values.covers).length > 0 || frontMatterLinks(values).some(({ type }) => type !== "related"),
  );
