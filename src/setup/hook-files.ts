import { accessSync, constants, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Repository } from "../git/repository.js";

export const CLIENT_HOOKS = ["pre-commit", "pre-merge-commit", "pre-push"];

/** The hooks in which the rules run. */
export const guardHooks = (repo: Repository): string[] => (repo.bare ? ["pre-receive"] : CLIENT_HOOKS);

/** The hooks of everyday work, which are also the ones that husky runs. */
export const EVERYDAY_HOOKS = [
  ...CLIENT_HOOKS,
  ...["prepare-commit-msg", "commit-msg", "post-commit", "post-checkout", "post-merge", "post-rewrite"],
  ...["applypatch-msg", "pre-applypatch", "post-applypatch", "pre-rebase", "pre-auto-gc"],
];

const ALL_HOOKS = [
  ...EVERYDAY_HOOKS,
  ...["pre-receive", "update", "proc-receive", "post-receive", "post-update", "push-to-checkout"],
  ...["reference-transaction", "post-index-change", "sendemail-validate"],
  ...["p4-changelist", "p4-prepare-changelist", "p4-post-changelist", "p4-pre-submit"],
];

/** Where things lie in git's folder. `hooks/guard.sh` knows the name of `machine` too. */
export function hookPlaces({ commonDir }: Repository): Record<HookPlace, string> {
  const home = join(commonDir, "specwarden-hooks");
  return {
    usual: join(commonDir, "hooks"),
    // As deep as `hooks`, so that a moved hook keeps its name and its relative paths.
    displaced: join(commonDir, "hooks.before-specwarden"),
    home,
    relay: join(home, "relay"),
    state: join(home, "state.json"),
    machine: join(home, "machine.sh"),
    worktrees: join(home, "worktrees.config"),
  };
}

type HookPlace = "usual" | "displaced" | "home" | "relay" | "state" | "machine" | "worktrees";

/** What `sw hooks install` did to this clone, so that it can be undone. */
export interface HookState {
  /** `usual`: in `.git/hooks`. `relay`: in a folder of ours, as the usual one is not git's or not ours to change. */
  place: "usual" | "relay" | "husky";
  /** The folder of the hooks that ran before: absolute, or relative to the root as in `core.hooksPath`. */
  earlier?: string;
  /** The local `core.hooksPath`, if it was changed. */
  hooksPath?: { ours: string; theirs?: string };
  /** husky's folder, and whether its `_` was made by us. */
  husky?: { folder: string; made: boolean };
  /** The package's command on this machine. */
  main: string;
}

export function readHookState(repo: Repository): HookState | undefined {
  return attempt(() => JSON.parse(readFileSync(hookPlaces(repo).state, "utf8")) as HookState);
}

function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** "" for what cannot be read. */
export const textAt = (path: string): string => attempt(() => readFileSync(path, "utf8")) ?? "";

export const namesIn = (folder: string): string[] => attempt(() => readdirSync(folder).sort()) ?? [];

export const isLink = (path: string): boolean => attempt(() => lstatSync(path).isSymbolicLink()) ?? false;

/** True for a broken symbolic link too. */
export const isThere = (path: string): boolean => attempt(() => lstatSync(path)) !== undefined;

export const isRunnable = (path: string): boolean =>
  attempt(() => {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  }) ?? false;

/** Whether a file is a copy of one of the stubs in `hooks/`. */
export const isStub = (path: string, stub: "guard" | "forward"): boolean =>
  textAt(path).includes(`\n# specwarden:${stub} `);

/** The hooks that git would run from a folder. */
export const hooksIn = (folder: string): string[] => ALL_HOOKS.filter((name) => isRunnable(join(folder, name)));

/** Git and sh take `/` on every system. */
export const slashed = (path: string): string => path.replaceAll(sep, "/");

export const pathFrom = (folder: string, path: string): string => slashed(relative(folder, path));
