import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { gitConfig, type Repository } from "../../base/git/repository.js";
import { localSetting, pathSettings } from "../../base/git/settings.js";
import { pathFrom } from "../../base/lib/paths.js";
import { type HookState, hookPaths, pathExists, readHookState, wantsTrailers } from "./files.js";

export const HOOKS_PATH = "core.hooksPath";

/** How a clone's hooks would be arranged without Specwarden. */
export interface HookSurvey {
  state: HookState | undefined;
  /** The first worktree, if the repository has one. Relative settings are made for it. */
  mainRoot: string | undefined;
  /** The local `core.hooksPath` as it is now. */
  local: string | undefined;
  /** The local `core.hooksPath` without us. */
  theirLocal: string | undefined;
  /** The `core.hooksPath` that would be in force without us, from any scope. */
  theirs: string | undefined;
  /** The folder of husky's scripts, relative to the root. */
  huskyFolder: string;
  /** Whether git would run husky 9 without us. */
  huskyActive: boolean;
  /** Whether the project has chosen commit trailers. */
  trailers: boolean;
}

export async function surveyHooks(repo: Repository): Promise<HookSurvey> {
  const state = readHookState(repo);
  const [settings, local, mainRoot] = await Promise.all([
    pathSettings(repo, HOOKS_PATH),
    localSetting(repo, HOOKS_PATH),
    mainRootOf(repo),
  ]);
  const changed = state?.hooksPath?.ours === local ? state?.hooksPath : undefined;
  // A relay that has lost its state must not be taken for the user's folder, and forward to itself.
  const isRelay = (path: string): boolean => path.endsWith(pathFrom(repo.commonDir, hookPaths(repo).relay));
  const unlessRelay = local !== undefined && isRelay(local) ? undefined : local;
  const theirLocal = changed ? changed.theirs : unlessRelay;
  const others = settings.filter(
    ({ scope, value }) => scope !== "command" && !isRelay(value) && value !== changed?.ours,
  );
  const theirs = changed?.theirs === undefined ? others.at(-1)?.value : (state?.earlier ?? changed.theirs);
  const running = theirs === undefined ? undefined : huskyFolderOf(mainRoot ?? repo.root, theirs);
  return {
    state,
    mainRoot,
    local,
    theirLocal,
    theirs,
    huskyFolder: running ?? ".husky",
    huskyActive: !!running,
    trailers: wantsTrailers(repo),
  };
}

async function mainRootOf(repo: Repository): Promise<string | undefined> {
  if (resolve(repo.gitDir) === resolve(repo.commonDir)) return repo.root;
  const bare = (await gitConfig(repo, "core.bare")) === "true";
  return !bare && basename(repo.commonDir) === ".git" ? dirname(repo.commonDir) : undefined;
}

/** husky 9 points git at `FOLDER/_`, which holds its runner, `h`. */
function huskyFolderOf(root: string, hooksPath: string): string | undefined {
  const path = pathFrom(root, resolve(root, hooksPath));
  if (!path.endsWith("/_") || path.startsWith("../") || isAbsolute(path)) return undefined;
  return path.endsWith(".husky/_") || pathExists(join(root, path, "h")) ? path.slice(0, -2) : undefined;
}
