import { join, resolve } from "node:path";
import { worktrees } from "../../base/git/refs.js";
import type { Repository } from "../../base/git/repository.js";
import { localSetting } from "../../base/git/settings.js";
import { unique } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import { isLink, pathFrom, slashed } from "../../base/lib/paths.js";
import type { Edit } from "../../base/snapshot/edits.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";
import { jsonText } from "../../base/text/json-edit.js";
import { packagePath, packageText } from "../../package.js";
import { applySteps, planRemove, planWrite, type Step } from "../steps.js";
import { type HookState, hookPaths, isStub, pathExists } from "./files.js";
import { detectForge, FORGES, type Forge, forgeHook } from "./forges.js";
import { joinHuskyScripts, leaveHuskyScripts } from "./husky.js";
import { joinLefthook, leaveLefthook } from "./lefthook.js";
import { earlierFolderForShell, fillHuskyFolder, fillRelay, leaveHuskyFolder } from "./relay.js";
import { HOOKS_PATH, type HookSurvey, surveyHooks } from "./survey.js";
import { enterUsualFolder, leaveUsualFolder } from "./usual-folder.js";

export type HookManager = "husky" | "git";

/**
 * A relative `core.hooksPath` leads nowhere in a linked worktree, so those get a setting of their own. It lies in an
 * included file, where it outlasts every later run of husky.
 */
const WORKTREES_INCLUDE = "includeIf.gitdir:./worktrees/.path";

/** Tools that write to `.git/hooks` and fail or fall silent once husky has set `core.hooksPath`. */
const OTHER_MANAGERS = /^(?:\.?lefthook\.\w+|\.pre-commit-config\.ya?ml|\.overcommit\.yml|\.?simple-git-hooks\.\w+)$/;

/** Up to version 8, husky pointed git at the scripts themselves. */
const runsOldHusky = ({ theirs, huskyFolder, mainRoot = "" }: HookSurvey): boolean =>
  theirs !== undefined && resolve(mainRoot, theirs) === resolve(mainRoot, huskyFolder);

/** husky where there is a package.json, unless the hooks are another tool's. */
export async function suitableManager(files: Snapshot, survey: HookSurvey): Promise<HookManager> {
  if (survey.huskyActive) return "husky";
  const names = (await files.list("")).map(({ name }) => name);
  // husky refuses a working tree whose git folder is named only by GIT_DIR.
  const apart = survey.mainRoot !== undefined && !pathExists(join(survey.mainRoot, ".git"));
  const taken = apart || runsOldHusky(survey) || names.some((name) => OTHER_MANAGERS.test(name));
  return names.includes("package.json") && !taken ? "husky" : "git";
}

/** The part of the hooks that is committed. Only husky has one. */
export const hookEdits = (
  files: Snapshot,
  { huskyFolder, trailers }: HookSurvey,
  manager: HookManager | "none",
): Promise<Edit[]> =>
  manager === "husky" ? joinHuskyScripts(files, huskyFolder, trailers) : leaveHuskyScripts(files, huskyFolder);

/** Installs the part that belongs to this clone, and returns the steps that it took or would take. */
export async function installHooks(
  repo: Repository,
  manager: HookManager | Forge,
  dryRun = false,
  trailers?: boolean,
): Promise<Step[]> {
  let survey = await surveyHooks(repo);
  const moves = survey.state !== undefined && survey.state.place !== wantedState(repo, survey, manager).place;
  const undone = moves ? await uninstallHooks(repo, dryRun) : [];
  if (moves) survey = await surveyHooks(repo);
  const state = { ...wantedState(repo, survey, manager), trailers: (trailers ?? survey.trailers) || undefined };
  const steps = await installSteps(repo, survey, state);
  if (!dryRun) await applySteps(repo, steps);
  return [...undone, ...steps];
}

function wantedState(repo: Repository, survey: HookSurvey, manager: HookManager | Forge): HookState {
  const { usual, displaced, relay } = hookPaths(repo);
  const { theirs, theirLocal, mainRoot, huskyFolder: folder, huskyActive } = survey;
  const main = slashed(packagePath("dist/sw.js"));
  const forge = FORGES.find((name) => name === manager) ?? detectForge(repo);
  if (forge) return { place: forge, main };
  if (manager === "husky") {
    const ours = `${folder}/_`;
    const made = survey.state?.husky?.made ?? (!huskyActive && !pathExists(join(mainRoot ?? repo.root, ours)));
    // What husky had turned off before we came stays off.
    const earlier = huskyActive || runsOldHusky(survey) ? undefined : (theirs ?? usual);
    return { place: "husky", earlier, hooksPath: { ours, theirs: theirLocal }, husky: { folder, made }, main };
  }
  if (theirs === undefined && !isLink(usual)) return { place: "usual", earlier: displaced, main };
  // Their folder is committed or shared with other repositories, so nothing is written to it.
  const ours = mainRoot ? pathFrom(mainRoot, relay) : slashed(relay);
  return { place: "relay", earlier: theirs ?? usual, hooksPath: { ours, theirs: theirLocal }, main };
}

/** Git is pointed at new hooks last, so an install that stops halfway turns nothing off. */
async function installSteps(repo: Repository, { mainRoot, local }: HookSurvey, state: HookState): Promise<Step[]> {
  const places = hookPaths(repo);
  const records = [
    ...planWrite(places.state, jsonText(state)),
    ...planWrite(places.machine, machineScript(repo, state)),
  ];
  const forge = FORGES.find((name) => name === state.place);
  if (forge) return [...records, ...planWrite(forgeHook(repo, forge), packageText("hooks/guard.sh"), true)];
  if (!state.hooksPath)
    return [...records, ...joinLefthook(repo, places.usual), ...enterUsualFolder(repo, state.trailers)];
  const settings = [
    { key: HOOKS_PATH, now: local, value: state.hooksPath.ours },
    {
      key: WORKTREES_INCLUDE,
      now: await localSetting(repo, WORKTREES_INCLUDE),
      value: pathFrom(repo.commonDir, places.worktrees),
    },
  ];
  return [
    ...records,
    ...joinLefthook(repo, resolve(mainRoot ?? repo.root, state.hooksPath.ours)),
    ...fillRelay(repo, state),
    ...(state.husky && mainRoot ? fillHuskyFolder(repo, state, mainRoot, state.husky.folder) : []),
    ...settings.flatMap(({ key, now, value }): Step[] => (now === value ? [] : [{ kind: "config", key, value }])),
  ];
}

const machineScript = (repo: Repository, state: HookState): string =>
  [
    "# Where the hooks find things on this machine. Written by `sw hooks install`.",
    `sw_place=${state.place}`,
    `sw_earlier=${earlierFolderForShell(repo, state, repo.commonDir, "$sw_git")}`,
    `sw_node=${shellQuote(slashed(process.execPath))}`,
    `sw_main=${shellQuote(state.main)}`,
    "",
  ].join("\n");

/** Puts this clone back as it was. A `core.hooksPath` that someone has changed since is left to them. */
export async function uninstallHooks(repo: Repository, dryRun = false): Promise<Step[]> {
  const { state, mainRoot, local, theirLocal } = await surveyHooks(repo);
  const { usual, home } = hookPaths(repo);
  const steps: Step[] = [];
  if (local !== theirLocal) steps.push({ kind: "config", key: HOOKS_PATH, value: theirLocal });
  if (await localSetting(repo, WORKTREES_INCLUDE))
    steps.push({ kind: "config", key: WORKTREES_INCLUDE, value: undefined });
  if (state?.husky && mainRoot) steps.push(...leaveHuskyFolder(mainRoot, state.husky));
  if (!isLink(usual)) {
    const roots = unique([repo.root, ...(await worktrees(repo)).map(({ root }) => resolve(root))]);
    steps.push(...leaveUsualFolder(repo), ...leaveLefthook(repo, roots));
  }
  const forgeHooks = FORGES.map((forge) => forgeHook(repo, forge)).filter((path) => isStub(path, "guard"));
  steps.push(...forgeHooks.flatMap(planRemove), ...planRemove(home));
  if (!dryRun) await applySteps(repo, steps);
  return steps;
}
