// The one cache that outlives a run. It holds what was worked out from files, for as long as their content is the same.
// With 850 real increments it takes four fifths off `sw sync`, and off a `sw done` that rebuilds the living docs.
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageText } from "../../package.js";
import { sha256 } from "../lib/digest.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import type { Project } from "./project.js";

/** A value, with the digest of each file and listing that it was made from. A folder's path ends in a slash. */
interface Entry<T> {
  key: string;
  inputs: Record<string, string>;
  value: T;
}

export interface Cache<T> {
  /** `make` returns plain JSON, which may depend only on the key, the configuration and what it reads. */
  get(key: string, make: (reader: Project) => Promise<T>): Promise<T>;
  /** Stores the entries that were asked for, and drops the rest. */
  save(): void;
}

/** Writing the file takes as long as making this share of it again. */
const FEWEST_MISSES = 0.02;

const digestOfFile = (bytes: Buffer | undefined): string => (bytes ? sha256(bytes) : "");

const digestOfFolder = (entries: Awaited<ReturnType<Snapshot["list"]>>): string =>
  entries.map(({ name, kind }) => `${name}/${kind}`).join("/");

function noteInputs(files: Snapshot, inputs: Entry<unknown>["inputs"]): Snapshot {
  return {
    root: files.root,
    async list(folder) {
      const entries = await files.list(folder);
      inputs[`${folder}/`] = digestOfFolder(entries);
      return entries;
    },
    async read(path) {
      const bytes = await files.read(path);
      inputs[path] = digestOfFile(bytes);
      return bytes;
    },
  };
}

async function areUnchanged(files: Snapshot, inputs: Entry<unknown>["inputs"]): Promise<boolean> {
  for (const [path, digest] of Object.entries(inputs)) {
    const isFolder = path.endsWith("/");
    const now = isFolder ? digestOfFolder(await files.list(path.slice(0, -1))) : digestOfFile(await files.read(path));
    if (now !== digest) return false;
  }
  return true;
}

/** The file is a line with the stamp, then a line of JSON for each entry. A missing or damaged one is empty. */
function readEntries<T>(file: string, stamp: string): Map<string, Entry<T>> {
  const entries = new Map<string, Entry<T>>();
  try {
    const bytes = readFileSync(file);
    if (bytes.toString("latin1", 0, stamp.length + 1) !== `${stamp}\n`) return entries;
    for (let start = stamp.length + 1, end = bytes.indexOf("\n", start); end !== -1; end = bytes.indexOf("\n", start)) {
      const { key, inputs, value } = JSON.parse(bytes.toString("utf8", start, end)) as Entry<T>;
      if (inputs && value) entries.set(key, { key, inputs, value });
      start = end + 1;
    }
  } catch {
    entries.clear();
  }
  return entries;
}

function writeEntries<T>(file: string, stamp: string, entries: Entry<T>[]): void {
  const draft = `${file}.${process.pid}`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    const descriptor = openSync(draft, "wx");
    try {
      writeFileSync(descriptor, `${stamp}\n`);
      for (const entry of entries) writeFileSync(descriptor, `${JSON.stringify(entry)}\n`);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, file);
  } catch {
    // A read-only or full disk only makes the next run slower.
    if (existsSync(draft)) rmSync(draft);
  }
}

export function openCache<T>(project: Project, folder: string, name: string): Cache<T> {
  const file = join(folder, `${name}.jsonl`);
  // The command's entry names each part of the build by its hash, so it tells builds with one version number apart.
  const stamp = sha256(JSON.stringify([packageText("dist/sw.js"), process.version, project.config]));
  const stored = readEntries<T>(file, stamp);
  const used: Entry<T>[] = [];
  let misses = 0;
  return {
    async get(key, make) {
      let entry = stored.get(key);
      if (!entry || !(await areUnchanged(project.files, entry.inputs))) {
        const inputs = {};
        entry = { key, inputs, value: await make({ ...project, files: noteInputs(project.files, inputs) }) };
        misses++;
      }
      used.push(entry);
      return entry.value;
    },
    save() {
      if (misses > used.length * FEWEST_MISSES) writeEntries(file, stamp, used);
    },
  };
}
