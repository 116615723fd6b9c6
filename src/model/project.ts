import picomatch from "picomatch";
import { cached } from "../collections.js";
import { badInput } from "../findings.js";
import { kindOf, type Snapshot } from "../snapshot/snapshot.js";
import { type Config, loadConfig } from "./config.js";
import { HOME } from "./layout.js";

/** A tree seen under a configuration. Everything else is read from it on demand, by plain functions. */
export interface Project {
  files: Snapshot;
  config: Config;
  /** Whether the configuration's `ignore` covers a file or folder. */
  ignores(path: string): boolean;
  /** The e-mail address of whoever runs the command. Only the working tree has one. */
  user?(): Promise<string | undefined>;
}

export function projectOf(files: Snapshot, config: Config): Project {
  const globs = config.ignore.map((glob) => glob.replace(/\/$/, "")).flatMap((glob) => [glob, `${glob}/**`]);
  const matches = globs.length > 0 ? picomatch(globs, { dot: true }) : undefined;
  return { files, config, ignores: (path) => matches?.(path) ?? false };
}

export const hasProject = async (files: Snapshot): Promise<boolean> => (await kindOf(files, HOME)) === "folder";

/** The project in a tree, under the tree's own configuration. */
export async function openProject(files: Snapshot): Promise<Project> {
  const config = await loadConfig(files);
  if (config.path === undefined && !(await hasProject(files))) {
    throw badInput("no-project", `This repository has no ${HOME}/ folder.`, { fix: "Set it up:  sw init" });
  }
  return projectOf(files, config);
}

const results = new WeakMap<Project, Map<unknown, Map<string, unknown>>>();

/** Lets go of all that was loaded. Left to itself, a weak map would hold it until the next full collection. */
export const forget = (project: Project): void => void results.delete(project);

/** Makes a loader run once per project, or once per project and key. */
export function once<T, A extends unknown[]>(
  load: (project: Project, ...args: A) => T,
  keyOf: (...args: A) => string = () => "",
): (project: Project, ...args: A) => T {
  return (project, ...args) => {
    let loaders = results.get(project);
    if (!loaders) {
      loaders = new Map();
      results.set(project, loaders);
    }
    const known = cached(loaders, load, () => new Map()) as Map<string, T>;
    return cached(known, keyOf(...args), () => load(project, ...args));
  };
}
