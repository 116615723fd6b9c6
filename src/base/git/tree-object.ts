import { cached, compareText, findByName } from "../lib/collections.js";
import type { GitObject } from "./objects.js";

export interface TreeEntry {
  name: string;
  kind: "file" | "folder" | "other";
  id: string;
}

/** Searching pays for a few names. For more, a listing is cheaper. */
const MOST_SEARCHES = 16;

/** Takes text that starts with a mode. */
export function kindOfMode(mode: string): TreeEntry["kind"] {
  if (mode.startsWith("100")) return "file";
  return /^0?40/.test(mode) ? "folder" : "other";
}

/** One folder of a commit. It may hold thousands of names of which one is wanted, so it is parsed only on demand. */
export class TreeObject {
  readonly #content: Buffer;
  readonly #idBytes: number;
  readonly #searched = new Map<string, TreeEntry | undefined>();
  /** Where each entry starts, and last where the tree ends. */
  #bounds: number[] | undefined;
  /** In git's order, as the bounds are. */
  #rows: TreeEntry[] = [];
  #entries: TreeEntry[] | undefined;

  constructor({ id, content }: GitObject) {
    this.#content = content;
    this.#idBytes = id.length / 2;
  }

  /** Sorted by name. What it shares with `similar`, which was listed before, is not parsed again. */
  entries(similar?: TreeObject): TreeEntry[] {
    if (!this.#entries) {
      this.unlike(similar);
      this.#entries = sortByName(this.#rows);
    }
    return this.#entries;
  }

  find(name: string): TreeEntry | undefined {
    // A name that is not UTF-8 has lost its bytes, and cannot be searched for.
    const isSearched = !this.#entries && this.#searched.size < MOST_SEARCHES && !name.includes("\uFFFD");
    return isSearched ? cached(this.#searched, name, () => this.#search(name)) : findByName(this.entries(), name);
  }

  /** The entries in git's order. Runs of entries that `other`, which was asked this before, has too are not parsed. */
  unlike(other?: TreeObject): TreeEntry[] {
    const mine = this.#content;
    const content = other ? other.#content : mine;
    const starts = (other ? other.#bounds : undefined) ?? [0];
    const theirRows = other ? other.#rows : [];
    const found: TreeEntry[] = [];
    const rows: TreeEntry[] = [];
    const bounds = [0];
    let index = 0;
    for (let at = 0; at < mine.length; at = bounds.at(-1) ?? 0) {
      const there = starts[index] ?? 0;
      const orderOf = (count: number): number => {
        const end = starts[index + count];
        return end === undefined ? -1 : mine.compare(content, there, end, at, Math.min(mine.length, at + end - there));
      };
      const order = orderOf(1);
      // Both trees are in order, so the one that is behind catches up.
      if (order > 0) index++;
      else if (order < 0) {
        const end = this.#endOf(at);
        const entry = this.#entryAt(at, end);
        bounds.push(end);
        rows.push(entry);
        found.push(entry);
      } else {
        for (const last = index + mostWith((count) => orderOf(count) === 0); index < last; index++) {
          bounds.push(at - there + (starts[index + 1] ?? 0));
          rows.push(theirRows[index] as TreeEntry);
        }
      }
    }
    this.#bounds = bounds;
    this.#rows = rows;
    return found;
  }

  /** A name or an ID can imitate an entry, so bounds are counted from the top. */
  #search(name: string): TreeEntry | undefined {
    const text = ` ${name}\0`;
    const found: TreeEntry[] = [];
    let hit = this.#content.indexOf(text);
    for (let at = 0, end = 0; hit !== -1 && at < this.#content.length; at = end) {
      end = this.#endOf(at);
      if (end <= hit) continue;
      found.push(this.#entryAt(at, end));
      hit = this.#content.indexOf(text, end);
    }
    return found.findLast((entry) => entry.name === name);
  }

  /** An entry is a mode, a space, a name, a NUL and the bytes of an ID. */
  #endOf(at: number): number {
    const content = this.#content;
    let nul = at;
    while (nul < content.length && content[nul] !== 0) nul++;
    return Math.min(content.length, nul + 1 + this.#idBytes);
  }

  #entryAt(at: number, end: number): TreeEntry {
    const head = this.#content.toString("utf8", at, end - this.#idBytes - 1);
    return {
      name: head.slice(head.indexOf(" ") + 1),
      kind: kindOfMode(head),
      id: this.#content.toString("hex", end - this.#idBytes, end),
    };
  }
}

/** Git's order differs only where a folder's name starts another. A malformed tree can repeat a name, and the last counts. */
function sortByName(rows: TreeEntry[]): TreeEntry[] {
  if (rows.every(({ name }, at) => at === 0 || (rows[at - 1] as TreeEntry).name < name)) return rows;
  const sorted = rows.toSorted((a, b) => compareText(a.name, b.name));
  return sorted.filter(({ name }, at) => name !== sorted[at + 1]?.name);
}

/** The greatest count for which something holds that holds for 1, and for every count below one for which it does. */
function mostWith(holds: (count: number) => boolean): number {
  let most = 1;
  let step = 1;
  for (; holds(most + step); step *= 2) most += step;
  for (step >>= 1; step > 0; step >>= 1) if (holds(most + step)) most += step;
  return most;
}
