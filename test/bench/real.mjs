import { existsSync } from "node:fs";
import { join } from "node:path";
import { scratchCopy } from "./peers.mjs";
import { git, run } from "./processes.mjs";

const commit = (dir, message) => {
  git(dir, "add", "--all");
  git(dir, "-c", "user.name=Shop team", "-c", "user.email=dev@example.com", "commit", "--quiet", "-n", "-m", message);
};

/** A copy of a repository's files, with Specwarden set up and everything committed. */
export function importRepository(source, dir, sw, hooks) {
  scratchCopy(source, dir);
  git(dir, "config", "gc.auto", "0");
  run([...sw, "init", "--hooks", hooks], dir);
  commit(dir, "Import");
  return dir;
}

/** The same with its living docs built, and the record and task list that the hook's rows change. */
export function prepareReal(source, dir, sw) {
  importRepository(source, dir, sw, "git");
  run([...sw, "sync"], dir);
  commit(dir, "Build the living docs");
  git(dir, "repack", "--quiet", "-ad");
  const ask = (...args) => JSON.parse(run([...sw, ...args, "--json"], dir).stdout);
  const { increments } = ask("status", "--all");
  const taskLists = increments.toSorted((a, b) => a.number - b.number).map(({ path }) => `${path}/tasks.md`);
  const tasks = taskLists.findLast((path) => existsSync(join(dir, path)));
  const record = ask("adr", "list").decisions.findLast(({ sealed }) => sealed)?.path;
  if (!tasks || !record) throw new Error(`${source} needs an increment with a tasks.md, and a decided record.`);
  return { sw, dir, tasks, record, size: increments.length };
}
