// What is timed. `targets` are in starts of node, by column. `plan` says how to run the row in a generated
// repository, and `real` in one that was given.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as write from "./documents.mjs";
import { INCREMENTS, RECORDS } from "./history.mjs";
import { git, run } from "./processes.mjs";

export function restore(dir) {
  git(dir, "reset", "--quiet", "--hard");
  git(dir, "clean", "--quiet", "-fdx");
}

const openTasks = (size) => `${INCREMENTS}/${write.incrementId(size)}/tasks.md`;

/** The installed hook, with the files of `change(repo)`, each a path and its new text, staged. */
const hook = (change) => (repo) => ({
  command: [join(repo.dir, ".git/hooks/pre-commit")],
  // As git sets it for `git commit`.
  env: { GIT_INDEX_FILE: ".git/index" },
  before() {
    for (const { path, text } of [change(repo)].flat()) {
      mkdirSync(dirname(join(repo.dir, path)), { recursive: true });
      writeFileSync(join(repo.dir, path), text);
      git(repo.dir, "add", path);
    }
  },
  after: () => restore(repo.dir),
});

const reading =
  (...args) =>
  ({ sw }) => ({ command: [...sw, ...args] });
const writing =
  (...args) =>
  ({ sw, dir }) => ({ command: [...sw, ...args], undo: () => restore(dir) });
const watching = (args, shown) => (repo) => ({
  command: [...repo.sw, ...args],
  source: join(repo.dir, openTasks(repo.size)),
  shown: (output) => shown(repo, output),
  after: () => restore(repo.dir),
});

/** As in a clone where this build has synced before. */
const cached = (plan) => (repo) => ({ ...plan(repo), before: () => run([...repo.sw, "sync", "--check"], repo.dir) });
function uncached(repo) {
  const clear = () => rmSync(join(repo.dir, ".git/specwarden/cache"), { recursive: true, force: true });
  return { ...reading("sync", "--check")(repo), before: clear, undo: clear };
}

const codeOnly = hook(() => ({ path: "src/added.ts", text: write.code(0).text }));

export const STATUS = "`sw status`";

export const ROWS = [
  {
    name: "Commit hook, code only",
    targets: { real: 0.5 },
    real: codeOnly,
    plan: codeOnly,
  },
  {
    name: "Commit hook, a record changed",
    targets: { real: 3 },
    real: hook(({ record, dir }) => ({ path: record, text: `${readFileSync(join(dir, record), "utf8")}\n` })),
    plan: hook(({ size, dir }) => {
      const path = `${RECORDS}/${write.recordName(size / 2)}`;
      return { path, text: readFileSync(join(dir, path), "utf8").replace("status: accepted", "status: deprecated") };
    }),
  },
  {
    name: "Commit hook, a record added",
    plan: hook(({ size }) => ({
      path: `${RECORDS}/${write.recordName(size / 2 + 1)}`,
      text: write.record(size / 2 + 1, "proposed").replace(/^increment: .*\n/m, ""),
    })),
  },
  {
    name: "Commit hook, an increment changed",
    targets: { real: 3 },
    real: hook(({ tasks, dir }) => ({ path: tasks, text: `${readFileSync(join(dir, tasks), "utf8")}\nA note.\n` })),
    plan: hook(({ size }) => ({ path: openTasks(size), text: write.tasks(size, write.TASKS - 1) })),
  },
  {
    name: "Commit hook, an increment closed and the next opened",
    plan: hook(({ size }) => {
      const file = (number, name, text) => ({ path: `${INCREMENTS}/${write.incrementId(number)}/${name}`, text });
      return [
        file(size, "metadata.json", write.metadata(size, "completed")),
        file(size + 1, "metadata.json", write.metadata(size + 1, "active")),
        file(size + 1, "spec.md", write.spec(size + 1, 0)),
        file(size + 1, "tasks.md", write.tasks(size + 1, 0)),
      ];
    }),
  },
  { name: STATUS, targets: { real: 4 }, real: reading("status"), plan: reading("status") },
  {
    name: "`sw inc`, with 200 branches",
    targets: { 1000: 6 },
    plan: ({ sw, dir, size }) => ({
      command: [...sw, "inc", "Time a new increment"],
      // The open increment is completed first, or the limit would refuse another.
      before() {
        const path = join(dir, INCREMENTS, write.incrementId(size), "metadata.json");
        writeFileSync(path, write.metadata(size, "completed"));
      },
      undo: () => git(dir, "clean", "--quiet", "-fd", INCREMENTS),
      after: () => restore(dir),
    }),
  },
  {
    name: "`sw sync --check`",
    targets: { real: 15 },
    real: cached(reading("sync", "--check")),
    plan: cached(reading("sync", "--check")),
  },
  { name: "`sw sync --check` with no cache, as in CI", real: uncached, plan: uncached },
  {
    name: "`sw done` on a branch",
    targets: { 1000: 6 },
    plan: (repo) => ({
      ...writing("done")(repo),
      before: () => git(repo.dir, "switch", "--quiet", "--force-create", "closing"),
      after: () => git(repo.dir, "switch", "--quiet", "main"),
    }),
  },
  {
    name: "`sw check --range` of 100 commits",
    targets: { 1000: 5 },
    plan({ sw, dir }) {
      // Merges bring commits of their own, so the base is fewer than 100 first parents back.
      let back = 80;
      while (Number(git(dir, "rev-list", "--count", `HEAD~${back}..HEAD`)) < 100) back++;
      return { command: [...sw, "check", "--range", `HEAD~${back}..HEAD`] };
    },
  },
  { name: "`sw diff` of one request", targets: { 1000: 8 }, plan: reading("diff", "HEAD~10..HEAD~1") },
  { name: "`sw audit` of 10,000 commits", targets: { 1000: 60 }, plan: reading("audit") },
  {
    name: "A save shows in `sw sync --watch`",
    plan: watching(["sync", "--watch"], ({ dir, size }) =>
      readFileSync(join(dir, `.specweave/docs/living/increments/${write.incrementId(size)}.md`), "utf8"),
    ),
  },
  {
    name: "A save shows in `sw site --serve`",
    slow: true,
    plan: watching(["site", "--serve", "--port", "0"], async ({ size }, output) => {
      const [address] = output.match(/http:\/\/127\.0\.0\.1:\d+\//);
      // A kept connection may time out while the server is busy rebuilding.
      const headers = { connection: "close" };
      const response = await fetch(`${address}increments/${write.incrementId(size)}.html`, { headers });
      if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
      return response.text();
    }),
  },
  {
    name: "`sw site`, a full build",
    slow: true,
    plan: ({ sw, dir }) => ({
      command: [...sw, "site"],
      undo: () => rmSync(join(dir, ".specweave/site"), { recursive: true, force: true }),
    }),
  },
];
