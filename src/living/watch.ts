import type { Repository } from "../base/git/repository.js";
import type { Config } from "../base/project/config/config.js";
import { currentProject } from "../base/project/current.js";
import { HOME, isConfigPath, SITE } from "../base/project/paths.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { watchTree } from "../base/snapshot/watch.js";
import { OPENSPEC_HOMES } from "../documents/capabilities/capabilities.js";
import { homesOf } from "../documents/increments/layouts/folders.js";
import { holdsNoSources, usesNeeds } from "../documents/needs/places.js";
import { PLANNING_KINDS } from "../documents/planning/kinds.js";

/** Whether a path can hold something that the living docs are made from, or leads to such a path. */
function isSource(config: Config, withNeeds: boolean): (path: string) => boolean {
  const { decisions, living } = config;
  const layouts = homesOf({ config }).map(({ folder }) => folder);
  const sources = [
    HOME,
    ...decisions.folders,
    ...OPENSPEC_HOMES,
    ...layouts,
    ...PLANNING_KINDS.flatMap(({ folders }) => folders),
  ];
  // The output is left out, or each sync would trigger another. A source folder inside it still counts.
  const isOutput = (source: string, path: string): boolean =>
    isWithin(living.folder, path) && !isWithin(living.folder, source);
  const mayBeSource = (path: string): boolean =>
    isConfigPath(path) ||
    path === ".config" ||
    (decisions.folders.includes(".") && !path.includes("/")) ||
    (withNeeds && mayHoldNeeds(path) && !isWithin(living.folder, path)) ||
    sources.some((source) => isWithin(path, source) || (isWithin(source, path) && !isOutput(source, path)));
  return (path) => !isWithin(SITE, path) && mayBeSource(path);
}

/** Needs can lie anywhere. A name without a dot is taken for a folder. */
const mayHoldNeeds = (path: string): boolean =>
  /(?:^|\/)(?:[^./]+|needs\.json)$|\.(?:rst|toml)$/i.test(path) && !path.split("/").some(holdsNoSources);

const foldersOf = ({ decisions, living }: Config): string => JSON.stringify([decisions.folders, living.folder]);

/** Calls `rebuild` at once and after each change to the sources, one call at a time, until `stop` is aborted. */
export async function watchSources(repo: Repository, rebuild: () => Promise<void>, stop: AbortSignal): Promise<void> {
  const project = await currentProject(repo);
  const withNeeds = await usesNeeds(project);
  let { config } = project;
  while (!stop.aborted) {
    const watched = config;
    const watcher = await watchTree(repo.root, isSource(watched, withNeeds), stop);
    try {
      while (!stop.aborted && foldersOf(config) === foldersOf(watched)) {
        await rebuild();
        await watcher.changed();
        // A half-saved configuration is for `rebuild` to report. The last good one says what to watch.
        config = (await currentProject(repo).catch(() => undefined))?.config ?? config;
      }
    } finally {
      await watcher.close();
    }
  }
}
