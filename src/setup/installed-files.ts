import { HOME } from "../model/layout.js";
import { fillTemplate } from "../model/templates.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { huskySupport } from "./husky-scripts.js";
import type { Choices } from "./manifest.js";
import { CI_SERVICES, pipelineFiles } from "./pipelines.js";

/** A whole file that `sw init` creates and `sw update` keeps current. */
export interface InstalledFile {
  path: string;
  text: string;
  /** The file is the user's once it is created, so `sw update` skips it. */
  starter?: boolean;
  /** A line that the user is meant to set. Their value is kept in every update. */
  setting?: RegExp;
  /** Words that show the file to be ours where the manifest does not list it. */
  mark?: string;
  /** Where the user's text cannot be merged with ours, theirs stays: it may be a skill of their own by now. */
  yields?: boolean;
}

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
