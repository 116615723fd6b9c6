import { readdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { emptyFolder, repository } from "../../support/sandbox.js";
import { copyOfSource, NPM_ENV } from "../../support/source.js";

const INSTALL_TIME = 280_000;
const RECORD = "docs/adr/0001-keep-invoices.md";
/** Git is told to read this from a local folder. */
const ADDRESS = "https://git.invalid/specwarden.git";
const MANAGERS = ["pnpm@10.34.10", "@yarnpkg/cli-dist@4.18.1"];

/** It is compiled with no @types and with the package's own declarations checked, as a strict user would. */
const CONSUMER = {
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, module: "nodenext", types: [], skipLibCheck: false },
    files: ["use.mts"],
  }),
  "use.mts": `
    import { type Decision, type Finding, type Increment, openProject, SpecwardenError } from "specwarden";
    const project = await openProject();
    const increments: Increment[] = await project.increments();
    const decisions: Decision[] = await project.decisions();
    const findings: Finding[] = (await project.check({ kind: "staged" })).findings;
    const { changed } = await project.sync();
    const outside = await openProject("..").catch((cause) => cause instanceof SpecwardenError && cause.exitCode);
    // @ts-expect-error The types are real, not any.
    increments[0].status = increments[0].title;
    console.log(JSON.stringify({ increments, decisions, findings, changed, outside }));
  `,
};

const tools = emptyFolder("tools").in(".", NPM_ENV);
let registry: string;
let tarball: string;
let sourceFolder: string;
let gitUrl: string;

// A copy, because packing rebuilds `dist` and a git URL needs a commit.
beforeAll(() => {
  tools.ok("npm", "install", "--prefix", ".", ...MANAGERS);
  registry = tools.ok("npm", "config", "get", "registry").replace(/\/$/, "");
  const source = copyOfSource().in(".", NPM_ENV);
  sourceFolder = source.dir;
  gitUrl = `git+${ADDRESS}#${source.git("rev-parse", "HEAD")}`;
  symlinkSync(resolve("node_modules"), source.path("node_modules"));
  tarball = source.path(JSON.parse(source.ok("npm", "pack", "--json"))[0].filename);
}, INSTALL_TIME);

/** A repository on a machine that has the package managers, and no Specwarden. */
function app(files = {}) {
  const made = repository({ [RECORD]: record(), ".gitignore": "node_modules/\n.yarn/\n.pnp.*\n", ...files });
  made.git("config", "--global", `url.${pathToFileURL(sourceFolder)}.insteadOf`, ADDRESS);
  const global = made.path("../global");
  const folders = [`${global}/bin`, tools.path("node_modules/.bin"), dirname(process.execPath), process.env.PATH];
  return made.in(".", {
    ...NPM_ENV,
    PATH: folders.join(delimiter),
    npm_config_prefix: global,
    npm_config_registry: registry,
    PNPM_HOME: `${global}/bin`,
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: "0",
  });
}

function cloneOf(repo) {
  repo.git("clone", "--quiet", ".", "../clone");
  return repo.in("../clone");
}

const expectGuarded = (repo) =>
  expect(repo.replace(RECORD, "ten years", "a week").refused()).toContain("decision-sealed");

const PACKAGE_JSON = { "package.json": '{ "name": "app", "private": true }\n' };

/** How each adds a dependency and runs it, and what it needs before it builds one from git. */
const DEPENDENTS = {
  npm: {
    add: ["install", "--save-dev", "--allow-git=all"],
    run: ["exec", "--no", "--"],
    files: { ".npmrc": "allow-git=all\n" },
  },
  pnpm: { add: ["add", "--save-dev"], run: ["exec"], files: {} },
  yarn: {
    add: ["add", "--dev"],
    run: [],
    files: { "yarn.lock": "", ".yarnrc.yml": 'approvedGitRepositories: ["**"]\n' },
  },
};

const pnpmMayBuild = () => `--allow-build=specwarden@${gitUrl}`;

function dependent(manager, spec, files = {}) {
  const { add, run, files: settings } = DEPENDENTS[manager];
  const repo = app({ ...PACKAGE_JSON, ...settings, ...files });
  repo.ok(manager, ...add, ...(manager === "pnpm" && spec === gitUrl ? [pnpmMayBuild()] : []), `specwarden@${spec}`);
  repo.ok(manager, ...run, "specwarden", "init", "--ci", "github", "--agents", "claude");
  repo.commit();
  return repo;
}

const vendored = (path) => ({ [path]: tools.in(dirname(tarball)).bytes(tarball.split("/").at(-1)) });

test.each(Object.keys(DEPENDENTS))(
  "from a tarball with %s, a clone is guarded, and an agent's commands work",
  (manager) => {
    const repo = dependent(manager, "file:./tools/one.tgz", vendored("tools/one.tgz"));
    expect(repo.read(".github/workflows/specwarden.yml")).toContain('SPECWARDEN_SOURCE: "./tools/one.tgz"');
    const clone = cloneOf(repo);
    clone.ok(manager, "install");
    expect(clone.changes()).toBe("");

    const [, context] = /Start with `(.+?)`/.exec(clone.read("AGENTS.md"));
    expect(clone.ok("sh", "-c", context)).toContain("Nothing is open");
    const [{ command }] = JSON.parse(clone.read(".claude/settings.json")).hooks.PreToolUse[0].hooks;
    const edit = { tool_name: "Write", tool_input: { file_path: RECORD, content: "" } };
    expect(clone.run("sh", ["-c", command], JSON.stringify(edit)).code).toBe(2);

    // An upgrade moves the package, whether or not a script then runs.
    const skipScripts = manager === "yarn" ? "--mode=skip-build" : "--ignore-scripts";
    clone.write(vendored("tools/two.tgz")).ok(manager, "add", "-D", skipScripts, "specwarden@file:./tools/two.tgz");
    clone.commit();
    expectGuarded(clone);
  },
  INSTALL_TIME,
);

test.each(Object.keys(DEPENDENTS))(
  "from a git URL with %s, a clone is guarded",
  (manager) => {
    const clone = cloneOf(dependent(manager, gitUrl));
    expect(clone.read(".github/workflows/specwarden.yml")).toContain(`SPECWARDEN_SOURCE: "${gitUrl}"`);
    clone.ok(manager, "install");
    expectGuarded(clone);
  },
  INSTALL_TIME,
);

// Yarn 4 has no global installs.
test.each([
  ["npm", "a tarball"],
  ["npm", "a git URL"],
  ["pnpm", "a tarball"],
  ["pnpm", "a git URL"],
])(
  "installed globally with %s from %s, it guards a clone",
  (manager, from) => {
    const repo = app();
    const flag = manager === "npm" ? "--allow-git=all" : pnpmMayBuild();
    repo.ok(manager, "add", "--global", flag, from === "a tarball" ? tarball : gitUrl);
    repo.sw("init", "--hooks", "husky");
    repo.commit();
    const clone = cloneOf(repo);
    clone.sw("hooks", "install");
    expectGuarded(clone);
  },
  INSTALL_TIME,
);

test("the package brings only husky, and its library and types work", () => {
  const repo = dependent("npm", tarball, CONSUMER);
  expect(readdirSync(repo.path("node_modules")).filter((name) => name[0] !== ".")).toEqual(["husky", "specwarden"]);
  repo.ok(repo.path("node_modules/.bin/sw"), "inc", "Export reports", "--task", "Write the exporter");
  repo.commit();
  expectGuarded(repo);

  repo.ok(process.execPath, resolve("node_modules/typescript/bin/tsc"));
  expect(JSON.parse(repo.ok(process.execPath, "use.mjs"))).toMatchObject({
    increments: [{ id: "0001-export-reports", tasks: { total: 1 } }],
    decisions: [{ path: RECORD, sealed: true }],
    findings: [{ rule: "decision-sealed", path: RECORD }],
    changed: expect.arrayContaining([".specweave/docs/living/README.md"]),
    outside: 2,
  });
});
