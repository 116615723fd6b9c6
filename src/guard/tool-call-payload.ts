import { isRecord } from "../base/lib/collections.js";
import { decode } from "../base/text/text.js";

/** What a coding agent's tool is about to do to one file. */
export interface ToolCall {
  file: string;
  cwd: string | undefined;
  /** Gives the new text from the old, both with LF. Undefined if the text to replace is not there. */
  change: (text: string) => string | undefined;
}

type Fields = Record<string, unknown>;
type FileChange = Omit<ToolCall, "cwd">;

/** The tools of Claude Code, Gemini CLI, Copilot, Codex and Cursor that change a file. */
const WRITING_TOOL =
  /^(?:(?:multi_?)?(?:edit|replace\w*)|write(?:_file)?|create(?:_file)?|str_?replace\w*|apply_?patch|delete)$/i;

const withLf = (text: string): string => text.replaceAll("\r\n", "\n");

/** The first of these fields that holds text. Each agent has its own names. */
const textIn = (fields: Fields, ...names: string[]): string | undefined =>
  names.map((name) => fields[name]).find((value) => typeof value === "string");

function parseIfJson(value: unknown): unknown {
  try {
    return typeof value === "string" ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

function replaceIn(text: string, edit: Fields): string | undefined {
  const old = textIn(edit, "old_string", "old_str", "oldString");
  const replacement = textIn(edit, "new_string", "new_str", "newString");
  if (old === undefined || replacement === undefined) return undefined;
  if (old === "" ? text !== "" : !text.includes(withLf(old))) return undefined;
  const everywhere =
    edit.replace_all === true || edit.allow_multiple === true || Number(edit.expected_replacements) > 1;
  // A function, so that `$&` in the new text stays text.
  const put = (): string => withLf(replacement);
  return everywhere ? text.replaceAll(withLf(old), put) : text.replace(withLf(old), put);
}

const pathIn = (fields: Fields): string | undefined => textIn(fields, "file_path", "filePath", "path");

function readEdits(tool: string, input: Fields): FileChange[] {
  const content = /delete/i.test(tool) ? "" : textIn(input, "content", "contents", "file_text");
  const file = pathIn(input);
  if (file && content !== undefined) return [{ file, change: () => withLf(content) }];
  const edits = [input.edits ?? input.replacements ?? input].flat().filter(isRecord);
  const files = new Set(edits.flatMap((edit) => pathIn(edit) ?? file ?? []));
  return [...files].map((each) => ({
    file: each,
    change: (before) =>
      edits
        .filter((edit) => (pathIn(edit) ?? file) === each)
        .reduce<string | undefined>((text, edit) => (text === undefined ? text : replaceIn(text, edit)), before),
  }));
}

/** Where a run of lines starts, at or after `from`. As for apply_patch itself, space around a line does not count. */
function findLines(lines: string[], wanted: string[], from: number): number {
  return lines.findIndex((_, at) => at >= from && wanted.every((line, n) => lines[at + n]?.trim() === line.trim()));
}

/** Applies the hunks of one `*** Update File:` section. */
function applyHunks(text: string, section: string): string | undefined {
  const lines = text.replace(/\n$/, "").split("\n");
  let from = 0;
  for (const hunk of section.split(/^(?=@@)/m)) {
    const anchor = /^@@ (.+)/.exec(hunk)?.[1];
    if (anchor) from = Math.max(from, findLines(lines, [anchor], from));
    const rows = hunk
      .split("\n")
      .slice(0, -1)
      .filter((row) => !/^(?:@@|\*\*\* )/.test(row));
    const old = rows.filter((row) => !row.startsWith("+")).map((row) => row.slice(1));
    const fresh = rows.filter((row) => !row.startsWith("-")).map((row) => row.slice(1));
    if (rows.length === 0) continue;
    const at = old.length === 0 ? lines.length : findLines(lines, old, from);
    if (at < 0) return undefined;
    lines.splice(at, old.length, ...fresh);
    from = at + fresh.length;
  }
  return `${lines.join("\n")}\n`;
}

/** Reads the format of `apply_patch`. A file that it moves is judged by its new text in its old place. */
function readPatch(patch: string): FileChange[] {
  const [body = ""] = withLf(patch).split(/^\*\*\* End Patch/m);
  return body.split(/^(?=\*\*\* \w+ File: )/m).flatMap((part): FileChange[] => {
    const [head, verb, file] = /^\*\*\* (\w+) File: (.+)\n/.exec(part) ?? [];
    if (!head || !file) return [];
    const section = part.slice(head.length);
    if (verb === "Update") return [{ file: file.trim(), change: (text) => applyHunks(text, section) }];
    return [{ file: file.trim(), change: () => section.replace(/^\+/gm, "") }];
  });
}

/** Reads the event that an agent sends before it runs a tool. Nothing for another tool, or for anything malformed. */
export function readToolCalls(json: string): ToolCall[] {
  // Under Windows, Cursor puts a byte order mark first.
  const event = parseIfJson(json.trim());
  if (!isRecord(event)) return [];
  const tool = textIn(event, "tool_name", "toolName") ?? "";
  if (!WRITING_TOOL.test(tool)) return [];
  const input = parseIfJson(event.tool_input ?? event.toolArgs);
  const fields = isRecord(input) ? input : { input };
  const patch = textIn(fields, "input", "patch", "command");
  const changes = patch?.includes("*** Begin Patch") ? readPatch(patch) : readEdits(tool, fields);
  const cwd = textIn(event, "cwd") || undefined;
  return changes.filter(({ file }) => !file.includes("\0")).map((change) => ({ ...change, cwd }));
}

/** The bytes that the call would leave. Undefined if the text to replace is not there. */
export function applyToolCall({ change }: ToolCall, before: Buffer | undefined): Buffer | undefined {
  const decoded = decode(before ?? Buffer.alloc(0));
  const result = change(withLf(decoded.text));
  if (result === undefined) return undefined;
  // An agent writes LF whatever the file has, and the file keeps its own line ends.
  return decoded.encode(decoded.text.includes("\r\n") ? result.replaceAll("\n", "\r\n") : result);
}
