import { refusal, type SpecwardenError } from "../../base/lib/findings.js";
import { rewrite, toDocument } from "../../base/project/documents.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { outline } from "../../base/text/markdown/outline.js";
import { oneLine } from "../../base/text/text.js";
import { setMetadata } from "../../documents/increments/actions/status.js";
import { changeTaskStatus, toEdits } from "../../documents/increments/actions/task-edits.js";
import { refuseIfClosed } from "../../documents/increments/actions/tasks.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { tickWhere } from "../../documents/increments/spec/spec.js";
import { setStoryTitle, setTitle } from "../../documents/increments/spec/titles.js";
import { setStatusWhere } from "../../documents/increments/tasks/edit.js";
import { readTasks } from "../../documents/increments/tasks/tasks.js";
import type { LocalBox } from "./boxes.js";

/** Ticks or clears these boxes. Unlike `sw task done` it lets no criterion follow, which has a box of its own there. */
export function tickEdits(increment: LoadedIncrement, boxes: LocalBox[], ticked: boolean): Edit[] {
  if (!ticked) refuseIfClosed(increment);
  const indexes = (kind: LocalBox["kind"]): Set<number> =>
    new Set(boxes.filter((box) => box.kind === kind).map(({ index }) => index));
  const ofTasks = taskEdits(increment, indexes("task"), ticked);
  // Where the spec holds the tasks too, its boxes are ticked in the text that the first edit leaves.
  const { specFile } = increment;
  const inSpec = ofTasks.find((edit) => edit.path === specFile?.path);
  const edited = inSpec?.kind === "write" ? toDocument(inSpec.path, inSpec.content) : specFile;
  return [...ofTasks, ...criterionEdits({ ...increment, specFile: edited }, indexes("criterion"), ticked)];
}

function criterionEdits({ specFile, criteria }: LoadedIncrement, picked: Set<number>, ticked: boolean): Edit[] {
  if (!specFile || picked.size === 0) return [];
  const boxless = criteria.find((criterion, index) => picked.has(index) && criterion.ticked === undefined);
  if (boxless) {
    throw refusal("tracker-refused", `${boxless.id} has no box in the spec. It is met when its tasks are done.`, {
      path: specFile.path,
      line: boxless.line,
      fix: "To tick it by hand, put [ ] before its ID.",
    });
  }
  return [
    rewrite(
      specFile,
      tickWhere(specFile.text, (_, index) => picked.has(index), ticked),
    ),
  ];
}

function taskEdits(increment: LoadedIncrement, picked: Set<number>, ticked: boolean): Edit[] {
  const { tasksFile, specFile, ledger, tasks } = increment;
  if (!tasksFile || picked.size === 0) return [];
  const status = ticked ? "done" : "open";
  if (ledger || tasksFile === specFile) {
    const named = tasks.filter((_, index) => picked.has(index));
    return toEdits(increment, changeTaskStatus(increment, named, status, { note: "Ticked in the tracker" }));
  }
  const text = setStatusWhere(tasksFile.text, (_, index) => picked.has(index), status);
  const after = readTasks(outline(text)).tasks;
  const stray = tasks.find((task, index) => after[index]?.status !== (picked.has(index) ? status : task.status));
  if (!stray) return [rewrite(tasksFile, text)];
  throw refusal("tracker-refused", `${stray.id} shares its status with another task, so neither can change alone.`, {
    path: tasksFile.path,
    line: stray.line,
    fix: "Give each task an ID and a Status field of its own.",
  });
}

export const unwritableTitle = ({ specFile, path }: LoadedIncrement, line?: number): SpecwardenError =>
  refusal("tracker-refused", "The tracker's title cannot be written here so that it reads the same.", {
    path: specFile?.path ?? path,
    line,
    fix: "Reword it in the tracker, or change it here by hand.",
  });

/** Renames the story at this index or, with none, the increment. Its folder keeps its name. */
export function titleEdits(increment: LoadedIncrement, story: number | undefined, asked: string): Edit[] {
  const { specFile, metadata, stories } = increment;
  const title = oneLine(asked);
  const inMetadata = story === undefined && (!specFile || typeof metadata.title === "string");
  if (title === "" || specFile?.oversized) throw unwritableTitle(increment);
  const edits = inMetadata ? [setMetadata(increment, { title })] : [];
  if (!specFile) return edits;
  const text = story === undefined ? setTitle(specFile.text, title) : setStoryTitle(specFile.text, story, title);
  if (text === undefined) throw unwritableTitle(increment, stories[story ?? -1]?.line);
  return [rewrite(specFile, text), ...edits];
}
