// A file of the site can be larger than memory allows, so it is compared and written a part at a time.
import { closeSync, mkdirSync, openSync, readSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Stops at the first part that differs. */
export const holdsParts = (path: string, parts: Iterable<string | Buffer>): boolean =>
  withFile(path, "r", (file) => {
    const next = (length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(file, bytes));
    };
    for (const part of parts) {
      const wanted = Buffer.from(part);
      if (!next(wanted.length).equals(wanted)) return false;
    }
    return next(1).length === 0;
  });

export function writeParts(path: string, parts: Iterable<string | Buffer>): void {
  mkdirSync(dirname(path), { recursive: true });
  withFile(path, "w", (file) => {
    for (const part of parts) writeFileSync(file, part);
  });
}

function withFile<T>(path: string, flags: "r" | "w", use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}
