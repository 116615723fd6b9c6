import { expect, test } from "vitest";
import { judgeToolCall } from "../../../src/guard/tool-call.js";
import { readToolCalls } from "../../../src/guard/tool-call-payload.js";
import { HOOK_SETTINGS, withHooks } from "../../../src/setup/agents/hook-settings.js";
import { increment, record } from "../../support/fixtures.js";
import { project } from "../../support/sandbox.js";

const { hooks } = JSON.parse(withHooks(HOOK_SETTINGS.claude, undefined));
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
    const [call] = readToolCalls(event(tool, path, input));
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
])("%j is no tool call", (input) => expect(readToolCalls(input)).toEqual([]));

const patch = (body) => `*** Begin Patch\n*** Add File: src/a.ts\n+a\n${body}\n*** End Patch\n`;
const line = (text) =>
  record()
    .split("\n")
    .find((each) => each.includes(text));
const update = (old, text) => patch(`*** Update File: ${SEALED}\n@@\n-${line(old)}\n+${line(old).replace(old, text)}`);
const copilot = (toolName, args) => ({ toolName, toolArgs: JSON.stringify(args) });
const call = (tool_name, tool_input) => ({ tool_name, tool_input });

test("the other agents' payloads are judged in the same way", async () => {
  const repo = project(records);
  const cases: [object, number][] = [
    [call("replace", { file_path: SEALED, ...swap("ten", "two") }), 1],
    [call("write_file", { file_path: SEALED, content: record("deprecated") }), 0],
    [call("read_file", { file_path: SEALED, content: "" }), 0],
    [copilot("edit", { path: SEALED, old_str: "ten", new_str: "two" }), 1],
    [copilot("create", { path: SEALED, file_text: "# New\n" }), 1],
    [copilot("str_replace_editor", { command: "view", path: SEALED }), 0],
    [{ toolName: "apply_patch", toolArgs: update("ten", "two") }, 1],
    [
      call("multi_replace_string_in_file", { replacements: [{ filePath: SEALED, oldString: "ten", newString: "" }] }),
      1,
    ],
    [call("Delete", { file_path: SEALED }), 1],
    [call("Delete", { file_path: PROPOSAL }), 0],
    [call("apply_patch", { command: update("ten", "two") }), 1],
    [call("apply_patch", { command: update("accepted", "deprecated") }), 0],
    [call("apply_patch", { command: patch(`*** Update File: ${SEALED}\n@@\n+More.`) }), 1],
    [call("apply_patch", { command: patch(`*** Update File: ${SEALED}\n*** Move to: docs/adr/0001-b.md`) }), 0],
    [call("apply_patch", { command: patch(`*** Delete File: ${SEALED}`) }), 1],
  ];
  for (const [payload, count] of cases) {
    const judged = await Promise.all(
      readToolCalls(JSON.stringify(payload)).map((each) => judgeToolCall(each, repo.dir)),
    );
    expect(judged.flat(), JSON.stringify(payload)).toHaveLength(count);
  }
});

const REASON = expect.stringContaining("decision-sealed");

test.each([
  ["gemini", { decision: "deny", reason: REASON }],
  ["cursor", { permission: "deny", agent_message: REASON }],
  ["copilot", { permissionDecision: "deny", permissionDecisionReason: REASON }],
  ["codex", { hookSpecificOutput: { permissionDecision: "deny", permissionDecisionReason: REASON } }],
])("%s's hook denies in its own words, from a subfolder, and passes where Specwarden is broken", (agent, denial) => {
  const repo = project(records);
  const [[entry]] = Object.values(JSON.parse(withHooks(HOOK_SETTINGS[agent], undefined)).hooks);
  const command = entry.bash ?? entry.command ?? entry.hooks[0].command;
  const run = () => repo.in("docs").run("sh", ["-c", command], event("Write", repo.path(SEALED), { content: "" }));
  const { code, stdout } = run();
  expect([code, JSON.parse(stdout)]).toMatchObject([0, denial]);
  repo.write({ "node_modules/.bin/specwarden": "#!/bin/sh\nexit 2\n" });
  expect(run()).toMatchObject({ code: 0, output: "" });
});
