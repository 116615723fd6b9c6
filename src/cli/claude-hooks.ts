import { text } from "node:stream/consumers";
import { withRepository } from "../base/git/repository.js";
import { SpecwardenError } from "../base/lib/findings.js";
import { judgeToolCall } from "../guard/tool-call.js";
import { readToolCall } from "../guard/tool-call-payload.js";

/** Claude Code stops a tool call on this exit code alone, and gives standard error to the model. */
const BLOCK = 2;

const projectFolder = (cwd?: string): string => process.env.CLAUDE_PROJECT_DIR || cwd || process.cwd();

/** Unlike a git hook, these let the work go on when they fail: the commit is still judged. */
async function failWithoutBlocking(cause: unknown): Promise<number> {
  const rule = cause instanceof SpecwardenError ? cause.findings[0]?.rule : undefined;
  if (rule === "no-repository" || rule === "no-project") return 0;
  (await import("./output.js")).showFailure(cause, false);
  return 1;
}

/** PreToolUse: refuses an edit to a sealed record before it is made. */
export async function beforeEdit(): Promise<number> {
  try {
    const call = readToolCall(await text(process.stdin));
    const findings = call ? await judgeToolCall(call, projectFolder(call.cwd)) : [];
    if (findings.length === 0) return 0;
    const note =
      'The edit was not made, so there is none to keep or drop. To decide anew:  sw adr supersede ID "TITLE"';
    (await import("./output.js")).show({ findings, text: [note] }, false, process.stderr);
    return BLOCK;
  } catch (cause) {
    return failWithoutBlocking(cause);
  }
}

/** SessionStart: what is printed becomes part of the model's context. */
export async function onSessionStart(): Promise<number> {
  try {
    const [{ contextReply }, { show }] = await Promise.all([import("./replies/context.js"), import("./output.js")]);
    return show(await withRepository(projectFolder(), (repo) => contextReply(repo, {})), false);
  } catch (cause) {
    return failWithoutBlocking(cause);
  }
}
