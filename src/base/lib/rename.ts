import { renameSync } from "node:fs";
import { codeOf } from "./findings.js";

const WAITS_MS = [10, 20, 50, 100, 200, 400, 800];

/** On Windows a rename fails for as long as an editor, an indexer or a virus scanner has either file open. */
export function renameWithRetry(from: string, to: string): void {
  for (const wait of process.platform === "win32" ? WAITS_MS : []) {
    try {
      renameSync(from, to);
      return;
    } catch (cause) {
      if (!["EPERM", "EBUSY", "EACCES"].includes(codeOf(cause) ?? "")) throw cause;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  renameSync(from, to);
}
