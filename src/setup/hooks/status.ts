import { basename, dirname, join, resolve } from "node:path";
import type { Repository } from "../../base/git/repository.js";
import { hooksFolder } from "../../base/git/settings.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import { pathFrom } from "../../base/lib/paths.js";
import { MANIFEST } from "../../base/project/paths.js";
import {
  guardSlot,
  hookPaths,
  isExecutable,
  isStub,
  ownHooks,
  pathExists,
  readHookState,
  TRAILER_HOOK,
  textAt,
  wantsTrailers,
} from "./files.js";
import { detectForge, forgeHook } from "./forges.js";
import { callsGuard, HUSKY_GUARD, isHuskyShim, isLefthookHook, sourcesGuard } from "./recognize.js";

export interface HookStatus {
  /** Whether git will run the rules in every hook that should hold them. */
  installed: boolean;
  /** Where git looks for hooks, relative to the root. */
  folder: string;
  hooks: { name: string; installed: boolean; reason?: string }[];
}

export const installCommand = (repo: Repository): string => `sw hooks install${repo.bare ? " --server" : ""}`;

/** Follows each hook the way git does, rather than trusting what was once installed. */
export const hookStatus = async (repo: Repository): Promise<HookStatus> => statusIn(repo, await hooksFolder(repo));

function statusIn(repo: Repository, gitsFolder: string): HookStatus {
  const forge = detectForge(repo);
  const onForge = forge && forgeHook(repo, forge);
  const folder = onForge ? dirname(onForge) : gitsFolder;
  const hooks = ownHooks(repo, wantsTrailers(repo)).map((name) => {
    const reason = whyInactive(repo, folder, onForge ? basename(onForge) : name);
    return { name, installed: reason === undefined, reason };
  });
  return { installed: hooks.every((hook) => hook.installed), folder: pathFrom(repo.root, folder), hooks };
}

/** What keeps a hook from reaching the rules, if anything does. */
function whyInactive(repo: Repository, folder: string, name: string): string | undefined {
  const shown = (path: string): string => pathFrom(repo.root, path);
  const hook = join(folder, name);
  if (!pathExists(hook)) return `${shown(hook)} is missing`;
  if (!isExecutable(hook)) return `${shown(hook)} is not executable`;
  if (isStub(guardSlot(hook), "guard") && isExecutable(guardSlot(hook))) return undefined;
  if (isLefthookHook(hook) && sourcesGuard(hook) && pathExists(join(hookPaths(repo).home, "lefthook.sh"))) {
    return process.env.LEFTHOOK === "0" ? "LEFTHOOK=0 turns lefthook's hooks off" : undefined;
  }

  const forwardsTo = isStub(hook, "forward") ? readHookState(repo)?.husky?.folder : undefined;
  const scripts = forwardsTo ? resolve(repo.root, forwardsTo) : dirname(folder);
  if (!forwardsTo && !isHuskyShim(hook)) return `${shown(hook)} does not run Specwarden`;
  const missing = [join(folder, "h"), join(scripts, name), join(scripts, HUSKY_GUARD)].find(
    (path) => !pathExists(path),
  );
  if (missing) return `${shown(missing)} is missing`;
  if (!callsGuard(textAt(join(scripts, name)))) return `${shown(join(scripts, name))} does not run Specwarden`;
  if (!isStub(join(scripts, HUSKY_GUARD), "guard")) return `${shown(join(scripts, HUSKY_GUARD))} was replaced`;
  return process.env.HUSKY === "0" ? "HUSKY=0 turns husky's hooks off" : undefined;
}

const chosenHooks = (repo: Repository): string | undefined =>
  /"hooks"\s*:\s*"(\w+)"/.exec(textAt(join(repo.root, MANIFEST)))?.[1];

export const JOIN_HUSKY = "Join husky, for every clone:  sw init --hooks husky";

export function missingFinding(repo: Repository, { folder, hooks }: HookStatus): Finding | undefined {
  const { name = "", reason } = hooks.find((hook) => !hook.installed) ?? {};
  if (reason === undefined) return undefined;
  const variable = /^(HUSKY|LEFTHOOK)=0/.exec(reason)?.[1];
  // Plain hooks would hold only until husky ran again, as it does on every npm install.
  const huskyCame = chosenHooks(repo) === "git" && isHuskyShim(resolve(repo.root, folder, name));
  const mend = huskyCame ? JOIN_HUSKY : `Install the hooks:  ${installCommand(repo)}`;
  const fix = variable ? `Turn them on:  unset ${variable}` : mend;
  const job = name === TRAILER_HOOK ? "add trailers" : "run the rules";
  return warning("hooks-missing", `Git will not ${job} here: ${reason}.`, { fix });
}

/** A warning for `sw status`. There is none in CI, or for a project that chose to do without hooks. */
export async function hooksMissing(repo: Repository): Promise<Finding | undefined> {
  const { CI, TF_BUILD } = process.env;
  if ((CI && CI !== "false" && CI !== "0") || TF_BUILD) return undefined;
  if (chosenHooks(repo) === "none") return undefined;
  return missingFinding(repo, statusIn(repo, repo.hooks ?? (await hooksFolder(repo))));
}
