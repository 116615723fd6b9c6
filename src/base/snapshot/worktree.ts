import { closeSync, constants, type Dirent, fstatSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { cached, compareText, findByName } from "../lib/collections.js";
import { badInput, codeOf, messageOf } from "../lib/findings.js";
import { MOST_BYTES, oversizedPlaceholder } from "../lib/size-limit.js";
import { type Entry, nameOf, parentOf, type Snapshot } from "./snapshot.js";

function listFolder(path: string): Entry[] {
  const entries: Entry[] = [];
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (entry.name !== ".git") entries.push({ name: entry.name, kind: kindOfDirent(entry) });
  }
  return entries.sort((a, b) => compareText(a.name, b.name));
}

function kindOfDirent(entry: Dirent): Entry["kind"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

/** A link is not followed, and a named pipe is not waited for. Windows has neither flag. */
const READ_FILE_ONLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

function readWithin(path: string, limit: number): Buffer | undefined {
  const file = openSync(path, READ_FILE_ONLY);
  try {
    const stats = fstatSync(file);
    if (!stats.isFile()) return undefined;
    const { size } = stats;
    if (size > limit) return oversizedPlaceholder(`${size} bytes`);
    // Asking for a byte more shows in one call that the file has not grown since.
    const bytes = Buffer.allocUnsafe(size + 1);
    const length = readSync(file, bytes, 0, size + 1, 0);
    return length === size ? bytes.subarray(0, size) : readFileSync(file);
  } finally {
    closeSync(file);
  }
}

/** Nothing is there, or a link or a socket is. */
const NO_FILE: unknown[] = ["ENOENT", "ENOTDIR", "ELOOP", "ENXIO", "ENAMETOOLONG"];

/** Any other failure to read is an error. */
function unlessGone<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (NO_FILE.includes(codeOf(cause))) return undefined;
    throw badInput("unreadable", `This could not be read: ${messageOf(cause)}`, {
      path,
      fix: "Check its permissions.",
    });
  }
}

/**
 * The files on disk. Each folder is listed once, so take a new snapshot after writing.
 * Every folder is found through its parent's listing, which is what keeps symbolic links and `..` out.
 */
export function worktreeSnapshot(root: string): Snapshot {
  const listings = new Map<string, Entry[]>();
  const kindAt = (path: string): Entry["kind"] | undefined => findByName(listingOf(parentOf(path)), nameOf(path))?.kind;

  function listingOf(folder: string): Entry[] {
    return cached(listings, folder, () => {
      if (folder !== "" && kindAt(folder) !== "folder") return [];
      return unlessGone(folder, () => listFolder(`${root}/${folder}`)) ?? [];
    });
  }

  /** The status of each increment is read, and listing its folder first would take as long again. */
  function mayBeFile(path: string): boolean {
    const folder = parentOf(path);
    const needsListing = listings.has(folder) || process.platform === "win32" || !/^\w[\w.-]*$/.test(nameOf(path));
    return needsListing || folder === "" ? kindAt(path) === "file" : kindAt(folder) === "folder";
  }

  return {
    root,
    list: async (folder) => listingOf(folder),
    read: async (path, limit = MOST_BYTES) =>
      mayBeFile(path) ? unlessGone(path, () => readWithin(`${root}/${path}`, limit)) : undefined,
  };
}
