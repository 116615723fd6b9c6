import { readlinkSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../../base/git/repository.js";
import { isLink } from "../../base/lib/paths.js";
import { packageText } from "../../package.js";
import { planRemove, planWrite, type Step } from "../steps.js";
import { guardSlot, hookPaths, isStub, namesIn, ownHooks, pathExists, TRAILER_HOOK, textAt } from "./files.js";
import { dropReplacedGuard, joinLefthookHook } from "./lefthook.js";
import { isLefthookHook } from "./recognize.js";

/** Puts the guard into `.git/hooks`. A hook that is in its way moves to `hooks.before-specwarden` and runs from there. */
export function enterUsualFolder(repo: Repository, trailers = false): Step[] {
  const { usual, displaced } = hookPaths(repo);
  const names = ownHooks(repo, trailers);
  const steps = names.flatMap((name): Step[] => {
    const path = guardSlot(join(usual, name));
    const to = join(displaced, name);
    if (isLefthookHook(path)) return [...dropReplacedGuard(path), ...joinLefthookHook(path)];
    const text = packageText("hooks/guard.sh");
    // A link made by `linkNeighbours` before this hook was ours would have the stub call itself.
    const loop = isLink(to) && readlinkSync(to) === `../hooks/${name}` ? planRemove(to) : undefined;
    if (!pathExists(path) || isStub(path, "guard"))
      return [...(loop ?? []), ...keepCopy(path), ...planWrite(path, text, true)];
    return [...(loop ?? setAside(to)), { kind: "move", path, to }, { kind: "write", path, text, executable: true }];
  });
  const displaces = pathExists(displaced) || steps.some((step) => step.kind === "move");
  const restored = !trailers && holdsTrailerHook(repo) ? restore(repo, TRAILER_HOOK) : [];
  return [...(displaces ? linkNeighbours(repo, names) : []), ...steps, ...restored];
}

/** A symbolic link to one of our stubs is the user's. */
function holdsTrailerHook(repo: Repository): boolean {
  const slot = guardSlot(join(hookPaths(repo).usual, TRAILER_HOOK));
  return [slot, `${slot}.old`].some((path) => !isLink(path) && isStub(path, "guard"));
}

function restore(repo: Repository, name: string): Step[] {
  const { usual, displaced } = hookPaths(repo);
  const slot = guardSlot(join(usual, name));
  const moved = join(displaced, name);
  // lefthook set the guard aside as it would have done with the hook that we moved.
  const path = isStub(`${slot}.old`, "guard") ? `${slot}.old` : slot;
  // Whatever took the guard's place since is newer than the hook that we moved.
  if (pathExists(path) && !isStub(path, "guard")) return [];
  const steps: Step[] = pathExists(moved) ? [{ kind: "move", path: moved, to: path }] : planRemove(path);
  return [...keepCopy(path), ...steps];
}

/** A stub that is not this version's may hold lines of the user's. */
function keepCopy(stub: string): Step[] {
  const text = textAt(stub);
  if (text === "" || text === packageText("hooks/guard.sh")) return [];
  return [{ kind: "write", path: freeName(`${stub}.kept`), text, copyOf: stub }];
}

function freeName(stem: string): string {
  let copy = 1;
  while (pathExists(`${stem}-${copy}`)) copy++;
  return `${stem}-${copy}`;
}

/** Gives the displaced hooks back their places. */
export function leaveUsualFolder(repo: Repository): Step[] {
  const { displaced } = hookPaths(repo);
  const names = ownHooks(repo, holdsTrailerHook(repo));
  const restored = names.flatMap((name) => restore(repo, name));
  if (!pathExists(displaced)) return restored;
  const links = namesIn(displaced).filter((name) => !names.includes(name) && isLink(join(displaced, name)));
  return [
    ...restored,
    ...links.flatMap((name) => planRemove(join(displaced, name))),
    { kind: "prune", path: displaced },
  ];
}

/** A tool that wrote over the guard meant to replace the hook before it. That one is kept, but no longer runs. */
function setAside(path: string): Step[] {
  return pathExists(path) ? [{ kind: "move", path, to: freeName(`${path}.replaced`) }] : [];
}

/** A moved hook may look beside itself, for `pre-commit.d/` or a shared script. */
function linkNeighbours(repo: Repository, ours: string[]): Step[] {
  const { usual, displaced } = hookPaths(repo);
  return namesIn(usual).flatMap((name): Step[] => {
    const real = join(usual, name);
    const path = join(displaced, name);
    if (ours.includes(name.replace(/\.legacy$/, "")) || name.endsWith(".sample") || pathExists(path)) return [];
    if (isLink(real)) return [{ kind: "link", path, target: readlinkSync(real) }];
    return isStub(real, "guard") ? [] : [{ kind: "link", path, target: `../hooks/${name}` }];
  });
}
