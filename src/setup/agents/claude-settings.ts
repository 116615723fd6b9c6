import { isRecord } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import { appendJson, lineOfValue, parseJson } from "../../base/text/json.js";

const PATH = ".claude/settings.json";

/** The project's own copy comes first. A clone that has none yet must not stop the agent. */
const commandFor = (hook: string): string =>
  `PATH="\${CLAUDE_PROJECT_DIR:-.}/node_modules/.bin:$PATH"; command -v specwarden >/dev/null || exit 0; specwarden hook ${hook}`;

const HOOKS = [
  { event: "SessionStart", hook: "claude-start" },
  { event: "PreToolUse", hook: "claude-edit", matcher: "Edit|MultiEdit|Write" },
];

/** The groups of hooks that the settings have for an event. */
function groupsOf(text: string, event: string): unknown[] {
  const { value, problem } = parseJson(text);
  if (problem)
    throw badInput("settings-invalid", problem.message, { path: PATH, line: problem.line, fix: problem.fix });
  const wrongShape = (keys: string[], shape: string): Error =>
    badInput("settings-invalid", `${keys.join(".") || "The whole file"} must be ${shape}, so no hook can be added.`, {
      path: PATH,
      line: lineOfValue(text, keys),
      fix: "Mend or remove it, then run this again.",
    });
  if (!isRecord(value)) throw wrongShape([], "an object");
  const { hooks = {} } = value;
  if (!isRecord(hooks)) throw wrongShape(["hooks"], "an object");
  const { [event]: groups = [] } = hooks;
  if (!Array.isArray(groups)) throw wrongShape(["hooks", event], "a list");
  return groups;
}

/** Claude Code's settings with our hooks in them. One that is there is left alone, however the user has adapted it. */
export function claudeSettings(existing: string | undefined): string {
  if (existing?.startsWith("\ufeff")) return `\ufeff${claudeSettings(existing.slice(1))}`;
  let text = existing?.trim() ? existing : "{}\n";
  for (const { event, hook, matcher } of HOOKS) {
    if (JSON.stringify(groupsOf(text, event)).includes(` hook ${hook}`)) continue;
    text = appendJson(text, ["hooks", event], { matcher, hooks: [{ type: "command", command: commandFor(hook) }] });
  }
  return text;
}
