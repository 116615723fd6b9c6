import { compareText, unique } from "../base/lib/collections.js";
import { error, type Finding, SpecwardenError, warning } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { remove, write } from "../base/snapshot/edits.js";
import { childOf, kindOf, nameOf, parentOf, type Snapshot } from "../base/snapshot/snapshot.js";
import { decode } from "../base/text/text.js";
import { allDecisions } from "../documents/decisions/decisions.js";
import { ATTRIBUTES, isGenerated, livingFiles } from "./files.js";
import { summarizeIncrements } from "./increment-summaries.js";
import { livingPages } from "./pages.js";

/** A generated file that is not as it should be. Without `was` it is missing; without `now` it is left over. */
export interface StaleFile {
  path: string;
  was?(): Promise<string | undefined>;
  now?(): string;
}

/** Rebuilds the living docs, touching only the files that differ. */
export async function planSync(project: Project): Promise<Plan<{ changed: string[] }>> {
  const { stale, findings } = await staleFiles(project);
  // Removals go first: on a case-insensitive file system, a renamed page can be the same file.
  const edits = [
    ...stale.flatMap(({ path, now }) => (now ? [] : remove(path))),
    ...stale.flatMap(({ path, now }) => (now ? write(path, now()) : [])),
  ];
  return { edits, result: { changed: stale.map(({ path }) => path) }, findings };
}

/** `sw sync` itself also says what the pages may lack, which would be noise after `sw done`. */
export async function planSyncWithWarnings(project: Project): Promise<Plan<{ changed: string[] }>> {
  const plan = await planSync(project);
  return { ...plan, findings: [...(plan.findings ?? []), ...(await unreadSources(project))] };
}

/** What could not be read, and so may be missing from the pages. Archived increments are left out. */
async function unreadSources(project: Project): Promise<Finding[]> {
  const [increments, decisions] = await Promise.all([summarizeIncrements(project), allDecisions(project)]);
  const current = increments.filter(({ shelf }) => shelf !== "_archive");
  const problems = [...current, ...decisions].flatMap((source) => source.problems);
  return project.config.rules.unreadable === "off" ? [] : problems.map((each) => ({ ...each, severity: "warning" }));
}

/** Compares the living folder with what it should hold. Throws if a user's file is in the way. */
export async function staleFiles(project: Project): Promise<{ stale: StaleFile[]; findings: Finding[] }> {
  const { folder } = project.config.living;
  const wanted = await wantedFiles(project);
  const upToDate: string[] = [];
  const ours = new Map<string, FolderEntry>();
  const foreign: FolderEntry[] = [];
  for (const found of await listEntries(project.files, folder)) {
    const { path } = found;
    const file = wanted.get(path);
    const text = await readPageText(project.files, found);
    if (file && text === file()) {
      wanted.delete(path);
      upToDate.push(path);
    } else if (text !== undefined && (isGenerated(text) || (text === "" && file))) ours.set(path, found);
    else foreign.push({ ...found, text });
  }

  const findings: Finding[] = [];
  const attributes = foreign.find(({ path }) => path === childOf(folder, ATTRIBUTES));
  if (attributes) wanted.delete(attributes.path);
  if (attributes && !attributes.text?.includes("merge=")) findings.push(mayConflict(attributes.path));

  const blocked = await findObstacles(project.files, folder, foreign, [...upToDate, ...wanted.keys()]);
  if (blocked.length > 0) throw new SpecwardenError(blocked.map(fileExists), 1);

  const stale = unique([...wanted.keys(), ...ours.keys()]).map((path): StaleFile => {
    const found = ours.get(path);
    return { path, was: found && (() => readPageText(project.files, found)), now: wanted.get(path) };
  });
  return { stale: stale.sort((a, b) => compareText(a.path, b.path)), findings };
}

async function wantedFiles(project: Project): Promise<Map<string, () => string>> {
  const generated = livingFiles(await livingPages(project));
  return new Map([...generated].map(([path, file]) => [childOf(project.config.living.folder, path), file]));
}

interface FolderEntry {
  path: string;
  isFolder: boolean;
  /** Only for a file that could be ours. With LF line ends, whatever the checkout made of them. */
  text?: string;
}

async function listEntries(files: Snapshot, folder: string): Promise<FolderEntry[]> {
  const found: FolderEntry[][] = [];
  for (const { name, kind } of await files.list(folder)) {
    const path = childOf(folder, name);
    found.push([{ path, isFolder: kind === "folder" }], kind === "folder" ? await listEntries(files, path) : []);
  }
  return found.flat();
}

/** Reads only a file whose name is of a kind that sync writes. */
async function readPageText(files: Snapshot, { path, isFolder }: FolderEntry): Promise<string | undefined> {
  if (isFolder || !(path.endsWith(".md") || nameOf(path) === ATTRIBUTES)) return undefined;
  // A generated page has no size limit.
  const bytes = await files.read(path, Infinity);
  return bytes && decode(bytes).text.replaceAll("\r\n", "\n");
}

/** The paths that block a page: one with its name, ignoring case, or a file or link where its folder must be. */
async function findObstacles(
  files: Snapshot,
  folder: string,
  foreign: FolderEntry[],
  paths: string[],
): Promise<string[]> {
  for (let above = folder; above !== ""; above = parentOf(above)) {
    if (((await kindOf(files, above)) ?? "folder") !== "folder") return [above];
  }
  const pages = new Set(paths.map((path) => path.toLowerCase()));
  const folders = new Set<string>();
  for (const page of pages) for (let above = parentOf(page); above !== ""; above = parentOf(above)) folders.add(above);
  return foreign
    .filter(({ path, isFolder }) => pages.has(path.toLowerCase()) || (!isFolder && folders.has(path.toLowerCase())))
    .map(({ path }) => path);
}

const fileExists = (path: string): Finding =>
  error("file-exists", "The living docs need this path, and what is there was not made by sw sync.", {
    path,
    fix: "Move it away, or set living.folder in the configuration to another folder.",
  });

const mayConflict = (path: string): Finding =>
  warning("living-may-conflict", "This file is yours, so it is kept. Without ours, generated pages can conflict.", {
    path,
    fix: "Give the generated pages the attribute merge=union in it, or remove it and run sw sync.",
  });
