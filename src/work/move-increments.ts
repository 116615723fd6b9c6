import { collect, unique } from "../base/lib/collections.js";
import { type Finding, warning } from "../base/lib/findings.js";
import { INCREMENTS } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { move } from "../base/snapshot/edits.js";
import { nameOf, parentOf, walk } from "../base/snapshot/snapshot.js";
import { decodeSegment } from "../base/text/markdown/link-targets.js";
import type { IncrementFolder } from "../documents/increments/folders.js";
import type { GitContext } from "./git-context.js";
import { mendLinks } from "./mend-links.js";
import { andThen } from "./steps.js";

/** A name where a link's target or one of its folders can start. */
const NAME = /(?<=[/(<"']|\]:\s{0,20})[^\s/\\()<>#?"'&]+/g;

const namesIn = (text: string): string[] => (text.match(NAME) ?? []).map(decodeSegment);

/** The part of a name that reads the same however a link escapes the rest. */
const stemOf = (name: string): string => /^[^\s\\()<>#?"'&_]*/.exec(name)?.[0] ?? "";

export interface Moved {
  /** Where the increments are now. */
  folders: string[];
  /** The files whose links were mended. */
  relinked: string[];
}

/** Moves increments into the archive or back to the top level, and updates the links into and out of them. */
export async function moveIncrements(
  project: Project,
  around: GitContext,
  folders: IncrementFolder[],
  shelf: "" | "_archive",
): Promise<Plan<Moved>> {
  const destinations = new Map(
    folders.map(({ path, id }) => [path, [INCREMENTS, shelf, id].filter(Boolean).join("/")]),
  );
  return moveFolders(project, around, destinations);
}

/** Moves each folder to its destination, and updates the links into and out of it. */
export async function moveFolders(
  project: Project,
  around: GitContext,
  destinations: Map<string, string>,
): Promise<Plan<Moved>> {
  const folders = [...destinations.keys()];
  const moved = (path: string): string => {
    let folder = path;
    while (folder !== "" && !destinations.has(folder)) folder = parentOf(folder);
    const destination = destinations.get(folder);
    return destination ? destination + path.slice(folder.length) : path;
  };
  const stems = new Set(folders.map((path) => stemOf(nameOf(path))));
  const mayBreak = (path: string, text: string): boolean =>
    (moved(path) !== path && text.includes("..")) || namesIn(text).some((name) => stems.has(stemOf(name)));

  const inside = (await collect(folders, (path) => walk(project.files, path))).flat();
  const paths = unique([
    ...inside.filter((path) => /\.(?:md|markdown)$/i.test(path)),
    ...(await around.markdownFiles()),
  ]);
  const moves = [...destinations].map(([path, destination]) => move(path, destination));
  const { mends, sealed } = await mendLinks(project, paths, moves, moved, mayBreak);
  return {
    edits: moves.concat(mends),
    result: { folders: [...destinations.values()], relinked: mends.map(({ path }) => path) },
    findings: sealed.map(({ path }) => sealedLink(path)),
  };
}

const sealedLink = (path: string): Finding =>
  warning("dangling-reference", "This record is sealed, so its link to a folder that moves stays as it was.", {
    path,
    fix: "Nothing to do: the increment keeps its number and name, and  sw status --all  finds it.",
  });

/** Anything in `_backlog/` counts as backlog, so a plan that gives it another status has to take it out. */
export async function outOfBacklogFolder(
  project: Project,
  around: GitContext,
  plan: Plan<string>,
  folder: IncrementFolder,
): Promise<Plan<string>> {
  if (folder.shelf !== "_backlog") return plan;
  const moved = await andThen(project, plan, (after) => moveIncrements(after, around, [folder], ""));
  return { ...moved, result: moved.result.folders[0] ?? plan.result };
}
