import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { preview } from "../../src/base/snapshot/edits.js";
import { joinHuskyScripts, leaveHuskyScripts, withCall } from "../../src/setup/hooks/husky.js";
import {
  addPrepareScript,
  removePrepareScript,
  withInstall,
  withoutInstall,
} from "../../src/setup/hooks/prepare-script.js";
import { callsGuard } from "../../src/setup/hooks/recognize.js";
import { snapshotOf } from "../support/fixtures.js";

const after = async (files, plan) => (await preview(files, await plan(files, ".husky"))).files;

it("joins a husky script of any bytes once, and leaves it as it was", async () => {
  const start = fc.constantFrom("", "#!/bin/sh\n", "#!/bin/sh\r\n", "exit 0\n");
  await fc.assert(
    fc.asyncProperty(start, fc.uint8Array({ minLength: 1 }), async (first, rest) => {
      const script = Buffer.concat([Buffer.from(first), rest]);
      const joined = await after(snapshotOf({ ".husky/pre-commit": script }), joinHuskyScripts);
      expect(callsGuard((await joined.read(".husky/pre-commit")).toString())).toBe(true);
      expect(await joinHuskyScripts(joined, ".husky")).toEqual([]);
      const left = await after(joined, leaveHuskyScripts);
      expect((await left.list(".husky")).map(({ name }) => name)).toEqual(["pre-commit"]);
      expect(await left.read(".husky/pre-commit")).toEqual(script);
    }),
  );
});

it.each([
  ["exit 0\n", false],
  ["exec npm test\n", false],
  ["exec 1>&2\n", true],
  ["npm test\n", true],
])("with %j above the call, the guard is reached: %s", (above, reached) => {
  const script = above + withCall("");
  expect(callsGuard(script)).toBe(reached);
  expect(withCall(script)).toBe(reached ? script : withCall(above));
});

it.each([
  ["", 0],
  ["true", 0],
  ["true;", 0],
  ["true # note", 0],
  ["false || true", 0],
  ["false", 1],
  ["false;", 1],
])("the prepare script %j keeps its exit code where Specwarden is missing", (script, code) => {
  const joined = withInstall(script);
  expect(spawnSync("/bin/sh", ["-c", joined], { env: { PATH: "/nowhere" } }).status).toBe(code);
  expect([withInstall(joined), withoutInstall(joined)]).toEqual([joined, script]);
});

it.each([
  ['{\n  "devDependencies": {\n    "specwarden": "1"\n  }\n}\n', true],
  ['\ufeff{\r\n\t"dependencies": {\r\n\t\t"specwarden": "1"\r\n\t}\r\n}\r\n', true],
  ['{\n  "devDependencies": { "specwarden": "1" }\n}\n', true],
  ['{\n  "scripts": {\n    "test": "x"\n  },\n  "dependencies": { "specwarden": "1" }\n}\n', true],
  ['{ "name": "specwarden-plugin", "peerDependencies": { "specwarden": "1" } }', false],
  ['{ "scripts": { "prepare": "sw hooks install" }, "dependencies": { "specwarden": "1" } }', false],
])("%j gains a prepare script: %s", async (text, gains) => {
  const added = await after(snapshotOf({ "package.json": text }), addPrepareScript);
  expect((await added.read("package.json")).includes("specwarden hooks install")).toBe(gains);
  expect((await (await after(added, removePrepareScript)).read("package.json")).toString()).toBe(text);
});

it("keeps the bytes of a package.json that is not UTF-8", async () => {
  const bytes = Buffer.from('{"description":"Café","dependencies":{"specwarden":"1"}}', "latin1");
  const added = await after(snapshotOf({ "package.json": bytes }), addPrepareScript);
  expect((await added.read("package.json")).toString("latin1")).toMatch(/Café.*hooks install/);
});
