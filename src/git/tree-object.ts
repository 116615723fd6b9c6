import { compareText } from "../collections.js";
import type { GitObject } from "./objects.js";

export interface TreeEntry {
  name: string;
  kind: "file" | "folder" | "other";
  id: string;
}

/** Searching pays for a few names. For more, an index is cheaper. */
const MOST_SEARCHES = 16;

/** One folder of a commit. It may hold thousands of names of which one is wanted, so it is parsed only on demand. */
export class TreeObject {
  readonly #content: Buffer;
  readonly #idBytes: number;
  #byName = new Map<string, TreeEntry | undefined>();
  #indexed = false;
  #entries: TreeEntry[] | undefined;

  constructor({ id, content }: GitObject) {
    this.#content = content;
    this.#idBytes = id.length / 2;
  }

  /** Sorted by name. */
  entries(): TreeEntry[] {
    // A malformed tree can repeat a name, and the last counts.
    this.#entries ??= this.unlike()
      .sort((a, b) => compareText(a.name, b.name))
      .filter(({ name }, at, all) => name !== all[at + 1]?.name);
    return this.#entries;
  }

  find(name: string): TreeEntry | undefined {
    if (this.#indexed || this.#byName.has(name)) return this.#byName.get(name);
    // A name that is not UTF-8 has lost its bytes, and cannot be searched for.
    if (this.#byName.size < MOST_SEARCHES && !name.includes("\uFFFD")) {
      this.#byName.set(name, this.#search(name));
    } else {
      this.#byName = new Map(this.entries().map((entry) => [entry.name, entry]));
      this.#indexed = true;
    }
    return this.#byName.get(name);
  }

  /** The entries whose names contain some digits, sorted by name. */
  holding(digits: string): TreeEntry[] {
    return this.#pick(digits)
      .filter(({ name }) => name.includes(digits))
      .sort((a, b) => compareText(a.name, b.name));
  }

  /** The entries in git's order, without those that both trees begin with. */
  unlike(other?: TreeObject): TreeEntry[] {
    const shared = other ? sharedLength(this.#content, other.#content) : 0;
    const text = this.#content.toString("latin1");
    const found: TreeEntry[] = [];
    for (let at = 0, next = 0; at < text.length; at = next) {
      next = this.#endOf(text, at);
      if (next > shared) found.push(this.#entryAt(text, at, next));
    }
    return found;
  }

  #search(name: string): TreeEntry | undefined {
    return this.#pick(Buffer.from(` ${name}\0`).toString("latin1")).findLast((entry) => entry.name === name);
  }

  /** The entries in which some bytes start. A name or an ID can imitate an entry, so bounds are counted from the top. */
  #pick(bytes: string): TreeEntry[] {
    const text = this.#content.toString("latin1");
    const found: TreeEntry[] = [];
    for (let at = 0, next = 0, hit = text.indexOf(bytes); hit !== -1 && at < text.length; at = next) {
      next = this.#endOf(text, at);
      if (next <= hit) continue;
      found.push(this.#entryAt(text, at, next));
      hit = text.indexOf(bytes, next);
    }
    return found;
  }

  /** An entry is a mode, a space, a name, a NUL and the bytes of an ID. */
  #endOf(text: string, at: number): number {
    const nul = text.indexOf("\0", at);
    return nul === -1 ? text.length : nul + 1 + this.#idBytes;
  }

  #entryAt(text: string, at: number, end: number): TreeEntry {
    const space = text.indexOf(" ", at);
    return {
      name: this.#content.toString("utf8", space + 1, end - this.#idBytes - 1),
      kind: text.startsWith("100", at) ? "file" : text.endsWith("40000", space) ? "folder" : "other",
      id: this.#content.toString("hex", end - this.#idBytes, end),
    };
  }
}

/** How many bytes two buffers begin with alike. */
function sharedLength(one: Buffer, other: Buffer): number {
  let [low, high] = [0, Math.min(one.length, other.length)];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (one.compare(other, low, middle, low, middle) === 0) low = middle;
    else high = middle - 1;
  }
  return low;
}
