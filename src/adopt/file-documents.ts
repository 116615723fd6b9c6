import { posix } from "node:path";
import { unique } from "../base/lib/collections.js";
import { type Finding, warning } from "../base/lib/findings.js";
import { HOME, INTERNAL_DOCS } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { move } from "../base/snapshot/edits.js";
import { isWithin, nameOf, parentOf } from "../base/snapshot/snapshot.js";
import { detectLayouts } from "../documents/increments/layouts/detect.js";
import { homesOf } from "../documents/increments/layouts/folders.js";
import { mendLinks } from "../work/mend-links.js";
import { whyItStays } from "./in-place.js";
import type { Survey } from "./survey.js";

const CLASS_FOLDERS: Partial<Record<Survey["documents"][number]["class"], string>> = {
  "product-requirements": "strategy",
  "feature-request": "strategy",
  design: "architecture",
  api: "architecture",
  proposal: "delivery",
  runbook: "operations",
  governance: "governance",
};

export interface Filed {
  moved: { path: string; to: string }[];
  /** Classified documents that stay where they are. */
  kept: { path: string; reason: string }[];
  /** The files whose links were mended. */
  relinked: string[];
}

/** Moves classified documents to the folder for their class, and mends the links in `markdown` to and from them. */
export async function fileDocuments(project: Project, survey: Survey, markdown: string[]): Promise<Plan<Filed>> {
  const records = project.config.decisions.folders.concat(survey.decisionFolders.map(({ path }) => path || "."));
  const homes = await toolFolders(project, markdown);
  const taken = await takenPaths(project);
  const destinations = new Map<string, string>();
  const kept: Filed["kept"] = [];
  for (const { path, class: kind } of survey.documents) {
    if (!CLASS_FOLDERS[kind] || isWithin(HOME, path)) continue;
    const target = `${INTERNAL_DOCS}/${CLASS_FOLDERS[kind]}`;
    const reason = records.some((folder) => isWithin(folder, target))
      ? `${target} is a folder of decision records`
      : await whyItStays(project, path, records, homes);
    if (reason) kept.push({ path, reason });
    else destinations.set(path, reserveName(target, path, taken));
  }
  const moved = [...destinations].map(([path, to]) => ({ path, to }));
  const moves = await planMoves(project, moved, markdown);
  return { ...moves, result: { moved, kept, relinked: moves.result } };
}

/** The folders of other tools' work, also where the configuration does not name them: they are read in place. */
export async function toolFolders(project: Project, markdown: string[]): Promise<string[]> {
  const layouts = [...project.config.layouts, ...(await detectLayouts(project, markdown))];
  return homesOf({ config: { ...project.config, layouts } }).map(({ folder }) => folder);
}

/** Moves files, and mends the links in `markdown` to and from them. The result is the files that were mended. */
export async function planMoves(project: Project, moved: Filed["moved"], markdown: string[]): Promise<Plan<string[]>> {
  const destinations = new Map(moved.map(({ path, to }) => [path, to]));
  const linking = moved.length > 0 ? markdown : [];
  // Parsing is slow, so only files that move, or that hold the end of a moved file's name, are parsed.
  const endings = unique(moved.map(({ path }) => /[a-z\d.-]*$/i.exec(path)?.[0] ?? ""));
  const mayBreak = (path: string, text: string): boolean =>
    destinations.has(path) || endings.some((ending) => text.includes(ending));
  const moves = moved.map(({ path, to }) => move(path, to));
  const { mends, sealed } = await mendLinks(
    project,
    linking,
    moves,
    (path) => destinations.get(path) ?? path,
    mayBreak,
  );
  return {
    edits: moves.concat(mends),
    result: mends.map(({ path }) => path),
    findings: sealed.flatMap(({ path, targets }) => targets.map((target) => sealedLink(path, target))),
  };
}

/** Names that differ only in case or in Unicode form are one name on macOS. */
const foldName = (path: string): string => path.normalize().toLowerCase();

async function takenPaths({ files }: Project): Promise<Set<string>> {
  const taken = new Set<string>();
  for (const subfolder of Object.values(CLASS_FOLDERS)) {
    const folder = `${INTERNAL_DOCS}/${subfolder}`;
    for (const { name } of await files.list(folder)) taken.add(foldName(`${folder}/${name}`));
  }
  return taken;
}

/** The file's own name if that is free; else with its folder's name before it; else with a number too. */
function reserveName(target: string, path: string, taken: Set<string>): string {
  const { name, ext } = posix.parse(path);
  const longer = [nameOf(parentOf(path)), name].filter(Boolean).join("-");
  let destination = `${target}/${name}${ext}`;
  for (let n = 1; taken.has(foldName(destination)); n++)
    destination = `${target}/${longer}${n > 1 ? `-${n}` : ""}${ext}`;
  taken.add(foldName(destination));
  return destination;
}

const sealedLink = (path: string, target: string): Finding =>
  warning("dangling-reference", `This record is sealed, so its link to ${target} could not be mended.`, {
    path,
    fix: "To keep the link working, leave a page at the old path that points to the new one.",
  });
