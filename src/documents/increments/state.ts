import { collect, isRecord, unique } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import { type Document, findNonFile, readDocument, toDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { textField } from "../../base/text/front-matter.js";
import { parseJson } from "../../base/text/json.js";
import { outline } from "../../base/text/markdown/outline.js";
import { lineAt } from "../../base/text/text.js";
import { loadSpec, loadTasks, skimLayoutTasks } from "./files.js";
import { type IncrementFolder, isIncrement, numberedFoldersOn } from "./folders.js";
import { layoutFolders } from "./layouts/folders.js";
import { ARCHIVE_DATE } from "./layouts/openspec.js";
import { deriveStatus } from "./layouts/status.js";
import { layoutOf } from "./layouts/table.js";
import { labelsIn } from "./read/labels.js";
import { spanText } from "./read/marks.js";
import { INCREMENT_STATUSES, type IncrementStatus, incrementStatusOf, readMetadata } from "./read/metadata.js";
import { statusOfValue } from "./tasks/status.js";

export type { IncrementStatus } from "./read/metadata.js";

export interface IncrementState {
  status: IncrementStatus;
  /** Active, paused or in review, and on no shelf. */
  open: boolean;
  metadata: Record<string, unknown>;
  metadataFile?: Document;
  /** Why metadata.json, which exists, could not be read. */
  metadataProblem?: Finding;
  /** Why it was closed unfinished. */
  reason?: string;
  problems: Finding[];
}

const QUICK_READ_BYTES = 100_000;

interface StatusReading {
  status: IncrementStatus;
  problem?: Finding;
}

const metadataPath = (folder: IncrementFolder): string => `${folder.path}/metadata.json`;

const metadataBytes = once(({ files }, folder: IncrementFolder) => files.read(metadataPath(folder)), metadataPath);

/** Reads metadata.json only, unless that is missing or has no status. */
export const incrementState = once(
  async (project, folder: IncrementFolder): Promise<IncrementState> => {
    const bytes = await metadataBytes(project, folder);
    const metadataFile = bytes && toDocument(metadataPath(folder), bytes);
    const { metadata, metadataProblem } = metadataOf(metadataFile);
    const { status, problem } = await statusOf(project, folder, { metadata, metadataFile, metadataProblem });
    const closure = isRecord(metadata.closure) ? metadata.closure : {};
    const inFile = metadataFile?.problems ?? (await findNonFile(project.files, metadataPath(folder)));
    const problems = unique([...inFile, metadataProblem, problem]);
    const archivedOn = folder.shelf === "_archive" && layoutOf(folder) && ARCHIVE_DATE.exec(folder.id)?.[1];
    return {
      status,
      open: folder.shelf === "" && (status === "active" || status === "paused" || status === "review"),
      metadata: archivedOn ? { completed: archivedOn, ...metadata } : metadata,
      metadataFile,
      metadataProblem,
      reason: textField(closure.reason) ?? textField(metadata.abandonedReason) ?? textField(metadata.closeReason),
      problems: problems.filter((each) => each !== undefined),
    };
  },
  (folder) => folder.path,
);

/** A quick test for the usual case: metadata.json says "completed" or "abandoned", so nothing else need be read. */
export async function isPlainlyClosed(project: Project, folder: IncrementFolder): Promise<boolean> {
  const bytes = await metadataBytes(project, folder);
  const { value } = bytes && bytes.length < QUICK_READ_BYTES ? parseJson(bytes.toString()) : {};
  return isRecord(value) && (value.status === "completed" || value.status === "abandoned");
}

/** The open increments: ours by number, whose shelves are neither listed nor read, and then other tools'. */
export const openIncrements = once(async (project): Promise<IncrementFolder[]> => {
  const ours = await collect(await numberedFoldersOn(project, ""), async (folder) => {
    if (project.ignores(folder.path) || (await isPlainlyClosed(project, folder))) return undefined;
    return (await isIncrement(project, folder)) && (await incrementState(project, folder)).open ? folder : undefined;
  });
  const theirs = await collect(await layoutFolders(project), async (folder) =>
    folder.shelf === "" && (await incrementState(project, folder)).open ? folder : undefined,
  );
  return [...ours, ...theirs];
});

type Metadata = Pick<IncrementState, "metadata" | "metadataFile" | "metadataProblem">;

function metadataOf(file: Document | undefined): Metadata {
  if (!file || file.oversized) return { metadata: {}, metadataProblem: file?.problems[0] };
  const { metadata, problem } = readMetadata(file.text);
  return { metadata, metadataProblem: problem && unreadable(file.path, problem) };
}

async function statusOf(project: Project, folder: IncrementFolder, read: Metadata): Promise<StatusReading> {
  const layout = layoutOf(folder);
  if (layout) {
    const readTasks = async () => (await skimLayoutTasks(project, folder, layout)).tasks;
    return { status: await deriveStatus(layout, folder, incrementStatusOf(read.metadata.status), readTasks) };
  }
  if (folder.shelf === "_backlog") return { status: "backlog" };
  if (folder.shelf === "_abandoned") return { status: "abandoned" };
  // Otherwise breaking the file would be a way to close an increment.
  if (read.metadataProblem) return { status: "active" };
  if (read.metadataFile && (read.metadata.status ?? "") !== "")
    return readStatus(read.metadata.status, read.metadataFile);
  const spec = await loadSpec(project, folder);
  if (spec.file && spec.status) return readStatus(spec.status, spec.file);
  if (saysComplete(await readDocument(project.files, `${folder.path}/COMPLETION-SUMMARY.md`)))
    return { status: "completed" };
  const statuses = new Set((await loadTasks(project, folder)).tasks.map(({ status }) => status));
  return { status: statuses.has("done") && !statuses.has("open") ? "completed" : "active" };
}

function readStatus(written: unknown, { path, text }: Document): StatusReading {
  const status = incrementStatusOf(written);
  if (status) return { status };
  const shown = typeof written === "object" ? "This" : JSON.stringify(String(written).slice(0, 60));
  const problem = unreadable(path, {
    line: lineAt(text, Math.max(0, text.search(/\bstatus["*]{0,2} ?:/i))),
    message: `${shown} is not a known status, so the increment counts as active.`,
    fix: `Use one of: ${INCREMENT_STATUSES.join(", ")}.`,
  });
  return { status: "active", problem };
}

function saysComplete(summary: Document | undefined): boolean {
  const doc = outline(summary?.text ?? "");
  const field = labelsIn(doc, 0, doc.lines.length).find(
    ({ name, position }) => name === "status" && position !== "prose",
  );
  if (field) return statusOfValue(spanText(doc, field)) === "done";
  return doc.visible.some((line) => /\bCOMPLETED?\b/.test(line) && statusOfValue(line) === "done");
}
