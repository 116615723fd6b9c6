// A cache is a file of records: a length, a checksum, and some values as V8 writes them. Whatever is wrong with it, from a
// torn write to another build's records, only makes it shorter, and whatever fails in writing it is let go.

import { createHash } from "node:crypto";
import { fstatSync, mkdirSync, readSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { deserialize, serialize } from "node:v8";
import { packageText } from "../package.js";
import { isLink } from "../paths.js";
import { withFile } from "./disk.js";

const [LENGTH_BYTES, HEAD_BYTES] = [4, 36];
/** Each record costs as much to open as a value does to read, and one for all would be held twice in memory. */
const VALUES_PER_RECORD = 50;

/** The checksum starts from the code that made the value, since other code might make another. */
function checksummer(): (payload: Buffer) => Buffer {
  const maker = `${packageText("dist/checksum.txt")} ${process.version}`;
  return (payload) => createHash("sha256").update(maker).update(payload).digest();
}

/** The values in the order in which they were written, and whether more can be added after them. */
export function readCache(path: string): { values: unknown[]; whole: boolean } {
  const values: unknown[] = [];
  let left = -1;
  try {
    const checksumOf = checksummer();
    withFile(path, "r", (file) => {
      const head = Buffer.alloc(HEAD_BYTES);
      for (left = fstatSync(file).size; readSync(file, head) === HEAD_BYTES && head.readUInt32LE() < left; ) {
        const payload = Buffer.allocUnsafe(head.readUInt32LE());
        if (readSync(file, payload) < payload.length || !checksumOf(payload).equals(head.subarray(LENGTH_BYTES))) break;
        values.push(...deserialize(payload));
        left -= HEAD_BYTES + payload.length;
      }
    });
  } catch {
    // It is missing, or cannot be read.
  }
  return { values, whole: left === 0 };
}

export function writeCache(path: string, values: unknown[], how: "add" | "replace"): void {
  try {
    if (isLink(dirname(path)) || isLink(path)) return;
    const checksumOf = checksummer();
    mkdirSync(dirname(path), { recursive: true });
    if (how === "replace") rmSync(path, { force: true });
    withFile(path, how === "add" ? "a" : "ax", (file) => {
      for (let at = 0; at < values.length; at += VALUES_PER_RECORD) {
        const [payload, length] = [serialize(values.slice(at, at + VALUES_PER_RECORD)), Buffer.alloc(LENGTH_BYTES)];
        length.writeUInt32LE(payload.length);
        writeFileSync(file, Buffer.concat([length, checksumOf(payload), payload]));
      }
    });
  } catch {
    // The next command is only slower.
  }
}
