// The one cache that outlives a run. It holds what was worked out from files, for as long as their content is the same.
// With 850 real increments it takes four fifths off `sw sync`, and off a `sw done` that rebuilds the living docs.
import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageText } from "../../package.js";
import { sha256 } from "../lib/digest.js";
import type { Entry as FolderEntry, Snapshot } from "../snapshot/snapshot.js";
import type { Project } from "./project.js";

/** A value, with the files and listings that it was made from, and one digest of them all. A folder's path ends in a slash. */
interface Entry<T> {
  key: string;
  paths: string[];
  digest: string;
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

const digestOfFolder = (entries: readonly FolderEntry[]): string =>
  entries.map(({ name, kind }) => `${name}/${kind}`).join("/");

function noteInputs(files: Snapshot, inputs: Map<string, string>): Snapshot {
  return {
    root: files.root,
    async list(folder) {
      const entries = await files.list(folder);
      inputs.set(`${folder}/`, digestOfFolder(entries));
      return entries;
    },
    async read(path) {
      const bytes = await files.read(path);
      inputs.set(path, digestOfFile(bytes));
      return bytes;
    },
  };
}

const combine = (digests: Iterable<string>): string => sha256([...digests].join("\0"));

async function isCurrent(files: Snapshot, { paths, digest }: Entry<unknown>): Promise<boolean> {
  const digestAt = async (path: string): Promise<string> =>
    path.endsWith("/") ? digestOfFolder(await files.list(path.slice(0, -1))) : digestOfFile(await files.read(path));
  return digest === combine(await Promise.all(paths.map(digestAt)));
}

const PIECE_BYTES = 1024 * 1024;

/** A piece at a time, since the file can be as large as all that is kept of it. */
function* readLines(file: string): Generator<string> {
  const descriptor = openSync(file, "r");
  try {
    let rest = Buffer.alloc(0);
    for (;;) {
      const piece = Buffer.concat([rest], 2 * rest.length + PIECE_BYTES);
      const length = readSync(descriptor, piece, { offset: rest.length, length: piece.length - rest.length });
      if (length === 0) return;
      rest = piece.subarray(0, rest.length + length);
      for (let end = rest.indexOf(10); end !== -1; end = rest.indexOf(10)) {
        yield rest.toString("utf8", 0, end);
        rest = rest.subarray(end + 1);
      }
    }
  } finally {
    closeSync(descriptor);
  }
}

/** The file is a line with the stamp, then a line of JSON for each entry. A missing or damaged one is empty. */
function readEntries<T>(file: string, stamp: string): Map<string, Entry<T>> {
  const entries = new Map<string, Entry<T>>();
  try {
    let isStamped = false;
    for (const line of readLines(file)) {
      if (isStamped) {
        const entry = JSON.parse(line) as Entry<T>;
        if (Array.isArray(entry.paths) && entry.value) entries.set(entry.key, entry);
      } else if (line === stamp) isStamped = true;
      else break;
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
      if (!entry || !(await isCurrent(project.files, entry))) {
        const inputs = new Map<string, string>();
        const value = await make({ ...project, files: noteInputs(project.files, inputs) });
        const made = { key, paths: [...inputs.keys()], digest: combine(inputs.values()), value };
        // Copied as the next run will read it. A part of a text, such as a title, would keep all of it in memory.
        entry = JSON.parse(JSON.stringify(made)) as Entry<T>;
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
