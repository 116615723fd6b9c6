import { readlinkSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../git/repository.js";
import { packageText } from "../package.js";
import { guardHooks, guardSlot, hookPlaces, isLink, isStub, isThere, namesIn } from "./hook-files.js";
import { dropReplacedGuard, isLefthookHook, joinLefthookHook } from "./lefthook.js";
import { drop, put, type Step } from "./steps.js";

/** Puts the guard into `.git/hooks`. A hook that is in its way moves to the folder next door and runs from there. */
export function enterUsualFolder(repo: Repository): Step[] {
  const { usual, displaced } = hookPlaces(repo);
  const names = guardHooks(repo);
  const steps = names.flatMap((name): Step[] => {
    const [path, to] = [guardSlot(join(usual, name)), join(displaced, name)];
    if (isLefthookHook(path)) return [...dropReplacedGuard(path), ...joinLefthookHook(path)];
    const text = packageText("hooks/guard.sh");
    if (!isThere(path) || isStub(path, "guard")) return put(path, text, true);
    return [...setAside(to), { kind: "move", path, to }, { kind: "write", path, text, executable: true }];
  });
  const displaces = isThere(displaced) || steps.some((step) => step.kind === "move");
  return displaces ? [...linkNeighbours(repo), ...steps] : steps;
}

/** Gives the displaced hooks back their places. */
export function leaveUsualFolder(repo: Repository): Step[] {
  const { usual, displaced } = hookPlaces(repo);
  const names = guardHooks(repo);
  const restored = names.flatMap((name): Step[] => {
    const [slot, moved] = [guardSlot(join(usual, name)), join(displaced, name)];
    // lefthook set the guard aside as it would have done with the hook that we moved.
    const path = isStub(`${slot}.old`, "guard") ? `${slot}.old` : slot;
    // Whatever took the guard's place since is newer than the hook that we moved.
    if (isThere(path) && !isStub(path, "guard")) return [];
    return isThere(moved) ? [{ kind: "move", path: moved, to: path }] : drop(path);
  });
  if (!isThere(displaced)) return restored;
  const links = namesIn(displaced).filter((name) => !names.includes(name) && isLink(join(displaced, name)));
  return [...restored, ...links.flatMap((name) => drop(join(displaced, name))), { kind: "prune", path: displaced }];
}

/** A tool that wrote over the guard meant to replace the hook before it. That one is kept, but no longer runs. */
function setAside(path: string): Step[] {
  if (!isThere(path)) return [];
  let copy = 1;
  while (isThere(`${path}.replaced-${copy}`)) copy++;
  return [{ kind: "move", path, to: `${path}.replaced-${copy}` }];
}

/** A moved hook may look beside itself, for `pre-commit.d/` or a shared script. */
function linkNeighbours(repo: Repository): Step[] {
  const { usual, displaced } = hookPlaces(repo);
  return namesIn(usual).flatMap((name): Step[] => {
    const [real, path] = [join(usual, name), join(displaced, name)];
    if (guardHooks(repo).includes(name.replace(/\.legacy$/, "")) || name.endsWith(".sample") || isThere(path))
      return [];
    if (isLink(real)) return [{ kind: "link", path, target: readlinkSync(real) }];
    return isStub(real, "guard") ? [] : [{ kind: "link", path, target: `../hooks/${name}` }];
  });
}
