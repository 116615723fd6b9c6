import picomatch from "picomatch";
import { cached } from "../lib/collections.js";
import { badInput, type Finding } from "../lib/findings.js";
import { kindOf, type Snapshot } from "../snapshot/snapshot.js";
import { type Config, loadConfig } from "./config/config.js";
import { HOME } from "./paths.js";

/** A tree seen under a configuration. Everything else is read from it on demand, by plain functions. */
export interface Project {
  files: Snapshot;
  config: Config;
  /** Whether the configuration's `ignore` covers a file or folder. */
  ignores(path: string): boolean;
  /** The e-mail address of whoever runs the command. Only the working tree has one. */
  user?(): Promise<string | undefined>;
  /** Where the cache lies. Only the working tree has one, so no rule depends on it. */
  cacheFolder?: string;
  /** The branch that is checked out. Only the working tree has one. */
  branch?(): Promise<string | undefined>;
  /** The default branch, and whether it is checked out. Only the working tree has one. */
  trunk?(): Promise<{ name: string; isCheckedOut: boolean }>;
}

/** A history makes a project of every commit, and they share one list of globs. */
const matchers = new WeakMap<string[], Project["ignores"]>();

function compileIgnore(ignore: string[]): Project["ignores"] {
  if (ignore.length === 0) return () => false;
  const globs = ignore.map((glob) => glob.replace(/\/$/, "")).flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(globs, { dot: true });
  return (path) => matches(path);
}

export function projectOf(files: Snapshot, config: Config): Project {
  const ignores = cached(matchers, config.ignore, () => compileIgnore(config.ignore));
  return { files, config, ignores };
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

const RESULTS = Symbol("results");

type Results = Map<unknown, Map<string, unknown>>;

/**
 * Kept on the project, but not enumerable, so that a copy starts afresh. A weak map would do the same, and hold all
 * that was loaded until the next full collection.
 */
function resultsOf(project: Project & { [RESULTS]?: Results }): Results {
  const results = project[RESULTS] ?? new Map();
  if (!project[RESULTS]) Object.defineProperty(project, RESULTS, { value: results });
  return results;
}

/** Makes a loader run once per project, or once per project and key. */
export function once<T, A extends unknown[]>(
  load: (project: Project, ...args: A) => T,
  keyOf: (...args: A) => string = () => "",
): (project: Project, ...args: A) => T {
  return (project, ...args) => {
    const known = cached(resultsOf(project), load, () => new Map()) as Map<string, T>;
    return cached(known, keyOf(...args), () => load(project, ...args));
  };
}

/** What could not be read, as warnings: a command that only shows does not fail over it. */
export const readWarnings = (project: Project, sources: { problems: Finding[] }[]): Finding[] =>
  [project.config, ...sources]
    .flatMap(({ problems }) => problems)
    .filter(({ rule }) => rule !== "unreadable" || project.config.rules.unreadable !== "off")
    .map((finding) => ({ ...finding, severity: "warning" }));
