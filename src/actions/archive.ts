import { collect, unique } from "../collections.js";
import { error, type Finding, formatFixOptions, SpecwardenError } from "../findings.js";
import { readDocument } from "../model/documents.js";
import { type IncrementFolder, incrementsOn } from "../model/increment-folders.js";
import { incrementState } from "../model/increment-state.js";
import { findIncrement, type LoadedIncrement } from "../model/increments.js";
import type { Plan } from "../model/plan.js";
import type { Project } from "../model/project.js";
import { isGenerated } from "../views/living/files.js";
import { describeStatus, isShelved, nextCommandsFor, requireReadableMetadata } from "./increment-status.js";
import { type Moved, moveIncrements } from "./move-increments.js";
import { withLivingDocs } from "./steps.js";
import type { GitContext } from "./surroundings.js";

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
