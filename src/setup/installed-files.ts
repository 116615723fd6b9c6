import { HOME } from "../base/project/paths.js";
import { fillTemplate } from "../base/project/templates.js";
import type { Snapshot } from "../base/snapshot/snapshot.js";
import { CI_SERVICES, pipelineFiles, pipelinePaths } from "./ci/pipelines.js";
import { defaultSource } from "./ci/source.js";
import { huskySupport } from "./hooks/husky.js";
import type { Choices, InstalledFile } from "./manifest.js";

/** Every file that the choices call for, as this version writes it. */
export async function installedFiles(
  root: string,
  files: Snapshot,
  choices: Choices,
  huskyFolder: string,
): Promise<InstalledFile[]> {
  const services = CI_SERVICES.filter((name) => choices.ci?.includes(name));
  const paths = pipelinePaths(choices);
  const source = choices.source ?? (paths.length > 0 ? await defaultSource(root, files, paths) : "");
  const pipelines = await Promise.all(services.map((name) => pipelineFiles(files, name, { ...choices, source })));
  return [
    { path: `${HOME}/README.md`, text: await fillTemplate(files, "init/README.md", {}) },
    ...pipelines.flat(),
    ...(choices.hooks === "husky" ? huskySupport(huskyFolder) : []),
  ];
}
