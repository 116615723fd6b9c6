import { closeSync, type Dirent, fstatSync, openSync, readdirSync, readFileSync } from "node:fs";
import { cached, compareText } from "../lib/collections.js";
import { badInput, codeOf, messageOf } from "../lib/findings.js";
import { MOST_BYTES, oversizedPlaceholder } from "../lib/size-limit.js";
import { type Entry, nameOf, parentOf, type Snapshot } from "./snapshot.js";

type Listing = Map<string, Entry["kind"]>;

const NOTHING: Listing = new Map();

function listFolder(path: string): Listing {
  const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name));
  return new Map(entries.filter(({ name }) => name !== ".git").map((entry) => [entry.name, kindOfDirent(entry)]));
}

function kindOfDirent(entry: Dirent): Entry["kind"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

function readWithin(path: string, limit: number): Buffer {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    return size > limit ? oversizedPlaceholder(`${size} bytes`) : readFileSync(file);
  } finally {
    closeSync(file);
  }
}

/** Something that vanished since it was listed is absent; any other failure to read is an error. */
function unlessGone<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (codeOf(cause) === "ENOENT" || codeOf(cause) === "ENOTDIR") return undefined;
    throw badInput("unreadable", `This could not be read: ${messageOf(cause)}`, {
      path,
      fix: "Check its permissions.",
    });
  }
}

/**
 * The files on disk. Each folder is listed once, so take a new snapshot after writing.
 * Every path is found through its parent's listing, which is what keeps symbolic links and `..` out.
 */
export function worktreeSnapshot(root: string): Snapshot {
  const folders = new Map<string, Listing>();
  const entries = new Map<string, Entry[]>();
  const kindAt = (path: string): Entry["kind"] | undefined => listingOf(parentOf(path)).get(nameOf(path));

  function listingOf(folder: string): Listing {
    return cached(folders, folder, () => {
      if (folder !== "" && kindAt(folder) !== "folder") return NOTHING;
      return unlessGone(folder, () => listFolder(`${root}/${folder}`)) ?? NOTHING;
    });
  }

  return {
    root,
    list: async (folder) =>
      cached(entries, folder, () => Array.from(listingOf(folder), ([name, kind]) => ({ name, kind }))),
    read: async (path, limit = MOST_BYTES) =>
      kindAt(path) === "file" ? unlessGone(path, () => readWithin(`${root}/${path}`, limit)) : undefined,
  };
}
