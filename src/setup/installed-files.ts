import { HOME } from "../model/layout.js";
import { fillTemplate } from "../model/templates.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { huskySupport } from "./husky-scripts.js";
import type { Choices, InstalledFile } from "./manifest.js";
import { CI_SERVICES, pipelineFiles } from "./pipelines.js";

/** Every file that the choices call for, as this version writes it. */
export async function installedFiles(files: Snapshot, choices: Choices, huskyFolder: string): Promise<InstalledFile[]> {
  const services = CI_SERVICES.filter((name) => choices.ci?.includes(name));
  const pipelines = await Promise.all(services.map((name) => pipelineFiles(files, name, choices)));
  return [
    { path: `${HOME}/README.md`, text: await fillTemplate(files, "init/README.md", {}) },
    ...pipelines.flat(),
    ...(choices.hooks === "husky" ? huskySupport(huskyFolder) : []),
  ];
}
