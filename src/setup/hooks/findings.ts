import { join, resolve } from "node:path";
import { worktrees } from "../../base/git/refs.js";
import type { Repository } from "../../base/git/repository.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import { pathFrom } from "../../base/lib/paths.js";
import { packageText } from "../../package.js";
import { guardSlot, hookPaths, isStub, namesIn, ownHooks, pathExists, readHookState, textAt } from "./files.js";
import { LEFTHOOK_SETTING, lefthookDropsGuard } from "./lefthook.js";
import { installsHooks } from "./prepare-script.js";
import { earlierHooks } from "./relay.js";
import { type HookStatus, installCommand, JOIN_HUSKY, missingFinding } from "./status.js";
import { surveyHooks } from "./survey.js";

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
  const { usual, displaced } = hookPaths(repo);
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

/** Where hooks/guard.sh looks before it takes the recorded path. */
const hasOwnCopy = (root: string): boolean =>
  pathExists(join(root, "node_modules/specwarden/dist/sw.js")) ||
  namesIn(join(root, ".yarn/unplugged")).some((name) => name.startsWith("specwarden-"));

/** Everything that is wrong with the hooks, as warnings. */
export async function hookFindings(repo: Repository, status: HookStatus): Promise<Finding[]> {
  const missing = missingFinding(repo, status);
  if (missing) return [missing];
  const reinstall = (message: string): Finding[] => [
    warning("hooks-incomplete", message, { fix: `Mend it:  ${installCommand(repo)}` }),
  ];
  const state = readHookState(repo);
  if (!state)
    return reinstall("This clone was not set up, so a desktop client or a linked worktree may miss the rules.");
  if (!pathExists(state.main) && !hasOwnCopy(repo.root)) {
    return reinstall("Specwarden is no longer where the hooks expect it.");
  }
  if (!state.hooksPath && state.place !== "usual") return [];
  if (state.place === "usual") return [...(await lefthookWarnings(repo)), ...deadLines(repo, status)];
  if (state.place === "relay" && (await huskyDropsRelay(repo))) {
    return [warning("hooks-incomplete", "husky will drop the rules the next time it runs.", { fix: JOIN_HUSKY })];
  }
  const folder = resolve(repo.root, status.folder);
  const silenced = earlierHooks(repo, state).filter(
    (name) => !ownHooks(repo, state.trailers).includes(name) && !isStub(join(folder, name), "forward"),
  );
  if (silenced.length > 0) return reinstall(`Git no longer runs these hooks of yours: ${silenced.join(", ")}.`);
  const places = hookPaths(repo);
  const named = textAt(places.worktrees)
    .match(/hooksPath = "(.*)"/)?.[1]
    ?.replace(/\\(.)/g, "$1");
  return named && resolve(named) === resolve(places.relay)
    ? []
    : reinstall("The repository has moved, so linked worktrees run no hooks.");
}
