import { decode } from "../base/text/text.js";

interface Replacement {
  old: string;
  text: string;
  everywhere: boolean;
}

/** What one of Claude Code's Edit, MultiEdit and Write tools is about to do to a file. */
export interface ToolCall {
  file: string;
  cwd: string | undefined;
  /** The whole new text, or replacements to make in order. */
  change: string | Replacement[];
}

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value);

function toReplacement(edit: unknown): Replacement | undefined {
  const { old_string: old, new_string: text, replace_all: all } = fieldsOf(edit);
  return typeof old === "string" && typeof text === "string" ? { old, text, everywhere: all === true } : undefined;
}

function changeOf(tool: unknown, input: Record<string, unknown>): ToolCall["change"] | undefined {
  if (tool === "Write") return typeof input.content === "string" ? input.content : undefined;
  if (tool !== "Edit" && tool !== "MultiEdit") return undefined;
  const edits = tool === "Edit" ? [input] : input.edits;
  const replacements = Array.isArray(edits) ? edits.map(toReplacement) : undefined;
  return replacements?.every((each) => each !== undefined) ? replacements : undefined;
}

/** Reads a PreToolUse event. Undefined for another tool, and for anything malformed. */
export function readToolCall(json: string): ToolCall | undefined {
  let event: Record<string, unknown>;
  try {
    event = fieldsOf(JSON.parse(json));
  } catch {
    return undefined;
  }
  const input = fieldsOf(event.tool_input);
  const change = changeOf(event.tool_name, input);
  if (typeof input.file_path !== "string" || input.file_path.includes("\0") || change === undefined) return undefined;
  return { file: input.file_path, cwd: typeof event.cwd === "string" ? event.cwd : undefined, change };
}

const withLf = (text: string): string => text.replaceAll("\r\n", "\n");

/** The bytes that the call would leave. Undefined if the text to replace is not there. */
export function applyToolCall({ change }: ToolCall, before: Buffer | undefined): Buffer | undefined {
  if (typeof change === "string") return Buffer.from(change);
  const decoded = decode(before ?? Buffer.alloc(0));
  // An agent writes LF whatever the file has, and the file keeps its own line ends.
  let result = withLf(decoded.text);
  for (const replacement of change) {
    const old = withLf(replacement.old);
    const text = withLf(replacement.text);
    if (old === "" ? result !== "" : !result.includes(old)) return undefined;
    // A function, so that `$&` in the new text stays text.
    result = replacement.everywhere ? result.replaceAll(old, () => text) : result.replace(old, () => text);
  }
  return decoded.encode(decoded.text.includes("\r\n") ? result.replaceAll("\n", "\r\n") : result);
}
