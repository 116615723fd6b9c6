import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Repository } from "../base/git/repository.js";
import { badInput, refusal, type SpecwardenError } from "../base/lib/findings.js";
import { pathFrom } from "../base/lib/paths.js";
import { HOME, INCREMENTS, SITE } from "../base/project/paths.js";
import { isWithin, parentOf } from "../base/snapshot/snapshot.js";
import { assertInside, lstatIfExists, moveAtomically, removeEmptyParents } from "../base/snapshot/write/disk.js";
import type { SiteFiles } from "./page.js";

/** Lists the files of the last build, which are the only ones that the next may replace or remove. */
const MARKER = ".specwarden-site.json";
const NEXT_MARKER = `${MARKER}.tmp`;

/** What a folder can hold and still count as empty, such as a fresh worktree of a Pages branch. */
const IGNORABLE = new Set([".git", ".DS_Store", NEXT_MARKER]);

export interface SiteFolder {
  absolute: string;
  /** Relative to the repository's root if it is inside, and absolute if not. */
  path: string;
}

export interface SiteEdits {
  /** In the order in which to make them: the marker goes between the two, so that it lists all of ours at every moment. */
  remove: string[];
  write: SiteFiles;
}

const USE_ANOTHER_FOLDER = "Name a new or empty folder:  sw site --out DIR";

const folderRefusal = (message: string, path: string, fix = USE_ANOTHER_FOLDER): SpecwardenError =>
  refusal("site-folder", message, { path, fix });

/** The folder that `--out` names, or the default one. Fails at once if no site could go there. */
export function siteFolder(repo: Repository, out: string | undefined): SiteFolder {
  if (out === "") throw badInput("usage", "--out needs the name of a folder.", { fix: USE_ANOTHER_FOLDER });
  const absolute = out === undefined ? join(repo.root, SITE) : resolve(out);
  const within = pathFrom(repo.root, absolute);
  const path = isWithin("..", within) || isAbsolute(within) ? absolute : within || ".";
  if (path === SITE) assertInside(repo.root, [SITE]);
  const taken = [".git", INCREMENTS, `${HOME}/docs`].find((folder) => isWithin(folder, path));
  if (taken) throw folderRefusal(`A site cannot go inside ${taken}/.`, path);
  ownFiles({ absolute, path });
  return { absolute, path };
}

function readMarker({ absolute, path }: SiteFolder): string[] {
  const text = readFileSync(join(absolute, MARKER), "utf8");
  try {
    const { files } = JSON.parse(text) as { files: unknown };
    if (Array.isArray(files) && files.every((file) => typeof file === "string")) return files;
  } catch {
    // Reported below, like a list of the wrong shape.
  }
  const fix = "Delete the folder, once you have saved any files of your own from it, and build again.";
  throw folderRefusal(
    "This list of the site's own files is damaged, so nothing was changed.",
    `${path}/${MARKER}`,
    fix,
  );
}

function ownFiles(folder: SiteFolder): string[] {
  const { absolute, path } = folder;
  if (!lstatIfExists(absolute)) return [];
  if (!statSync(absolute, { throwIfNoEntry: false })?.isDirectory()) throw folderRefusal("This is not a folder.", path);
  if (lstatIfExists(join(absolute, MARKER))?.isFile()) return readMarker(folder);
  if (readdirSync(absolute).every((name) => IGNORABLE.has(name))) return [];
  throw folderRefusal("This folder holds files that sw site did not make, so nothing was written.", path);
}

/** What would make the folder hold `site`. Refuses if a file that is not ours stands in the way. */
export function planSiteEdits(folder: SiteFolder, site: SiteFiles): SiteEdits {
  const at = (path: string): string => join(folder.absolute, path);
  const files: SiteFiles = new Map(folder.path === SITE ? [[".gitignore", () => "*\n"], ...site] : site);
  const own = new Set(ownFiles(folder));
  assertInside(folder.absolute, [MARKER, NEXT_MARKER, ...own, ...files.keys()]);
  const remove = [...own].filter((path) => !files.has(path) && lstatIfExists(at(path))?.isFile());
  // By identity, since a file system that ignores case finds a renamed page under its new name.
  const leaving = new Set(remove.map((path) => lstatIfExists(at(path))?.ino));
  const nameTaken = (path: string): SpecwardenError =>
    folderRefusal(
      "The site needs this name, and sw site did not make what has it.",
      `${folder.path}/${path}`,
      "Move it away.",
    );

  const write: SiteFiles = new Map();
  const marker = `${JSON.stringify({ files: [...files.keys()].sort() }, null, 2)}\n`;
  for (const [path, make] of [[MARKER, () => marker] as const, ...files]) {
    const found = lstatIfExists(at(path));
    if (found && !leaving.has(found.ino)) {
      if (!found.isFile() || !(own.has(path) || path === MARKER)) throw nameTaken(path);
      if (readFileSync(at(path)).equals(Buffer.from(make()))) continue;
    }
    for (let parent = parentOf(path); !found && parent !== ""; parent = parentOf(parent)) {
      const above = lstatIfExists(at(parent));
      if (above && !above.isDirectory() && !leaving.has(above.ino)) throw nameTaken(parent);
    }
    write.set(path, make);
  }
  return { remove, write };
}

/** A build that is cut short leaves a folder that the next one recognises and completes. */
export function applySiteEdits(
  { absolute }: SiteFolder,
  { remove, write }: SiteEdits,
  onProgress?: (done: number, total: number) => void,
): void {
  for (const path of remove) {
    rmSync(join(absolute, path), { force: true });
    removeEmptyParents(absolute, path);
  }
  for (const [done, [path, make]] of [...write].entries()) {
    const file = join(absolute, path === MARKER ? NEXT_MARKER : path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, make());
    if (path === MARKER) moveAtomically(file, join(absolute, MARKER));
    onProgress?.(done + 1, write.size);
  }
}
