// The lock keeps other sw commands out, but not an editor, which may save a file between a plan and its write.
import { isDeepStrictEqual } from "node:util";
import { sha256 } from "../../lib/digest.js";
import { error, SpecwardenError } from "../../lib/findings.js";
import { isPlaceholder } from "../../lib/size-limit.js";
import type { Snapshot } from "../snapshot.js";

const MOST_ATTEMPTS = 3;

/** A file no longer holds what the plan read. */
export class FileChanged extends SpecwardenError {
  constructor(path: string) {
    const message = "This file changed while the command worked, so nothing was written.";
    super([error("file-changed", message, { path, fix: "Finish editing it, then run the command again." })], 1);
  }
}

export interface RecordedSnapshot extends Snapshot {
  /** Reads the whole file, and throws `FileChanged` if it differs from when it was first read. */
  reread(path: string): Promise<Buffer | undefined>;
}

export const digestOf = (bytes: Buffer | undefined): string | null => (bytes ? sha256(bytes) : null);

/** A file this small, such as an increment's metadata, takes less to keep than to hash and read again. */
const MOST_KEPT_BYTES = 1000;

interface FirstRead {
  limit: number | undefined;
  /** As Latin-1, which takes any bytes. A small buffer would keep its whole pool in memory. */
  kept?: string;
  digest?: string | null;
}

function noteRead(bytes: Buffer | undefined, limit: number | undefined): FirstRead {
  const isKept = bytes && bytes.length <= MOST_KEPT_BYTES && !isPlaceholder(bytes);
  return isKept ? { limit, kept: bytes.toString("latin1") } : { limit, digest: digestOf(bytes) };
}

/** The same tree, which remembers what each file held when it was first read. */
export function recordReads(files: Snapshot): RecordedSnapshot {
  const firstReads = new Map<string, FirstRead>();
  return {
    ...files,
    async read(path, limit) {
      const kept = firstReads.get(path)?.kept;
      if (kept !== undefined) return Buffer.from(kept, "latin1");
      const bytes = await files.read(path, limit);
      if (!firstReads.has(path)) firstReads.set(path, noteRead(bytes, limit));
      return bytes;
    },
    async reread(path) {
      const first = firstReads.get(path);
      const bytes = await files.read(path, first?.limit);
      if (first && !isDeepStrictEqual(first, noteRead(bytes, first.limit))) throw new FileChanged(path);
      return bytes && isPlaceholder(bytes) ? files.read(path, Infinity) : bytes;
    },
  };
}

/** Plans and writes again if a file changed in between, and gives up if it keeps changing. */
export async function retryIfChanged<T>(planAndWrite: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await planAndWrite();
    } catch (cause) {
      if (!(cause instanceof FileChanged) || attempt === MOST_ATTEMPTS) throw cause;
    }
  }
}
