import { type Dirent, readdirSync, readFileSync } from "node:fs";
import { cached, compareText } from "../collections.js";
import { badInput, codeOf, messageOf } from "../findings.js";
import { type Entry, nameOf, parentOf, type Snapshot } from "./snapshot.js";
import { whileUnchanged } from "./unchanged.js";

const listFolder = whileUnchanged((path) => readdirSync(path, { withFileTypes: true }));
const readFile = whileUnchanged<Buffer>(
  (path) => readFileSync(path),
  (a, b) => a.equals(b),
);

const kindOfDirent = (entry: Dirent): Entry["kind"] =>
  entry.isFile() ? "file" : entry.isDirectory() ? "folder" : "other";

/** Something that vanished since it was listed is absent; anything else that cannot be read must not pass for absent. */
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
  const folders = new Map<string, Map<string, Entry>>();
  const kindAt = (path: string): Entry["kind"] | undefined => entriesOf(parentOf(path)).get(nameOf(path))?.kind;

  function entriesOf(folder: string): Map<string, Entry> {
    return cached(folders, folder, () => {
      if (folder !== "" && kindAt(folder) !== "folder") return new Map();
      const found = unlessGone(folder, () => listFolder(`${root}/${folder}`)) ?? [];
      const entries = found.filter(({ name }) => name !== ".git").sort((a, b) => compareText(a.name, b.name));
      return new Map(entries.map((entry) => [entry.name, { name: entry.name, kind: kindOfDirent(entry) }]));
    });
  }

  return {
    root,
    list: async (folder) => [...entriesOf(folder).values()],
    read: async (path) => (kindAt(path) === "file" ? unlessGone(path, () => readFile(`${root}/${path}`)) : undefined),
  };
}
