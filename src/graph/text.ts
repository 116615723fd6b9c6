import type { Artifact } from "../base/project/artifact.js";
import { readDocument } from "../base/project/documents.js";
import { once, type Project } from "../base/project/project.js";
import { type IncrementFolder, incrementFolderOf } from "../documents/increments/folders.js";
import { loadIncrement } from "../documents/increments/increments.js";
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
  const folder = text === undefined ? incrementFolderOf(path) : undefined;
  if (!folder) return { text: text ?? "", documents };
  if (ordinal !== undefined) return { text: (await writtenParts(project, folder))[ordinal]?.text() ?? "" };
  const { specFile, tasksFile } = await loadIncrement(project, folder);
  const plan = await readDocument(project.files, `${path}/plan.md`);
  return { text: specFile?.text ?? "", documents: [specFile, plan, tasksFile].filter((file) => file !== undefined) };
}
