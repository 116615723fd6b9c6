import { expect, test } from "vitest";
import { parseJson } from "../../src/base/text/json.js";
import { claudeSettings } from "../../src/setup/agents/claude-settings.js";

const own = { matcher: "Bash", hooks: [{ type: "command", command: "./audit.sh" }] };
const settings = { permissions: { allow: ["Bash(ls)"] }, hooks: { PreToolUse: [own], Stop: [own] } };

const isKeptIn = (before, after) => {
  let at = 0;
  for (const character of after) if (character === before[at]) at++;
  return at === before.length;
};

test.each([
  JSON.stringify(settings),
  JSON.stringify(settings, null, "\t"),
  `\ufeff${JSON.stringify(settings, null, 4).replaceAll("\n", "\r\n")}\r\n`,
  `{\n  "hooks": { "PreToolUse": [${JSON.stringify(own)}] } // ours\n}\n`,
  '{\n  "allow": ["a",   "b"], // why\n}\n',
  '{\n  "hooks": {\n    "PreToolUse": []\n  }\n}\n',
  '{\n  "hooks": {}\n}\n',
  "{}",
  "",
])("only adds to %j, and only once", (before) => {
  const after = claudeSettings(before);
  const { hooks } = parseJson(after.trim()).value as typeof settings & { hooks: { SessionStart: unknown[] } };
  expect(hooks.SessionStart).toHaveLength(1);
  expect(hooks.PreToolUse.at(-1)?.matcher).toBe("Edit|MultiEdit|Write");
  expect(isKeptIn(before, after)).toBe(true);
  expect(claudeSettings(after)).toBe(after);
});

test.each([
  ['{\n  "a": 1\n  "b": 2\n}', 3],
  ["[]", 1],
  ['{\n  "hooks": null\n}', 2],
  ['{\n  "hooks": {\n    "PreToolUse": {}\n  }\n}', 3],
])("refuses %j", (text, line) => {
  const findings = [expect.objectContaining({ path: ".claude/settings.json", line })];
  expect(() => claudeSettings(text)).toThrow(expect.objectContaining({ exitCode: 2, findings }));
});
