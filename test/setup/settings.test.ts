import { expect, test } from "vitest";
import { withSetting } from "../../src/base/project/config/edit.js";
import { planSettings } from "../../src/setup/settings.js";
import { snapshotOf } from "../support/fixtures.js";

test.each([
  ["config.yaml", "# Ours\nverify: x", "# Ours\nverify: x\nlimits:\n  scope: owner\n"],
  ["config.yaml", "limits:\n    # One\n    max: 1\n", "limits:\n    scope: owner\n    # One\n    max: 1\n"],
  ["config.yaml", "a:\n  scope: b\nlimits:\n  scope: 'repo' # c\n", "a:\n  scope: b\nlimits:\n  scope: owner # c\n"],
  ["config.yaml", "limits: { max: 1 }\r\n", "limits: { scope: owner, max: 1 }\r\n"],
  ["config.yaml", "limits:\r\n  max: 1\r\n", "limits:\r\n  scope: owner\r\n  max: 1\r\n"],
  ["config.yaml", "base: &b { max: 1 }\nlimits: *b\n", undefined],
  ["package.json", '{"specwarden":{}}', '{"specwarden":{"limits": {"scope":"owner"}}}'],
])("a setting is added to %s %j", (path, text, expected) =>
  expect(withSetting({ path, text }, ["limits", "scope"], "owner")).toBe(expected),
);

test("the note on added settings leaves out the empty tables", async () => {
  const { notes } = await planSettings(
    snapshotOf({ ".specweave/config.json": "{}" }),
    [],
    [
      [["decisions", "series"], {}],
      [["decisions", "seal"], "merged"],
    ],
  );
  expect(notes).toEqual(['.specweave/config.json now has decisions.seal: "merged".']);
});
