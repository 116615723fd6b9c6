import { isRecord } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import { lineOfValue, parseJson } from "../../base/text/json.js";
import { appendJson } from "../../base/text/json-edit.js";
import type { AgentName } from "./agents.js";

interface AgentHook {
  event: string;
  /** What follows `specwarden hook`. */
  hook: string;
  matcher?: string;
}

interface HookSettings {
  path: string;
  /** The text of a new file. */
  empty: string;
  hooks: AgentHook[];
  /** One item of an event's list. */
  entry(command: string, matcher: string | undefined): object;
}

const VERSIONED = '{\n  "version": 1\n}\n';
const group: HookSettings["entry"] = (command, matcher) => ({ matcher, hooks: [{ type: "command", command }] });

/** Where each agent reads its hooks, and in which form. */
export const HOOK_SETTINGS: Partial<Record<AgentName, HookSettings>> = {
  claude: {
    path: ".claude/settings.json",
    empty: "{}\n",
    hooks: [
      { event: "SessionStart", hook: "claude-start" },
      { event: "PreToolUse", hook: "claude-edit", matcher: "Edit|MultiEdit|Write" },
    ],
    entry: group,
  },
  codex: {
    path: ".codex/hooks.json",
    empty: "{}\n",
    hooks: [{ event: "PreToolUse", hook: "codex-edit", matcher: "apply_patch" }],
    entry: group,
  },
  copilot: {
    path: ".github/hooks/specwarden.json",
    empty: VERSIONED,
    hooks: [{ event: "preToolUse", hook: "copilot-edit", matcher: "create|edit|str_replace_editor|apply_patch" }],
    entry: (command, matcher) => ({ type: "command", matcher, bash: command, powershell: command }),
  },
  cursor: {
    path: ".cursor/hooks.json",
    empty: VERSIONED,
    hooks: [{ event: "preToolUse", hook: "cursor-edit", matcher: "Write|Delete" }],
    entry: (command, matcher) => ({ command, matcher }),
  },
  gemini: {
    path: ".gemini/settings.json",
    empty: "{}\n",
    hooks: [{ event: "BeforeTool", hook: "gemini-edit", matcher: "^(write_file|replace)$" }],
    entry: group,
  },
};

/**
 * One line that sh and PowerShell both parse: as a git alias, the part in quotes runs in sh on every system, at the
 * root of the repository. The project's own copy comes first. Some agents deny an edit on any exit code but 0, so a
 * copy that is missing or fails gives 0.
 */
function hookCommand(hook: string, viaYarn: boolean): string {
  const own = viaYarn
    ? `[ -f .yarn/install-state.gz ]; then yarn specwarden hook ${hook}`
    : `[ -x node_modules/.bin/specwarden ]; then node_modules/.bin/specwarden hook ${hook}`;
  const run = `if ${own}; elif command -v specwarden >/dev/null; then specwarden hook ${hook}; fi`;
  const inSh = (script: string): string => `git -c 'alias.specwarden=!${script}' specwarden`;
  if (!hook.startsWith("claude-")) return inSh(`${run}; exit 0`);
  // Claude Code may have moved to another folder. PowerShell needs to be told to pass the exit code on; sh does anyway.
  return `${inSh(`IFS=; cd \${CLAUDE_PROJECT_DIR:-.}; ${run}; [ $? != 2 ] || exit 2`)}; exit $LASTEXITCODE`;
}

/** Each command that Specwarden has ever written for a hook. */
const ownCommands = (hook: string): string[] => [
  hookCommand(hook, false),
  hookCommand(hook, true),
  `PATH="\${CLAUDE_PROJECT_DIR:-.}/node_modules/.bin:$PATH"; command -v specwarden >/dev/null || exit 0; specwarden hook ${hook}`,
];

/** The groups of hooks that the settings have for an event. */
function groupsOf(path: string, text: string, event: string): unknown[] {
  const { value, problem } = parseJson(text);
  if (problem) throw badInput("settings-invalid", problem.message, { path, line: problem.line, fix: problem.fix });
  const wrongShape = (keys: string[], shape: string): Error =>
    badInput("settings-invalid", `${keys.join(".") || "The whole file"} must be ${shape}, so no hook can be added.`, {
      path,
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

/**
 * An agent's settings with our hooks in them. One that the user has adapted is left alone. With `renew`, a command
 * that is still as we wrote it becomes this version's.
 */
export function withHooks(
  settings: HookSettings,
  existing: string | undefined,
  { viaYarn = false, renew = false } = {},
): string {
  if (existing?.startsWith("\ufeff")) return `\ufeff${withHooks(settings, existing.slice(1), { viaYarn, renew })}`;
  let text = existing?.trim() ? existing : settings.empty;
  for (const { event, hook, matcher } of settings.hooks) {
    const command = hookCommand(hook, viaYarn);
    for (const old of renew ? ownCommands(hook) : [])
      text = text.replaceAll(JSON.stringify(old), () => JSON.stringify(command));
    if (JSON.stringify(groupsOf(settings.path, text, event)).includes(` hook ${hook}`)) continue;
    text = appendJson(text, ["hooks", event], settings.entry(command, matcher));
  }
  return text;
}
