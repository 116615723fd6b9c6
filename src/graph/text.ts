import { unique } from "../base/lib/collections.js";
import type { Artifact } from "../base/project/artifact.js";
import { once, type Project } from "../base/project/project.js";
import { deltasIn } from "../documents/capabilities/deltas.js";
import { loadPlan } from "../documents/increments/files.js";
import type { IncrementFolder } from "../documents/increments/folders.js";
import { loadIncrement } from "../documents/increments/increments.js";
import { incrementHolding } from "../documents/increments/layouts/folders.js";
import { partsOf } from "../documents/increments/parts.js";
import { projectsOf } from "../documents/increments/projects/projects.js";

export type ArtifactText = Pick<Artifact, "documents"> & { text: string };

const writtenParts = once(
  async (project, folder: IncrementFolder) => partsOf(await loadIncrement(project, folder), projectsOf(project)),
  ({ path }) => path,
);

/** An artifact's own words, also where the graph does not keep them. */
export async function readArtifactText(
  project: Project,
  { text, documents, path, ordinal }: Artifact,
): Promise<ArtifactText> {
  const folder = text === undefined ? await incrementHolding(project, path) : undefined;
  if (!folder) return { text: text ?? "", documents };
  if (ordinal !== undefined) return { text: (await writtenParts(project, folder))[ordinal]?.text() ?? "" };
  const { specFile, tasksFile } = await loadIncrement(project, folder);
  const plan = await loadPlan(project, folder);
  // An OpenSpec change says in its deltas what other layouts say in the spec.
  const deltas = folder.layout === "openspec" ? await deltasIn(project, path) : [];
  const files = unique([specFile, plan, tasksFile, ...deltas.map(({ file }) => file)]);
  return { text: specFile?.text ?? "", documents: files.filter((file) => file !== undefined) };
}
