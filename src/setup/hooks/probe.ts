import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { gitVersion } from "../../base/git/installation.js";
import type { Repository } from "../../base/git/repository.js";
import { hooksFolder } from "../../base/git/settings.js";
import { CLIENT_HOOKS, guardSlot, hookPaths, isStub, readHookState, textAt } from "./files.js";
import { startsWithCall } from "./husky.js";
import { HUSKY_GUARD } from "./recognize.js";

/** With this set, the stubs skip the user's hooks and run `sw hook probe`, which prints its name and fails. */
const PROBE = "SPECWARDEN_PROBE";
const TIMEOUT_MS = 30_000;

export type Probe = { hook: string; answered: boolean; output: string } | { skipped: string };

/** Has git run one hook as far as Specwarden. The user's own hooks may write or take minutes, so none of them runs. */
export async function probeHooks(repo: Repository): Promise<Probe> {
  const folder = await hooksFolder(repo);
  const scripts = join(repo.root, readHookState(repo)?.husky?.folder ?? ".husky");
  const stubs = [
    ...CLIENT_HOOKS.map((name) => guardSlot(join(folder, name))),
    join(scripts, HUSKY_GUARD),
    join(hookPaths(repo).home, "guard.sh"),
  ].filter((path) => isStub(path, "guard") || isStub(path, "forward"));
  if (!stubs.every((path) => textAt(path).includes(PROBE))) return { skipped: "they are older: run sw update" };

  // `git hook run` came with git 2.36. Before it, a dry run of a push is the one harmless way to have a hook run.
  const hasHookRun = (await gitVersion(repo)).localeCompare("2.36", "en", { numeric: true }) >= 0;
  if (!hasHookRun && !repo.head) return { skipped: "this git needs a commit for that" };
  const hook = (hasHookRun ? CLIENT_HOOKS : ["pre-push"]).find((name) => {
    const script = textAt(join(scripts, name));
    if (script !== "" && !startsWithCall(script)) return false;
    // The pre-commit framework goes on to its own hooks, unless it is a push of no refs.
    return guardSlot(join(folder, name)) === join(folder, name) || (hasHookRun && name === "pre-push");
  });
  if (!hook) return { skipped: "that would run your own hooks too" };

  const args = hasHookRun
    ? ["hook", "run", hook, "--", ...(hook === "pre-push" ? [".", "."] : [])]
    : ["push", "--dry-run", "--quiet", ".", "HEAD:refs/specwarden/probe"];
  const env = { ...process.env, [PROBE]: "1" };
  const { stderr } = spawnSync("git", args, { cwd: repo.root, env, encoding: "utf8", timeout: TIMEOUT_MS });
  return { hook, answered: stderr.includes(PROBE), output: stderr.trim() };
}
