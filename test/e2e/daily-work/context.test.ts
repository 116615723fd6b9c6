import { expect, test } from "vitest";
import { judgeToolCall } from "../../../src/guard/tool-call.js";
import { readToolCall } from "../../../src/guard/tool-call-payload.js";
import { claudeSettings } from "../../../src/setup/agents/claude-settings.js";
import { increment, record } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const { hooks } = JSON.parse(claudeSettings(undefined));
const runHook = (repo, event, input = "") => repo.run("sh", ["-c", hooks[event][0].hooks[0].command], input);

const [SEALED, PROPOSAL, CRLF, NEW] = ["1-keep", "2-idea", "3-windows", "4-new"].map(
  (name) => `docs/adr/000${name}.md`,
) as [string, string, string, string];
const records = {
  [SEALED]: record(),
  [PROPOSAL]: record("proposed", "For ten days."),
  [CRLF]: record("accepted", "One.\nTwo.").replaceAll("\n", "\r\n"),
};
const swap = (old_string, new_string) => ({ old_string, new_string });
const event = (tool_name, file_path, input) => JSON.stringify({ tool_name, tool_input: { file_path, ...input } });

test("the context is given on request and at start-up", () => {
  const repo = project({ ...increment("0001-export", "active", "x "), ...records });
  expect(repo.json("context")).toMatchObject({ task: { id: "T-002" }, next: { command: "sw task done T-002" } });
  expect(runHook(repo, "SessionStart").stdout).toMatch(/0001-export.*T-002.*Keep invoices.*Next: sw task done/s);
  expect(project().sw("context", "--budget", "20")).toMatch(/^Nothing is open.\nNext: sw inc/);
});

test("the installed hook refuses with exit 2, and lets nonsense pass", () => {
  const repo = project(records);
  const refused = runHook(repo, "PreToolUse", event("Edit", repo.path(SEALED), swap("ten", "two")));
  expect(refused).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(`decision-sealed  ${SEALED}`) });
  expect(repo.read(SEALED)).toBe(record());
  expect(runHook(repo, "PreToolUse", "{")).toMatchObject({ code: 0, output: "" });
});

test("a tool call is judged by the file that it would leave", async () => {
  const repo = project(records).write({ [NEW]: record("accepted", "For ten weeks.") });
  const cases: [string, string, object, number][] = [
    ["Write", SEALED, { content: "" }, 1],
    ["Edit", CRLF, swap("One.\nTwo.", "Three."), 1],
    ["MultiEdit", SEALED, { edits: [swap("accepted", "deprecated"), swap("ten", "two")] }, 1],
    ["Edit", SEALED, swap("accepted", "proposed"), 1],
    ["Edit", SEALED, swap("ten", "$&"), 1],
    ["Edit", SEALED, swap("accepted", "deprecated"), 0],
    ["MultiEdit", SEALED, { edits: [swap("ten", "two"), swap("two", "ten")] }, 0],
    ["Edit", SEALED, swap("absent", "two"), 0],
    ["Edit", PROPOSAL, swap("ten", "two"), 0],
    ["Edit", NEW, swap("ten", "two"), 0],
    ["Write", "src/new/app.ts", { content: "" }, 0],
    ["Write", project(records).path(SEALED), { content: "" }, 0],
  ];
  for (const [tool, path, input, count] of cases) {
    const call = readToolCall(event(tool, path, input));
    expect(call && (await judgeToolCall(call, repo.dir)), JSON.stringify([path, input])).toHaveLength(count);
  }
});

test.each([
  "",
  "null",
  "[]",
  event("Read", "a.md", {}),
  event("Edit", 7, swap("a", "b")),
  event("MultiEdit", "a.md", { edits: [null] }),
])("%j is no tool call", (input) => expect(readToolCall(input)).toBeUndefined());
