import type { Artifact } from "./artifact.js";
import { readDocument } from "./documents.js";
import { type IncrementFolder, incrementFolderOf } from "./increment-folders.js";
import { loadIncrement } from "./increments.js";
import { once, type Project } from "./project.js";
import { projectsOf } from "./projects.js";
import { partsOf } from "./sources-parts.js";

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
