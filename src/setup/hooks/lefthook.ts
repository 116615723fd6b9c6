import { join } from "node:path";
import type { Repository } from "../../base/git/repository.js";
import { ownExcludeFile } from "../../base/git/settings.js";
import { packageText } from "../../package.js";
import { planRemove, planWrite, type Step } from "../steps.js";
import { hookPaths, isStub, namesIn, pathExists, textAt } from "./files.js";
import { isLefthookHook, LEFTHOOK_CALL, LEFTHOOK_RC, sourcesGuard } from "./recognize.js";

export const LEFTHOOK_SETTING = `rc: '${LEFTHOOK_RC}'`;

const LOCAL = "lefthook-local.yml";
const LOCAL_NOTE = "# Keeps Specwarden's rules in the hooks that lefthook writes. Written by `sw hooks install`.\n";
const LOCAL_TEXT = `${LOCAL_NOTE}${LEFTHOOK_SETTING}\n`;
const EXCLUDE = `# Written by Specwarden.\n/${LOCAL}\n`;

const configsIn = (root: string): string[] =>
  [root, join(root, ".config")].flatMap((folder) =>
    namesIn(folder)
      .filter((name) => /^\.?lefthook(?:-local)?\.(?:ya?ml|toml|jsonc?)$/.test(name))
      .map((name) => join(folder, name)),
  );

/** Whether lefthook is configured in a worktree, and would drop the guard if it wrote its hooks from there. */
export function lefthookDropsGuard(root: string): boolean {
  const configs = configsIn(root);
  return configs.length > 0 && !configs.some((path) => textAt(path).includes("/specwarden-hooks/lefthook.sh"));
}

/** Gives a hook of lefthook's the line that it will write there itself from now on. */
export const joinLefthookHook = (path: string): Step[] =>
  planWrite(path, sourcesGuard(path) ? textAt(path) : textAt(path).replace("\n", () => `\n${LEFTHOOK_CALL}`), true);

/** A local configuration or an `rc` that is the user's is left alone, and `sw hooks status` says what to add. */
export function joinLefthook(repo: Repository, folder: string): Step[] {
  const { home, usual } = hookPaths(repo);
  const configs = configsIn(repo.root);
  const isInstalled = namesIn(folder).some((name) => isLefthookHook(join(folder, name)));
  // lefthook writes to a `core.hooksPath` only when it is forced to.
  if (!isInstalled && (configs.length === 0 || folder !== usual)) return [];
  const scripts = ["guard.sh", "lefthook.sh"].flatMap((name) =>
    planWrite(join(home, name), packageText(`hooks/${name}`)),
  );
  const taken = (path: string): boolean => /-local\.\w+$/.test(path) || /^\s*"?rc"?\s*[:=]/m.test(textAt(path));
  if (configs.length === 0 || configs.some(taken)) return scripts;
  const exclude = ownExcludeFile(repo);
  const excluded = !exclude || textAt(exclude).includes(EXCLUDE) ? [] : planWrite(exclude, EXCLUDE + textAt(exclude));
  return [...scripts, ...excluded, ...planWrite(join(repo.root, LOCAL), LOCAL_TEXT)];
}

export function leaveLefthook(repo: Repository, roots: string[]): Step[] {
  const { usual } = hookPaths(repo);
  const exclude = ownExcludeFile(repo);
  const hooks = namesIn(usual).map((name) => join(usual, name));
  const without = (path: string, text: string, executable = false): Step[] =>
    textAt(path).includes(text) ? planWrite(path, textAt(path).replace(text, ""), executable) : [];
  return [
    ...hooks.filter(isLefthookHook).flatMap((path) => without(path, LEFTHOOK_CALL, true)),
    ...roots
      .map((root) => join(root, LOCAL))
      .flatMap((path) => (textAt(path) === LOCAL_TEXT ? planRemove(path) : without(path, LOCAL_TEXT))),
    ...(exclude ? without(exclude, EXCLUDE) : []),
  ];
}

/** lefthook keeps a hook that it replaces as `NAME.old`, and refuses to install while one is there. */
export const dropReplacedGuard = (hook: string): Step[] =>
  pathExists(`${hook}.old`) && isStub(`${hook}.old`, "guard") ? planRemove(`${hook}.old`) : [];
