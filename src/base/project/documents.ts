import { type Finding, refusal, warning } from "../lib/findings.js";
import { isOversized, TOO_LARGE } from "../lib/size-limit.js";
import { type Edit, write } from "../snapshot/edits.js";
import { kindOf, type Snapshot } from "../snapshot/snapshot.js";
import { decodeJson } from "../text/json.js";
import type { ParseProblem } from "../text/markdown/outline.js";
import { type Decoded, decode, lineAt } from "../text/text.js";

/** A text file of the project. */
export interface Document extends Decoded {
  path: string;
  bytes: Buffer;
  /** Over the size limit: `bytes` is a placeholder, `text` is empty, and it cannot be edited. */
  oversized: boolean;
  problems: Finding[];
}

export const unreadable = (path: string, { message, ...details }: ParseProblem): Finding =>
  warning("unreadable", message, { path, ...details });

export function toDocument(path: string, bytes: Buffer): Document {
  const oversized = isOversized(bytes);
  const decoded = (path.endsWith(".json") ? decodeJson : decode)(oversized ? Buffer.alloc(0) : bytes);
  const problems: ParseProblem[] = oversized ? [TOO_LARGE] : [];
  if (decoded.guessedAt !== undefined) {
    const line = lineAt(decoded.text, decoded.guessedAt);
    problems.push({
      line,
      message: "This is not UTF-8, so it was read as Windows-1252.",
      fix: "Save the file as UTF-8.",
    });
  }
  return { ...decoded, path, bytes, oversized, problems: problems.map((problem) => unreadable(path, problem)) };
}

export async function readDocument(files: Snapshot, path: string): Promise<Document | undefined> {
  const bytes = await files.read(path);
  return bytes && toDocument(path, bytes);
}

/** A warning if a link or a folder stands where a file was looked for in vain. */
export async function findNonFile(files: Snapshot, path: string): Promise<Finding[]> {
  const kind = await kindOf(files, path);
  if (kind === undefined || kind === "file") return [];
  const message = `This is ${kind === "folder" ? "a folder" : "a symbolic link"}, so it is not read.`;
  return [unreadable(path, { message, fix: "Put the file itself here." })];
}

/** The edit that gives a document new text in its own encoding. */
export function rewrite(document: Document, text: string): Edit {
  if (document.oversized) throw refusal("unreadable", TOO_LARGE.message, { path: document.path, fix: TOO_LARGE.fix });
  return write(document.path, document.encode(text));
}
