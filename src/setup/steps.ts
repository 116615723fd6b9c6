import { chmodSync, mkdirSync, rmdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Repository } from "../base/git/repository.js";
import { setLocalSetting } from "../base/git/settings.js";
import { refusal } from "../base/lib/findings.js";
import { pathFrom } from "../base/lib/paths.js";
import { renameWithRetry } from "../base/lib/rename.js";
import { isInside } from "../base/snapshot/snapshot.js";
import { assertNoLink } from "../base/snapshot/write/disk.js";
import { isExecutable, namesIn, pathExists, textAt } from "./hooks/files.js";

/** A planned change to this clone's hooks or settings, which is never committed. Paths are absolute. */
export type Step =
  | { kind: "write"; path: string; text: string; executable?: boolean; copyOf?: string }
  | { kind: "move"; path: string; to: string }
  | { kind: "link"; path: string; target: string }
  | { kind: "remove"; path: string }
  /** Removes a folder if it is empty by then. */
  | { kind: "prune"; path: string }
  | { kind: "config"; key: string; value: string | undefined }
  | { kind: "husky"; root: string; folder: string };

/** Writes a file, unless it is as wanted already. */
export const planWrite = (path: string, text: string, executable = false): Step[] =>
  textAt(path) === text && (!executable || isExecutable(path)) ? [] : [{ kind: "write", path, text, executable }];

export const planRemove = (path: string): Step[] => (pathExists(path) ? [{ kind: "remove", path }] : []);

export function describeStep(repo: Repository, step: Step): string {
  if (step.kind === "config")
    return step.value === undefined ? `unset  ${step.key}` : `set    ${step.key} = ${step.value}`;
  if (step.kind === "husky") return `husky  ${pathFrom(repo.root, join(step.root, step.folder, "_"))}`;
  const to = step.kind === "move" ? ` → ${pathFrom(repo.root, step.to)}` : "";
  return `${step.kind.padEnd(6)} ${pathFrom(repo.root, step.path)}${to}`;
}

/** The folders whose entries a step changes. */
function foldersOf(step: Step): string[] {
  if (step.kind === "config") return [];
  if (step.kind === "husky") return [join(step.root, step.folder, "_")];
  if (step.kind === "prune") return [step.path];
  return (step.kind === "move" ? [step.path, step.to] : [step.path]).map((path) => dirname(path));
}

function assertNoLinkOnTheWay(repo: Repository, steps: Step[]): void {
  const folders = steps.flatMap(foldersOf);
  const within = (top: string): string[] => folders.map((folder) => pathFrom(top, folder)).filter(isInside);
  for (const top of [repo.commonDir, repo.root]) assertNoLink(repo.root, top, within(top));
}

export async function applySteps(repo: Repository, steps: Step[]): Promise<void> {
  assertNoLinkOnTheWay(repo, steps);
  for (const step of steps) {
    if (step.kind === "config") await setLocalSetting(repo, step.key, step.value);
    else if (step.kind === "husky") await runHusky(step.root, step.folder);
    else changeFile(step);
  }
}

function changeFile(step: Extract<Step, { path: string }>): void {
  if (step.kind === "remove") rmSync(step.path, { recursive: true, force: true });
  else if (step.kind === "prune") {
    if (pathExists(step.path) && namesIn(step.path).length === 0) rmdirSync(step.path);
  } else {
    mkdirSync(dirname(step.kind === "move" ? step.to : step.path), { recursive: true });
    if (step.kind === "move") renameWithRetry(step.path, step.to);
    else if (step.kind === "link") link(step.target, step.path);
    else replace(step.path, step.text, step.executable);
  }
}

/** By renaming, so that a hook that is running keeps its text and no symbolic link is written through. */
function replace(path: string, text: string, executable = false): void {
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, text);
  if (executable) chmodSync(draft, 0o755);
  renameWithRetry(draft, path);
}

function link(target: string, path: string): void {
  try {
    symlinkSync(target, path);
  } catch (cause) {
    // Windows allows links to few users, and only a hook that reads its neighbours needs them.
    if (process.platform !== "win32") throw cause;
  }
}

/** husky works on the current folder, and reports a failure by returning its text. */
async function runHusky(root: string, folder: string): Promise<void> {
  const { default: husky } = await import("husky");
  const cwd = process.cwd();
  const off = process.env.HUSKY;
  // HUSKY=0 is for husky's own install script; this was asked for by name.
  delete process.env.HUSKY;
  process.chdir(root);
  try {
    const failure = husky(folder);
    if (failure)
      throw refusal("husky-failed", `husky failed: ${failure}`, { fix: "Do without it:  sw init --hooks git" });
  } finally {
    process.chdir(cwd);
    if (off !== undefined) process.env.HUSKY = off;
  }
}
