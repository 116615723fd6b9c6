import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../src/base/project/config/config.js";
import { snapshotOf } from "../../support/fixtures.js";
import { repository } from "../../support/sandbox.js";

const JSON_FILE = ".specweave/config.json";
const load = (files) => loadConfig(snapshotOf(files));

test("the defaults", async () => {
  expect(await load({ [JSON_FILE]: "{}" })).toMatchObject({
    limits: { maxActiveIncrements: 1, scope: "repo" },
    decisions: { seal: "decided" },
    waivers: { allow: ["one-open-increment"] },
    living: { folder: ".specweave/docs/living", onDone: true },
    problems: [],
  });
});

test.each([
  [JSON_FILE, '\ufeff{ // why\r\n"limits": { "activeIncrements": 3, } }'],
  [".specweave/config.yaml", "limits:\n  maxActiveIncrements: 3\n"],
  [".specwardenrc", '{ "limits": { "maxActiveIncrements": 3 } }'],
  [".config/specwardenrc.yml", "limits: { maxActiveIncrements: 3 }"],
  ["package.json", '{ "name": "app", "specwarden": { "limits": { "maxActiveIncrements": 3 } } }'],
])("settings are read from %s", async (path, text) => {
  expect(await load({ [path]: text })).toMatchObject({ path, limits: { maxActiveIncrements: 3 } });
});

test("a package.json that only depends on the package is no configuration", async () => {
  expect((await load({ "package.json": '{ "devDependencies": { "specwarden": "1" } ' })).path).toBeUndefined();
});

test.each([
  [JSON_FILE, '{\n  "limits": {\n    "scope" "repo"\n  }\n}', 3, "not valid JSON"],
  [JSON_FILE, '{\n  "limits": {\n    "maxActiveIncrements": 0\n  }\n}', 3, "Expected 1 or more"],
  [JSON_FILE, '{\n  "note": "verify this",\n  "verify": 5\n}', 3, "verify cannot be 5"],
  [JSON_FILE, '{\n  "other": { "verify": true },\n  "verify": 5\n}', 3, "verify cannot be 5"],
  [JSON_FILE, '{\n  "ignore": [\n    "a",\n    7\n  ]\n}', 4, "ignore.1 cannot be 7"],
  [JSON_FILE, '{\n  "rules": { "single-root": "no" }\n}', 2, '"off"'],
  [JSON_FILE, '{\n  "rules": ["single-root"]\n}', 2, "rules cannot be"],
  [JSON_FILE, '{\n  "living": { "folder": "../out" }\n}', 2, "inside the repository"],
  [JSON_FILE, '{\n  "living": { "folder": ".git/hooks" }\n}', 2, "inside the repository"],
  [JSON_FILE, "[]", 1, "must be an object"],
  ["package.json", '{\n  "scripts": { "verify": "x" },\n  "specwarden": {\n    "verify": 5\n  }\n}', 4, "verify"],
  [".specwardenrc.yaml", "limits:\n  scope: repo\n scope: [\n", 3, "not valid YAML"],
  [".specwardenrc.yaml", "# the limits and their scope\nlimits:\n  scope: team\n", 3, "limits.scope"],
])("a fault in %s is named with its line (%#)", async (path, text, line, words) => {
  await expect(load({ [path]: text })).rejects.toMatchObject({
    exitCode: 2,
    findings: [{ rule: "config-invalid", path, line, message: expect.stringContaining(words) }],
  });
});

test("a near miss is a warning, and another tool's key is not", async () => {
  const text = '{\n  "adapters": {},\n  "constructor": 1,\n  "limits": {\n    "maxActiveIncrement": 2\n  }\n}';
  expect((await load({ [JSON_FILE]: text })).problems).toMatchObject([
    { severity: "warning", line: 5, fix: "Did you mean limits.maxActiveIncrements?" },
  ]);
});

describe("cosmiconfig's trap", () => {
  test("no script in the repository is run, whether it is found or imported", () => {
    const script = 'require("node:fs").writeFileSync("ran.txt", ""); module.exports = {};';
    const repo = repository({
      ".config/config.cjs": script,
      "specwarden.config.cjs": script,
      ".specwardenrc.cjs": script,
      "shared.cjs": script,
      ".config/specwardenrc.json": '{ "$import": "../shared.cjs", "limits": { "scpe": "repo" } }',
    });
    expect(repo.json("progress").findings).toMatchObject([{ path: ".config/specwardenrc.json" }]);
    expect(repo.changes()).toBe("");
  });
});
