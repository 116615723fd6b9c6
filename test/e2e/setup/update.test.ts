import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { emptyFolder, PACKAGE, repository } from "../../support/sandbox.js";

const [README, WORKFLOW, MANIFEST] = [
  ".specweave/README.md",
  ".github/workflows/specwarden.yml",
  ".specweave/specwarden.json",
];
const NEW = "# New in 99\n";
const next = emptyFolder("next");

beforeAll(() => {
  cpSync(PACKAGE, next.dir, { recursive: true, verbatimSymlinks: true });
  next.write({ "package.json": JSON.stringify({ ...JSON.parse(next.read("package.json")), version: "99.0.0" }) });
  for (const path of ["hooks/guard.sh", "templates/init/README.md", "templates/ci/github.yml"]) {
    next.write({ [path]: next.read(path) + NEW });
  }
});

function update(repo, ...flags) {
  const reply = JSON.parse(repo.ok("node", next.path("dist/sw.js"), "update", "--json", ...flags));
  return { ...reply, status: Object.fromEntries(reply.files.map(({ path, status }) => [path, status])) };
}

test("replaces, merges and backs up, once, and an older version then refuses", () => {
  const repo = repository({ "package.json": "{}\n" });
  repo.sw("init", "--ci", "github");
  const mine = `${repo.read(README)}Ours.\n`;
  const workflow = repo
    .read(WORKFLOW)
    .replace('SOURCE: ""', "SOURCE: ./sw.tgz")
    .replace("name: Specwarden", "name: Specs");
  repo.write({ [README]: mine, [WORKFLOW]: workflow.replaceAll("\n", "\r\n") });
  update(repo, "--dry-run");
  expect(repo.read(README)).toBe(mine);
  expect(update(repo).status).toMatchObject({
    [README]: "replaced",
    [WORKFLOW]: "merged",
    ".husky/specwarden.sh": "updated",
  });
  expect(repo.read(`${README}.bak`)).toBe(mine);
  expect(repo.read(WORKFLOW)).toBe((workflow + NEW).replaceAll("\n", "\r\n"));
  repo.commit();
  expect(update(repo)).toMatchObject({ edits: [], hooks: { updated: false } });
  expect(repo.json("update")).toMatchObject({ code: 2, rules: ["manifest-invalid"] });
  expect(repo.read(MANIFEST)).toContain('"version": "99.0.0"');
});

test("moves the pin, and leaves alone what was deleted or never ours", () => {
  const repo = repository({ [README]: "Ours.\n" });
  repo.sw("init", "--ci", "github");
  repo.sw("init", "--ci", "gitlab");
  repo.remove(".specweave/ci/gitlab.yml");
  repo.remove(".git/hooks/pre-push");
  repo.write({ ".git/hooks/pre-merge-commit": "#!/bin/sh\n" });
  repo.write({ "package.json": '{ "devDependencies": { "specwarden": "github:acme/specwarden#v99" } }' });
  const old = repo.read(".git/hooks/pre-commit");
  const { status, hooks } = update(repo);
  expect(status).toEqual({ [README]: "unmanaged", [WORKFLOW]: "updated", ".specweave/ci/gitlab.yml": "deleted" });
  expect(repo.read(WORKFLOW)).toContain('"github:acme/specwarden#v99"');
  expect(repo.read(".git/hooks/pre-commit")).toBe(old + NEW);
  expect(repo.read(`${hooks.backup}/hooks/pre-commit`)).toBe(old);
  expect(repo.read(".git/hooks/pre-merge-commit")).toBe("#!/bin/sh\n");
  expect(repo.has(".git/hooks/pre-push")).toBe(false);
});

test("updates a server's hook", () => {
  const server = emptyFolder("app.git");
  server.git("init", "--quiet", "--bare");
  server.sw("hooks", "install", "--server");
  update(server);
  expect(server.read("hooks/pre-receive")).toContain(NEW);
});

const WORK = "sw init && sw inc Search && { sw done; echo ended $?; }";
const hasScript = String(spawnSync("sh", ["-c", "script --version"]).stdout).includes("util-linux");

test.for([
  ["a silent pipe", "sh", ["-c", WORK]],
  ["closed", "sh", ["-c", `exec <&-; ${WORK}`]],
  ["a terminal that sends no keys", "script", ["-qec", WORK, "/dev/null"]],
])("init, inc and done finish when input is %s", async ([, command, args], { skip }) => {
  if (command === "script" && !hasScript) skip();
  const { dir, env } = repository();
  const child = spawn(command, args, { cwd: dir, env, timeout: 25_000 });
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await once(child, "close");
  expect(output).toMatch(/ended [01]/);
});
