import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Repository } from "../../base/git/repository.js";
import { shellQuote } from "../../base/lib/findings.js";
import { pathFrom, slashed } from "../../base/lib/paths.js";
import { packageText } from "../../package.js";
import { planRemove, planWrite, type Step } from "../steps.js";
import {
  EVERYDAY_HOOKS,
  type HookState,
  hookPaths,
  hooksIn,
  isExecutable,
  isStub,
  namesIn,
  ownHooks,
  pathExists,
  textAt,
} from "./files.js";
import { dropReplacedGuard, joinLefthookHook } from "./lefthook.js";
import { isHuskyShim, isLefthookHook } from "./recognize.js";

/** husky's own shim, which a forwarder gives its place back to. */
const HUSKY_SHIM = '#!/usr/bin/env sh\n. "$(dirname "$0")/h"';

/**
 * The folder of the earlier hooks as a word for sh. One within git's folder is named from `from`, which the script
 * knows as `variable`, so that the repository can be moved.
 */
export function earlierFolderForShell(
  repo: Repository,
  { earlier }: HookState,
  from: string,
  variable: string,
): string {
  if (earlier === undefined) return "''";
  const inside = isAbsolute(earlier) && resolve(dirname(earlier)) === resolve(repo.commonDir);
  return inside ? `"${variable}"/${shellQuote(pathFrom(from, earlier))}` : shellQuote(slashed(earlier));
}

function forwarder(repo: Repository, state: HookState, folder: string): string {
  const values: Record<string, string> = {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is sh
    earlier: earlierFolderForShell(repo, state, folder, "${0%/*}"),
    husky: shellQuote(state.husky?.folder ?? ""),
  };
  return packageText("hooks/forward.sh").replace(/\{\{(\w+)\}\}/g, (_, key: string) => values[key] ?? "");
}

export const earlierHooks = (repo: Repository, { earlier }: HookState): string[] =>
  earlier === undefined ? [] : hooksIn(resolve(repo.root, earlier));

/** Fills our own hooks folder. With husky it serves linked worktrees, which lack the ignored `_`. */
export function fillRelay(repo: Repository, state: HookState): Step[] {
  const { relay, worktrees } = hookPaths(repo);
  const guards = state.husky ? [] : ownHooks(repo, state.trailers);
  const everyday = repo.bare ? ["update", "post-receive", "post-update"] : EVERYDAY_HOOKS;
  const forward = forwarder(repo, state, relay);
  const hooks = [...new Set([...guards, ...everyday, ...earlierHooks(repo, state)])].flatMap((name) => {
    const path = join(relay, name);
    if (isLefthookHook(path))
      return guards.includes(name) ? [...dropReplacedGuard(path), ...joinLefthookHook(path)] : [];
    return planWrite(path, guards.includes(name) ? packageText("hooks/guard.sh") : forward, true);
  });
  const runner = state.husky ? planWrite(join(relay, "h"), textAt(huskyRunner())) : [];
  const quoted = slashed(relay).replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
  return [...hooks, ...runner, ...planWrite(worktrees, `[core]\n\thooksPath = "${quoted}"\n`)];
}

const huskyRunner = (): string => join(dirname(createRequire(import.meta.url).resolve("husky")), "husky");

/** Has husky make its `_` folder if need be, and forwards from there to the hooks that husky turns off. */
export function fillHuskyFolder(repo: Repository, state: HookState, root: string, folder: string): Step[] {
  const shims = join(root, folder, "_");
  const own = ownHooks(repo, state.trailers).map((name) => join(shims, name));
  const works = (path: string): boolean =>
    isExecutable(path) && (isHuskyShim(path) || isStub(path, "forward") || isLefthookHook(path));
  const whole = pathExists(join(shims, "h")) && own.every(works);
  const text = forwarder(repo, state, shims);
  const forwarders = earlierHooks(repo, state).flatMap((name): Step[] => {
    const path = join(shims, name);
    if (!whole) return [{ kind: "write", path, text, executable: true }];
    return !pathExists(path) || isHuskyShim(path) || isStub(path, "forward") ? planWrite(path, text, true) : [];
  });
  if (!whole) return [{ kind: "husky", root, folder }, ...forwarders];
  return [...forwarders, ...own.filter(isLefthookHook).flatMap(joinLefthookHook)];
}

export function leaveHuskyFolder(root: string, { folder, made }: NonNullable<HookState["husky"]>): Step[] {
  const shims = join(root, folder, "_");
  if (made) return [...planRemove(shims), { kind: "prune", path: join(root, folder) }];
  return namesIn(shims)
    .filter((name) => isStub(join(shims, name), "forward"))
    .flatMap((name) =>
      EVERYDAY_HOOKS.includes(name) ? planWrite(join(shims, name), HUSKY_SHIM, true) : planRemove(join(shims, name)),
    );
}
