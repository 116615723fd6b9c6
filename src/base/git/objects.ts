import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { badInput } from "../lib/findings.js";
import { MOST_BYTES, oversizedPlaceholder } from "../lib/size-limit.js";
import { cannotStart, startGit } from "./run.js";

export interface GitObject {
  id: string;
  content: Buffer;
}

interface Request {
  name: string;
  limit: number;
  resolve: (object: GitObject) => void;
  reject: (cause: unknown) => void;
}

const missing = (detail: string): Error =>
  badInput("history-missing", `git could not read an object: ${detail}`, {
    fix: "Fetch the missing history (git fetch --unshallow; a partial clone must reach its remote), or run git fsck.",
  });

/** A small object is copied, or it would keep alive all that arrived with it. */
const apart = (part: Buffer): Buffer => (8 * part.length < part.buffer.byteLength ? Buffer.from(part) : part);

/** Reads any number of objects through one `git cat-file --batch`, started on first use. */
export class ObjectReader {
  readonly #cwd: string;
  #child: ChildProcessWithoutNullStreams | undefined;
  #unsent: Request[] = [];
  /** In the order in which git will answer. */
  #unanswered: Request[] = [];
  #chunks: Buffer[] = [];
  #received = 0;
  #needed = 1;
  #closed = false;

  constructor(cwd: string) {
    this.#cwd = cwd;
  }

  /**
   * An object that is not there is an error: a guard that took it for an absent file would pass. A blob over `limit`
   * bytes gives a placeholder.
   */
  read(name: string, limit = MOST_BYTES): Promise<GitObject> {
    // Git would answer twice, and every later answer would go to the wrong request.
    if (name.includes("\n")) return Promise.reject(missing(`${JSON.stringify(name)} is no name`));
    return new Promise((resolve, reject) => {
      if (this.#unsent.length === 0) process.nextTick(() => this.#send());
      this.#unsent.push({ name, limit, resolve, reject });
    });
  }

  /** Lets git get ready while the caller is busy with something else. */
  warmUp(): void {
    this.#child ??= this.#start();
  }

  close(): void {
    this.#closed = true;
    this.#child?.stdin.end();
    this.#child = undefined;
  }

  #send(): void {
    const requests = this.#unsent.splice(0);
    if (requests.length === 0) return;
    if (this.#closed) {
      // Work that outlives a failure would start a git that nobody closes, and the command would never end.
      for (const { reject } of requests) reject(new Error("The repository is closed."));
      return;
    }
    this.#child ??= this.#start();
    for (const request of requests) this.#unanswered.push(request);
    this.#child.stdin.write(requests.map(({ name }) => `${name}\n`).join(""));
  }

  #start(): ChildProcessWithoutNullStreams {
    const child = startGit(this.#cwd, ["cat-file", "--batch"]);
    let complaint = "";
    child.stderr.on("data", (chunk: Buffer) => {
      complaint += chunk;
    });
    child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    const fail = (cause: Error): void => {
      if (this.#child !== child) return;
      this.#child = undefined;
      for (const { reject } of this.#unanswered.splice(0)) reject(cause);
    };
    child.on("error", (cause) => fail(cannotStart(cause)));
    child.on("close", () => fail(missing(complaint.trim())));
    return child;
  }

  /** Git cannot be told to skip an answer, so it is stopped, and a new one gets the remaining requests. */
  #skipBlob(id: string): void {
    this.#child?.stdout.removeAllListeners("data");
    this.#child?.kill();
    this.#child = undefined;
    this.#unanswered.shift()?.resolve({ id, content: oversizedPlaceholder(id) });
    this.#unsent = this.#unanswered.splice(0).concat(this.#unsent);
    this.#received = 0;
    this.#chunks = [];
    this.#send();
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#received += chunk.length;
    if (this.#received < this.#needed) return;
    let rest = this.#chunks.length > 1 ? Buffer.concat(this.#chunks) : chunk;
    this.#needed = 1;
    for (let end = rest.indexOf(10); end !== -1; end = rest.indexOf(10)) {
      const header = rest.toString("latin1", 0, end);
      const { 1: id = "", 2: type, 3: size } = /^(\w+) (\w+) (\d+)$/.exec(header) ?? [];
      if (type === "blob" && Number(size) > (this.#unanswered[0]?.limit ?? 0)) {
        this.#skipBlob(id);
        return;
      }
      const length = size === undefined ? end + 1 : end + Number(size) + 2;
      if (rest.length < length) {
        this.#needed = length;
        break;
      }
      const request = this.#unanswered.shift();
      if (size === undefined) request?.reject(missing(header.replace(/ missing$/, " is missing")));
      else request?.resolve({ id, content: apart(rest.subarray(end + 1, length - 1)) });
      rest = rest.subarray(length);
    }
    this.#chunks = rest.length > 0 ? [rest] : [];
    this.#received = rest.length;
  }
}
