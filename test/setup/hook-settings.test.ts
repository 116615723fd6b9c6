import { expect, test } from "vitest";
import { parseJson } from "../../src/base/text/json.js";
import { HOOK_SETTINGS, withHooks } from "../../src/setup/agents/hook-settings.js";

const claudeSettings = (text, options?) => withHooks(HOOK_SETTINGS.claude, text, options);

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

test("an update renews the command of the first release, and leaves one that was adapted", () => {
  const first = (hook) =>
    `PATH="\${CLAUDE_PROJECT_DIR:-.}/node_modules/.bin:$PATH"; command -v specwarden >/dev/null || exit 0; specwarden hook ${hook}`;
  const entry = (command) => [{ hooks: [{ type: "command", command, timeout: 5 }] }];
  const adapted = entry(`nice ${first("claude-start")}`);
  const before = JSON.stringify({ hooks: { SessionStart: adapted, PreToolUse: entry(first("claude-edit")) } });
  expect(claudeSettings(before)).toBe(before);
  const { command } = JSON.parse(claudeSettings("")).hooks.PreToolUse[0].hooks[0];
  expect(JSON.parse(claudeSettings(before, { renew: true })).hooks).toEqual({
    SessionStart: adapted,
    PreToolUse: entry(command),
  });
});
