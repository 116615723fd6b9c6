import { refusal } from "../lib/findings.js";
import { isPlaceholder, TOO_LARGE } from "../lib/size-limit.js";
import { overlay } from "./overlay.js";
import { exists, kindOf, parentOf, type Snapshot, walk } from "./snapshot.js";

/** One planned change to the working tree. Edits take effect in order. */
export type Edit =
  | { kind: "create" | "write"; path: string; content: Buffer; executable?: boolean }
  | { kind: "remove"; path: string }
  | { kind: "move"; path: string; to: string };

function toBytes(path: string, content: string | Buffer): Buffer {
  if (typeof content === "string") return Buffer.from(content);
  // A copy of a file that was too large to load would hold only its placeholder.
  if (isPlaceholder(content)) throw refusal("unreadable", TOO_LARGE.message, { path, fix: TOO_LARGE.fix });
  return content;
}

/** A new file. It is refused if something is there already. */
export const create = (path: string, content: string | Buffer, executable?: boolean): Edit => ({
  kind: "create",
  path,
  content: toBytes(path, content),
  executable,
});

/** New content for a file that the caller has read, or that it generates. */
export const write = (path: string, content: string | Buffer, executable?: boolean): Edit => ({
  kind: "write",
  path,
  content: toBytes(path, content),
  executable,
});

export const remove = (path: string): Edit => ({ kind: "remove", path });

/** Moves a file or a whole folder to a place where nothing is. */
export const move = (path: string, to: string): Edit => ({ kind: "move", path, to });

const fileExists = (path: string): Error =>
  refusal("file-exists", "Something is already there, and it would be overwritten.", {
    path,
    fix: "Move it away, then run the command again.",
  });

/** A tree as earlier edits left it, and what has changed since. Making one costs as much as all those edits. */
interface Checkpoint {
  files: Snapshot;
  changed: Set<string>;
  /** The folders that hold something changed. */
  above: Set<string>;
}

function noteChange({ changed, above }: Checkpoint, path: string): void {
  changed.add(path);
  for (let at = parentOf(path); at !== ""; at = parentOf(at)) above.add(at);
}

function isUnchanged({ changed, above }: Checkpoint, path: string): boolean {
  for (let at = path; at !== ""; at = parentOf(at)) if (changed.has(at)) return false;
  return !above.has(path);
}

interface Preview {
  /** The tree that the edits would make. */
  files: Snapshot;
  /** The files that they touch. */
  paths: string[];
  /** For each edit, how to read what is at its path when its turn comes. */
  replaced: (() => Promise<Buffer | undefined>)[];
}

export async function preview(base: Snapshot, edits: Edit[]): Promise<Preview> {
  const replacements = new Map<string, ((limit?: number) => Promise<Buffer | undefined>) | null>();
  const replaced: Preview["replaced"] = [];
  // Independent moves share a checkpoint, which keeps archiving thousands of folders quick.
  let checkpoint: Checkpoint | undefined;
  for (const edit of edits) {
    const earlier = replacements.get(edit.path);
    replaced.push(async () => (earlier === undefined ? base.read(edit.path) : earlier?.()));
    if (edit.kind === "move") {
      if (!checkpoint || !isUnchanged(checkpoint, edit.path) || !isUnchanged(checkpoint, edit.to)) {
        checkpoint = { files: overlay(base, new Map(replacements)), changed: new Set(), above: new Set() };
      }
      const { files } = checkpoint;
      if (await exists(files, edit.to)) throw fileExists(edit.to);
      const moved = (await kindOf(files, edit.path)) === "file" ? [edit.path] : await walk(files, edit.path);
      noteChange(checkpoint, edit.to);
      for (const path of moved) {
        replacements.set(path, null);
        replacements.set(edit.to + path.slice(edit.path.length), (limit) => files.read(path, limit));
      }
    } else if (edit.kind === "remove") {
      replacements.set(edit.path, null);
    } else {
      if (edit.kind === "create") {
        const taken = replacements.has(edit.path) ? replacements.get(edit.path) : await exists(base, edit.path);
        if (taken) throw fileExists(edit.path);
      }
      replacements.set(edit.path, async () => edit.content);
    }
    if (checkpoint) noteChange(checkpoint, edit.path);
  }
  return { files: overlay(base, replacements), paths: [...replacements.keys()], replaced };
}
