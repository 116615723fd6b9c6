import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { emptyFolder, repository, Sandbox } from "../../support/sandbox.js";

const INSTALL_TIME = 280_000;
const RECORD = "docs/adr/0001-keep-invoices.md";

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

/** npm runs with the real environment, which holds its cache and its settings. */
const npm = (folder, ...args) =>
  new Sandbox(folder.dir, process.env).ok("npm", ...args, "--prefer-offline", "--no-audit", "--no-fund");

let source: Sandbox;

// A copy, because packing rebuilds `dist` and a git URL needs a commit.
beforeAll(() => {
  source = emptyFolder("source");
  for (const name of readdirSync(".").filter((each) => !/^(?:\.git|node_modules|dist|test)$/.test(each))) {
    cpSync(name, source.path(name), { recursive: true });
  }
  source.git("init", "--quiet");
  source.commit();
});

function tarball() {
  symlinkSync(resolve("node_modules"), source.path("node_modules"));
  return source.path(npm(source, "pack").split("\n").at(-1));
}

test.each([
  ["a tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(source.dir)}`],
])("installed from %s, the command, the hook and the library work", { timeout: INSTALL_TIME }, (_, locate) => {
  const made = repository({
    "package.json": '{ "name": "app", "private": true }\n',
    ".gitignore": "node_modules/\n",
    [RECORD]: record(),
    ...CONSUMER,
  });
  npm(made, "install", "--save-dev", locate());
  const app = made.in(".", { PATH: [dirname(process.execPath), process.env.PATH].join(delimiter) });
  const bin = (name) => app.path(`node_modules/.bin/${name}`);
  expect(readdirSync(app.path("node_modules")).filter((name) => name[0] !== ".")).toEqual(["husky", "specwarden"]);

  app.ok(bin("sw"), "init");
  app.ok(bin("specwarden"), "inc", "Export reports", "--task", "Write the exporter");
  app.commit();
  expect(app.replace(RECORD, "ten years", "a week").refused()).toContain("decision-sealed");

  app.ok(process.execPath, resolve("node_modules/typescript/bin/tsc"));
  expect(JSON.parse(app.ok(process.execPath, "use.mjs"))).toMatchObject({
    increments: [{ id: "0001-export-reports", tasks: { total: 1 } }],
    decisions: [{ path: RECORD, sealed: true }],
    findings: [{ rule: "decision-sealed", path: RECORD }],
    changed: expect.arrayContaining([".specweave/docs/living/README.md"]),
    outside: 2,
  });
});
