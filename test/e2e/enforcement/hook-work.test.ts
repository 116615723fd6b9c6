import { statSync, writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { repository } from "../../support/sandbox.js";

/** Notes each start of git, and each object asked of it. */
const countingGit = (git) => `#!/bin/sh
echo "$1" >> "$HOME/starts"
if [ "$1" = cat-file ]; then tee -a "$HOME/objects" | "${git}" "$@"; else exec "${git}" "$@"; fi
`;

/** Notes each file or folder of the project that node opens, and each file of our own code. */
const COUNTING_NODE = `const fs = require("node:fs");
for (const name of ["readFileSync", "readdirSync", "openSync"]) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (/\\.specweave|docs.adr/.test(path)) fs.appendFileSync(process.env.HOME + "/files", path + "\\n");
    if (/dist.+\\.js$/.test(path)) fs.appendFileSync(process.env.HOME + "/code", path + "\\n");
    return real(path, ...rest);
  };
}
require("node:module").syncBuiltinESMExports();
`;

const OPEN = ".specweave/increments/0900-export";

const increment = (path, status) => ({
  [`${path}/metadata.json`]: JSON.stringify({ id: path, status }),
  [`${path}/spec.md`]: `# ${path}\n`,
  [`${path}/tasks.md`]: "### T-001: Write the rows\n**Status**: [ ] pending\n",
});

const record = (title, status) => `# ${title}\n\n## Status\n\n${status}\n\n## Decision\n\nWe do.\n`;

function projectWith(size) {
  const files = { ".specweave/config.json": "{}\n", ...increment(OPEN, "active") };
  for (let number = 1; number <= size; number++) {
    Object.assign(files, increment(`.specweave/increments/${number + 100}-recent`, "completed"));
    Object.assign(files, increment(`.specweave/increments/_archive/${number}-old`, "completed"));
    files[`docs/adr/${number}-choice.md`] = record(`Choice ${number}`, "Accepted");
  }
  const repo = repository({ ...files, "docs/adr/0900-queue.md": record("Queue", "Proposed") });
  repo.in("..").write({ "bin/git": countingGit(repo.ok("sh", "-c", "command -v git")), "count.cjs": COUNTING_NODE });
  repo.sw("hooks", "install");
  return repo;
}

/** What a command starts and reads. */
function workOf(repo, ...command) {
  const home = repo.in("..");
  for (const name of ["starts", "objects", "files", "code"]) writeFileSync(home.path(name), "");
  const PATH = home.path("bin") + delimiter + repo.env.PATH;
  repo.in(".", { PATH, NODE_OPTIONS: `--require "${home.path("count.cjs")}"` }).ok(...command);
  const lines = (name) => home.read(name).split("\n").length - 1;
  return { starts: lines("starts"), objects: lines("objects"), files: lines("files") };
}

/** The files and the kilobytes of code that the last counted command loaded. */
function codeLoadedIn(repo) {
  const files = repo.in("..").read("code").trim().split("\n");
  return { files: files.length, kilobytes: files.reduce((sum, file) => sum + statSync(file).size, 0) / 1000 };
}

/** The work of the installed commit hook for a change, which is then undone. */
function workFor(repo, change) {
  change(repo);
  repo.git("add", "--all");
  const work = workOf(repo, ".git/hooks/pre-commit");
  repo.git("reset", "--hard", "--quiet");
  return work;
}

/** The most starts of git and objects read, and the change. */
const CHANGES = {
  "only code": [1, 0, (repo) => repo.write({ "src/app.js": "export {};\n" })],
  "an accepted proposal": [4, 7, (repo) => repo.replace("docs/adr/0900-queue.md", "Proposed", "Accepted")],
  "a new record": [4, 6, (repo) => repo.write({ "docs/adr/0901-cache.md": record("Cache", "Proposed") })],
  "a ticked task": [4, 9, (repo) => repo.replace(`${OPEN}/tasks.md`, "[ ] pending", "[x] completed")],
  "a queued increment": [4, 10, (repo) => repo.write(increment(".specweave/increments/_backlog/0901-next", "backlog"))],
};

let small: ReturnType<typeof repository>;
let large: typeof small;

beforeAll(() => {
  [small, large] = [projectWith(1), projectWith(40)];
});

test.each(Object.keys(CHANGES))("the hook's work for %s is small, and does not grow with the project", (name) => {
  const [starts, objects, change] = CHANGES[name];
  const work = workFor(small, change);
  expect(work.starts).toBeGreaterThan(0);
  expect(work.starts).toBeLessThanOrEqual(starts);
  expect(work.objects).toBeLessThanOrEqual(objects);
  expect(work.files).toBe(0);
  expect(workFor(large, change)).toEqual(work);
});

test("opening an increment reads the status of each that is not archived, and nothing of the archive", () => {
  const next = (repo) =>
    repo.write({
      ...increment(OPEN, "completed"),
      [`${OPEN}/tasks.md`]: "- [x] Write the rows\n",
      ...increment(".specweave/increments/0901-next", "active"),
    });
  const [few, many] = [workFor(small, next), workFor(large, next)];
  expect(many.starts).toBe(4);
  // A folder and its metadata.json.
  expect(many.objects - few.objects).toBe(2 * 39);
});

test("a list of staged files that is cut short is not believed", () => {
  small.replace("docs/adr/1-choice.md", "We do.", "We do not.").git("add", "--all");
  const { code, output } = small.in(".", { SPECWARDEN_STAGED: "1" }).run("sw", ["hook", "pre-commit"], "");
  small.git("reset", "--hard", "--quiet");
  expect([code, output]).toEqual([1, expect.stringContaining("decision-sealed")]);
});

test("sw status starts git once, and reads nothing of the archive", () => {
  const [few, many] = [workOf(small, "sw", "status"), workOf(large, "sw", "status")];
  expect(many.starts).toBe(1);
  // The metadata.json of each that is not archived.
  expect(many.files - few.files).toBe(39);
});

// One import from another of the bundle's hot paths would bring in 50 KB or more.
test("sw status and the hook load little code, in few files", () => {
  workOf(small, "sw", "status");
  const forStatus = codeLoadedIn(small);
  workFor(small, CHANGES["a ticked task"][2]);
  const forHook = codeLoadedIn(small);
  expect(forStatus.kilobytes).toBeLessThan(170);
  expect(forHook.kilobytes).toBeLessThan(260);
  expect(Math.max(forStatus.files, forHook.files)).toBeLessThan(16);
});

test("a range's work does not grow with the project", () => {
  const [few, many] = [small, large].map((repo) => {
    repo.git("switch", "--quiet", "--create", "work");
    for (const [, , change] of Object.values(CHANGES)) change(repo).commit("--no-verify");
    const work = workOf(repo, "sw", "check", "--range", "main..work");
    repo.git("switch", "--quiet", "main");
    return work;
  });
  expect(few.starts).toBeLessThanOrEqual(7);
  expect(many).toEqual(few);
});

test("the audit does not load the Markdown parser for an edit that plainly changes words", () => {
  const repo = projectWith(1);
  const start = repo.configure({ decisions: { corrections: true } }).commit();
  repo.replace("docs/adr/1-choice.md", "We do", "We never do").commit("--no-verify");
  repo.replace("docs/adr/1-choice.md", "We never do", "We do").commit("--no-verify");
  workOf(repo, "sw", "audit", "--since", start);
  const loaded = repo.in("..").read("code");
  expect(loaded).toMatch(/audit-/);
  expect(loaded).not.toMatch(/\/tokens-/);
});
