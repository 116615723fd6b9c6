import { text } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import { withRepository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { SpecwardenError } from "../base/lib/findings.js";
import { judgeToolCall } from "../guard/tool-call.js";
import { readToolCalls } from "../guard/tool-call-payload.js";

const NOT_MADE =
  'The edit was not made, so there is none to keep or drop. To decide anew:  sw adr supersede ID "TITLE"\n' +
  'Where corrections are on, an edit that only mends a typo or a link is let through. Then run:  sw adr correct --reason "WHY"';

/** Claude Code stops a tool call on this exit code, and gives standard error to the model. */
const BLOCK = 2;

const denial = (reason: string): object => ({ permissionDecision: "deny", permissionDecisionReason: reason });
const nestedDenial = (reason: string): object => ({
  hookSpecificOutput: { hookEventName: "PreToolUse", ...denial(reason) },
});

/** The other agents are told in JSON, since they differ on what an exit code means. */
const DENIALS: Record<string, (reason: string) => object> = {
  "codex-edit": nestedDenial,
  // The first form is for the command line, and the second for VS Code.
  "copilot-edit": (reason) => ({ ...denial(reason), ...nestedDenial(reason) }),
  "cursor-edit": (reason) => ({ permission: "deny", user_message: reason, agent_message: reason }),
  "gemini-edit": (reason) => ({ decision: "deny", reason }),
};

const projectFolder = (cwd?: string): string => process.env.CLAUDE_PROJECT_DIR || cwd || process.cwd();

/** Refuses an edit to a sealed record before it is made. */
async function beforeEdit(hook: string): Promise<number> {
  const event = await text(process.stdin);
  const judged = await collect(readToolCalls(event), (call) => judgeToolCall(call, projectFolder(call.cwd)));
  const findings = judged.flat();
  if (findings.length === 0) return 0;
  const { renderFinding, show } = await import("./output.js");
  // Copilot also runs Claude Code's hooks. Of the two, only its events have a timestamp.
  const isCopilot = hook === "claude-edit" && "timestamp" in JSON.parse(event.trim());
  const deny = DENIALS[isCopilot ? "copilot-edit" : hook];
  if (!deny) {
    show({ findings, text: [NOT_MADE] }, false, process.stderr);
    return BLOCK;
  }
  const reason = [...findings.map((finding) => renderFinding(finding)), NOT_MADE].join("\n\n");
  process.stdout.write(`${JSON.stringify(deny(stripVTControlCharacters(reason)))}\n`);
  return 0;
}

/** What is printed becomes part of the model's context. */
async function onSessionStart(): Promise<number> {
  const [{ contextReply }, { show }] = await Promise.all([import("./replies/context.js"), import("./output.js")]);
  return show(await withRepository(projectFolder(), (repo) => contextReply(repo, {})), false);
}

/** What the coding agents' hooks run. Unlike a git hook, it lets the work go on when it fails: the commit is judged. */
export async function runAgentHook(hook: string): Promise<number> {
  // Git sets these for an alias, which is how the hooks are started. They would hide the repository of the edited file.
  for (const name of ["GIT_DIR", "GIT_WORK_TREE", "GIT_PREFIX"]) delete process.env[name];
  try {
    return hook === "claude-start" ? await onSessionStart() : await beforeEdit(hook);
  } catch (cause) {
    const rule = cause instanceof SpecwardenError ? cause.findings[0]?.rule : undefined;
    if (rule !== "no-repository" && rule !== "no-project") (await import("./output.js")).showFailure(cause, false);
    return 0;
  }
}
