import { dirname, join, resolve } from "node:path";
import { type Finding, warning } from "../findings.js";
import { worktrees } from "../git/refs.js";
import type { Repository } from "../git/repository.js";
import { hooksFolder } from "../git/settings.js";
import { MANIFEST } from "../model/layout.js";
import { packageText } from "../package.js";
import {
  guardSlot,
  hookPlaces,
  isRunnable,
  isStub,
  isThere,
  ownHooks,
  pathFrom,
  readHookState,
  TRAILER_HOOK,
  textAt,
  wantsTrailers,
} from "./hook-files.js";
import { surveyHooks } from "./hook-survey.js";
import { callsGuard, HUSKY_GUARD } from "./husky-scripts.js";
import { isLefthookHook, LEFTHOOK_SETTING, lefthookDropsGuard, sourcesGuard } from "./lefthook.js";
import { installsHooks } from "./prepare-script.js";
import { earlierHooks, isHuskyShim } from "./relay.js";

export interface HookStatus {
  /** Whether git will run the rules in every hook that should hold them. */
  installed: boolean;
  /** Where git looks for hooks, relative to the root. */
  folder: string;
  hooks: { name: string; installed: boolean; reason?: string }[];
}

const install = (repo: Repository): string => `sw hooks install${repo.bare ? " --server" : ""}`;

/** Follows each hook the way git does, rather than trusting what was once installed. */
export const hookStatus = async (repo: Repository): Promise<HookStatus> => statusIn(repo, await hooksFolder(repo));

function statusIn(repo: Repository, folder: string): HookStatus {
  const hooks = ownHooks(repo, wantsTrailers(repo)).map((name) => {
    const reason = obstacle(repo, folder, name);
    return { name, installed: reason === undefined, reason };
  });
  return { installed: hooks.every((hook) => hook.installed), folder: pathFrom(repo.root, folder), hooks };
}

/** What keeps a hook from reaching the rules, if anything does. */
function obstacle(repo: Repository, folder: string, name: string): string | undefined {
  const shown = (path: string): string => pathFrom(repo.root, path);
  const hook = join(folder, name);
  if (!isThere(hook)) return `${shown(hook)} is missing`;
  if (!isRunnable(hook)) return `${shown(hook)} is not executable`;
  if (isStub(guardSlot(hook), "guard") && isRunnable(guardSlot(hook))) return undefined;
  if (isLefthookHook(hook) && sourcesGuard(hook) && isThere(join(hookPlaces(repo).home, "lefthook.sh"))) {
    return process.env.LEFTHOOK === "0" ? "LEFTHOOK=0 turns lefthook's hooks off" : undefined;
  }

  const forwardsTo = isStub(hook, "forward") ? readHookState(repo)?.husky?.folder : undefined;
  const scripts = forwardsTo ? resolve(repo.root, forwardsTo) : isHuskyShim(hook) ? dirname(folder) : undefined;
  if (!scripts) return `${shown(hook)} does not run Specwarden`;
  const missing = [join(folder, "h"), join(scripts, name), join(scripts, HUSKY_GUARD)].find((path) => !isThere(path));
  if (missing) return `${shown(missing)} is missing`;
  if (!callsGuard(textAt(join(scripts, name)))) return `${shown(join(scripts, name))} does not run Specwarden`;
  if (!isStub(join(scripts, HUSKY_GUARD), "guard")) return `${shown(join(scripts, HUSKY_GUARD))} was replaced`;
  return process.env.HUSKY === "0" ? "HUSKY=0 turns husky's hooks off" : undefined;
}

const chosenHooks = (repo: Repository): string | undefined =>
  /"hooks"\s*:\s*"(\w+)"/.exec(textAt(join(repo.root, MANIFEST)))?.[1];

const JOIN_HUSKY = "Join husky, for every clone:  sw init --hooks husky";

function missingFinding(repo: Repository, { folder, hooks }: HookStatus): Finding | undefined {
  const { name = "", reason } = hooks.find((hook) => !hook.installed) ?? {};
  if (reason === undefined) return undefined;
  const variable = /^(HUSKY|LEFTHOOK)=0/.exec(reason)?.[1];
  // Plain hooks would hold only until husky ran again, as it does on every npm install.
  const huskyCame = chosenHooks(repo) === "git" && isHuskyShim(resolve(repo.root, folder, name));
  const mend = huskyCame ? JOIN_HUSKY : `Install the hooks:  ${install(repo)}`;
  const fix = variable ? `Turn them on:  unset ${variable}` : mend;
  const job = name === TRAILER_HOOK ? "add trailers" : "run the rules";
  return warning("hooks-missing", `Git will not ${job} here: ${reason}.`, { fix });
}

/** All worktrees share the hooks, but each has its own configuration, and the local one is not checked out. */
async function lefthookWarnings(repo: Repository): Promise<Finding[]> {
  const message = "lefthook will drop the rules the next time it writes its hooks";
  if (lefthookDropsGuard(repo.root)) {
    const fix = `Run sw hooks install. If this stays, add to your lefthook-local.yml:  ${LEFTHOOK_SETTING}`;
    return [warning("hooks-incomplete", `${message}.`, { fix })];
  }
  const other = (await worktrees(repo)).find(({ root }) => lefthookDropsGuard(root));
  const fix = `Run sw hooks install there, or commit this in lefthook.yml for every worktree:  ${LEFTHOOK_SETTING}`;
  return other ? [warning("hooks-incomplete", `${message} from the worktree ${other.root}.`, { fix })] : [];
}

/** husky points git back at its own folder whenever it runs. */
const huskyDropsRelay = async (repo: Repository): Promise<boolean> =>
  (await surveyHooks(repo)).huskyActive && !installsHooks(textAt(join(repo.root, "package.json")));

/** The stub ends by running node, so what is appended to it never runs. */
function deadLines(repo: Repository, { hooks }: HookStatus): Finding[] {
  const { usual, displaced } = hookPlaces(repo);
  const stub = packageText("hooks/guard.sh");
  return hooks.flatMap(({ name }) => {
    const path = guardSlot(join(usual, name));
    const text = textAt(path);
    if (!text.startsWith(stub) || text.slice(stub.length).trim() === "") return [];
    return warning("hooks-incomplete", "The lines added at the end of this hook never run.", {
      path: pathFrom(repo.root, path),
      line: stub.split("\n").length,
      fix: `Move them to an executable script that runs first:  ${pathFrom(repo.root, join(displaced, name))}`,
    });
  });
}

/** Everything that is amiss with the hooks, as warnings. */
export async function hookFindings(repo: Repository, status: HookStatus): Promise<Finding[]> {
  const missing = missingFinding(repo, status);
  if (missing) return [missing];
  const amiss = (message: string): Finding[] => [
    warning("hooks-incomplete", message, { fix: `Mend it:  ${install(repo)}` }),
  ];
  const state = readHookState(repo);
  if (!state) return amiss("This clone was not set up, so a desktop client or a linked worktree may miss the rules.");
  if (![state.main, join(repo.root, "node_modules/specwarden/dist/sw.js")].some(isThere)) {
    return amiss("Specwarden is no longer where the hooks expect it.");
  }
  if (state.place === "usual") return [...(await lefthookWarnings(repo)), ...deadLines(repo, status)];
  if (state.place === "relay" && (await huskyDropsRelay(repo))) {
    return [warning("hooks-incomplete", "husky will drop the rules the next time it runs.", { fix: JOIN_HUSKY })];
  }
  const folder = resolve(repo.root, status.folder);
  const silenced = earlierHooks(repo, state).filter(
    (name) => !ownHooks(repo, state.trailers).includes(name) && !isStub(join(folder, name), "forward"),
  );
  if (silenced.length > 0) return amiss(`Git no longer runs these hooks of yours: ${silenced.join(", ")}.`);
  const places = hookPlaces(repo);
  const named = textAt(places.worktrees)
    .match(/hooksPath = "(.*)"/)?.[1]
    ?.replace(/\\(.)/g, "$1");
  return named && resolve(named) === resolve(places.relay)
    ? []
    : amiss("The repository has moved, so linked worktrees run no hooks.");
}

/** A warning for `sw status`. There is none in CI, or for a project that chose to do without hooks. */
export async function hooksMissing(repo: Repository): Promise<Finding | undefined> {
  const { CI, TF_BUILD } = process.env;
  if ((CI && CI !== "false" && CI !== "0") || TF_BUILD) return undefined;
  if (chosenHooks(repo) === "none") return undefined;
  return missingFinding(repo, statusIn(repo, repo.hooks ?? (await hooksFolder(repo))));
}
