import { basename, dirname, join } from "node:path";
import type { Repository } from "../../base/git/repository.js";
import { packageVersion } from "../../package.js";
import { planWrite, type Step } from "../steps.js";
import { hookPaths, pathExists, readHookState, textAt } from "./files.js";
import { installHooks } from "./install.js";

/**
 * Plans new text for the hooks that this clone has. It installs and moves nothing, so what the user took out stays
 * out. No hash tells an edited hook from an old one, so the text of each is kept in the folder `backup`.
 */
export async function planHookUpdate(repo: Repository): Promise<{ steps: Step[]; backup?: string }> {
  const installed = readHookState(repo);
  if (!installed) return { steps: [] };
  const install = await installHooks(repo, installed.place === "husky" ? "husky" : "git", true);
  const { home, state, machine } = hookPaths(repo);
  const isRecord = (path: string): boolean => path === state || path === machine;
  // The records describe the arrangement that an install would make, which is not made here.
  const rearranges = install.some(({ kind }) => kind === "config" || kind === "remove");
  const others = new Set(install.flatMap((step) => (step.kind === "move" ? [step.path] : [])));
  const writes = install
    .filter((step) => step.kind === "write")
    .filter(({ path, text }) => pathExists(path) && !others.has(path) && textAt(path) !== text)
    .filter(({ path }) => !(rearranges && isRecord(path)));

  let backup = join(home, `before-${packageVersion()}`);
  for (let copy = 2; pathExists(backup); copy++) backup = join(home, `before-${packageVersion()}-${copy}`);
  const copies = writes
    .filter(({ path }) => !isRecord(path))
    .flatMap(({ path }) => planWrite(join(backup, basename(dirname(path)), basename(path)), textAt(path)));
  return { steps: [...copies, ...writes], backup: copies.length > 0 ? backup : undefined };
}
