import { expect, test } from "vitest";
import { appendToYamlList } from "../../../src/base/text/yaml-edit.js";

test.each([
  ["", "decisions:\n  folders:\n    - b\n"],
  ["verify: x # why", "verify: x # why\ndecisions:\n  folders:\n    - b\n"],
  ["decisions:\n    seal: decided\n", "decisions:\n    seal: decided\n    folders:\n      - b\n"],
  ["decisions:\r\n  folders:\r\n  - a # old\r\n", "decisions:\r\n  folders:\r\n  - a # old\r\n  - b\r\n"],
  ["decisions:\n  folders: [a] # old\n", "decisions:\n  folders: [a, b] # old\n"],
  ["decisions: { seal: decided }\n", "decisions: { folders: [b], seal: decided }\n"],
  ["old: &old [a]\ndecisions:\n  folders: *old\n", undefined],
])("adds to the list in %j", (text, edited) => {
  expect(appendToYamlList(text, "decisions", "folders", ["b"])).toBe(edited);
});
