import { collect, unique } from "../base/lib/collections.js";
import { error, type Finding, formatFixOptions, SpecwardenError, shellQuote } from "../base/lib/findings.js";
import { readDocument } from "../base/project/documents.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import {
  describeStatus,
  isShelved,
  nextCommandsFor,
  requireOwnLayout,
  requireReadableMetadata,
} from "../documents/increments/actions/status.js";
import { handleOf, type IncrementFolder, incrementsOn } from "../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement } from "../documents/increments/increments.js";
import { incrementState } from "../documents/increments/state.js";
import { isGenerated } from "../living/files.js";
import type { GitContext } from "./git-context.js";
import { type Moved, moveIncrements } from "./move-increments.js";
import { withLivingDocs } from "./steps.js";

const isClosed = ({ status }: { status: string }): boolean => status === "completed" || status === "abandoned";

/** Archives the increments named, or every closed one. */
export async function planArchive(project: Project, around: GitContext, typed: string[]): Promise<Plan<Moved>> {
  const folders = typed.length > 0 ? await named(project, typed) : await allClosed(project);
  if (folders.length === 0) return { edits: [], result: { folders: [], relinked: [] } };
  const plan = await moveIncrements(project, around, folders, "_archive");
  return (await hasLivingDocs(project)) ? withLivingDocs(project, plan) : plan;
}

export async function hasLivingDocs({ files, config }: Project): Promise<boolean> {
  const { folder } = config.living;
  const pages = await collect(await files.list(folder), ({ name }) => readDocument(files, `${folder}/${name}`));
  return pages.some(({ text }) => isGenerated(text));
}

async function allClosed(project: Project): Promise<IncrementFolder[]> {
  const folders = await incrementsOn(project, "");
  return collect(folders, async (folder) => (isClosed(await incrementState(project, folder)) ? folder : undefined));
}

async function named(project: Project, typed: string[]): Promise<IncrementFolder[]> {
  const increments = unique(await collect(typed, (each) => findIncrement(project, each)));
  const toMove = increments.filter((increment) => !isShelved(increment));
  for (const increment of toMove) {
    const fix =
      increment.layout === "openspec"
        ? `Fold and archive it:  sw done ${shellQuote(handleOf(increment))}`
        : "Leave it: that tool has no archive.";
    requireOwnLayout(increment, "moved", fix);
  }
  toMove.forEach(requireReadableMetadata);
  const refusals = toMove.filter((increment) => !isClosed(increment)).map(notClosed);
  if (refusals.length > 0) throw new SpecwardenError(refusals, 1);
  return toMove;
}

const notClosed = (increment: LoadedIncrement): Finding =>
  error(
    "increment-unfinished",
    `${increment.id} is ${describeStatus(increment)}, and only closed increments are archived.`,
    {
      path: increment.path,
      fix: formatFixOptions(...nextCommandsFor(increment)),
    },
  );
