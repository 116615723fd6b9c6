import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { type Repository, withRepository } from "../base/git/repository.js";
import type { Finding } from "../base/lib/findings.js";
import { pathFrom } from "../base/lib/paths.js";
import { mayMatter } from "../base/project/paths.js";
import { applyToolCall, type ToolCall } from "./tool-call-payload.js";

const nearestExisting = (path: string): string =>
  existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));

/** Where a write would land, through any symbolic links. The file need not exist. */
const realPath = (path: string): string =>
  nearestExisting(path) === path ? realpathSync.native(path) : join(realPath(dirname(path)), basename(path));

function pathIn(repo: Repository, file: string): string | undefined {
  const path = pathFrom(realPath(repo.root), file);
  return path.startsWith("../") || isAbsolute(path) ? undefined : path;
}

/** The seals that a tool call would break. A file outside the repository around `folder` is not ours to judge. */
export async function judgeToolCall(call: ToolCall, folder: string): Promise<Finding[]> {
  const file = realPath(resolve(call.cwd ?? folder, call.file));
  // The file may lie in a nested worktree or repository, whose own HEAD is what seals it.
  return withRepository(nearestExisting(dirname(file)), async (repo) => {
    const path = pathIn(repo, file);
    // Most edits are to code, and end here without loading a rule.
    if (!path || !repo.head || !mayMatter(path)) return [];
    const broken = await (await import("./foresee.js")).sealsBrokenBy(repo, path, (bytes) =>
      applyToolCall(call, bytes),
    );
    if (broken.length === 0) return [];
    return withRepository(folder, async (own) => (pathIn(own, file) ? broken : []));
  });
}
