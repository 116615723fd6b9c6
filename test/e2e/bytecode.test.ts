import { cpSync, readdirSync, renameSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { emptyFolder, PACKAGE, project } from "../support/sandbox.js";

/** Says of each part of the command whether V8 took its bytecode. */
const SPY = `const vm = require("node:vm");
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    console.error(this.cachedDataRejected === false ? "bytecode" : "source");
  }
};
`;

const copy = emptyFolder();
let repo: ReturnType<typeof project>;

beforeAll(() => {
  cpSync(PACKAGE, copy.dir, { recursive: true, verbatimSymlinks: true });
  copy.write({ "spy.cjs": SPY });
  repo = project({ "docs/adr/0001-queue.md": "# Queue\n\n## Status\n\nAccepted\n\n## Decision\n\nWe do.\n" });
  repo.replace("docs/adr/0001-queue.md", "We do.", "We do not.").git("add", "--all");
});

function run(args, flags = []) {
  const spied = [...flags, "--require", copy.path("spy.cjs"), copy.path("dist/sw.js")];
  const { code, output } = repo.run("node", [...spied, ...args]);
  const notes = /^(?:bytecode|source)\n/gm;
  return { code, said: output.replace(notes, ""), from: [...new Set(output.match(notes))].map((note) => note.trim()) };
}

const HOOK = ["hook", "pre-commit"];

test.each([[HOOK], [["status"]], [["inc", "Export", "--dry-run"]]])("%s compiles nothing", (args) => {
  expect(run(args).from).toEqual(["bytecode"]);
});

test("the verdict is the same under other V8 flags, and under another node", () => {
  const usual = run(HOOK);
  expect(usual).toMatchObject({ code: 1, said: expect.stringContaining("decision-sealed") });
  expect(run(HOOK, ["--no-opt"])).toEqual({ ...usual, from: ["source"] });

  const [own] = readdirSync(copy.path("dist/bytecode")).map((name) => copy.path(`dist/bytecode/${name}`));
  renameSync(own, `${own}0`);
  expect(run(HOOK)).toEqual({ ...usual, from: ["source"] });
  renameSync(`${own}0`, own);
});

test("a part that was patched runs as it now reads, even at the same length", () => {
  const parts = readdirSync(copy.path("dist")).filter((name) => name.endsWith(".js"));
  const part = parts.find((name) => copy.read(`dist/${name}`).includes("its text cannot change"));
  copy.replace(`dist/${part}`, "its text cannot change", "its text cannot differ");
  expect(run(HOOK).said).toContain("its text cannot differ");
});
