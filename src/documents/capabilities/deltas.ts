import { collect } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import { shellQuote, warning } from "../../base/lib/findings.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { isWithin, parentOf, walk } from "../../base/snapshot/snapshot.js";
import { outline } from "../../base/text/markdown/outline.js";
import type { IncrementFolder } from "../increments/folders.js";
import { homeFolderOf, homeOf } from "../increments/layouts/folders.js";
import { findCapabilityId, hasOwnCapabilities, OPENSPEC_HOMES, specsIn } from "./capabilities.js";
import { type Delta, readDelta } from "./read/delta.js";
import { readRequirements } from "./read/requirements.js";

export interface DeltaFile extends Omit<Delta, "problems"> {
  capability: string;
  file: Document;
  problems: Finding[];
}

/** The deltas of an increment or of a folder of `openspec/changes/`. */
export const deltasIn = once(
  async (project, folder: string): Promise<DeltaFile[]> =>
    collect(await specsIn(project, `${folder}/specs`), async ({ id, path }) => {
      const file = await readDocument(project.files, path);
      if (!file) return undefined;
      const delta = readDelta(outline(file.text));
      const problems = [...file.problems, ...delta.problems.map((problem) => unreadable(path, problem))];
      if (problems.length === 0 && isEmpty(delta)) {
        const fix = 'List requirements below "## ADDED Requirements", or MODIFIED, REMOVED or RENAMED.';
        problems.push(unreadable(path, { message: "This delta changes no requirement.", fix }));
      }
      return { ...delta, capability: (await findCapabilityId(project, id)) ?? id, file, problems };
    }),
  (folder) => folder,
);

const isEmpty = ({ renamed, removed, modified, added }: Delta): boolean =>
  [renamed, removed, modified, added].every(({ length }) => length === 0);

/** Names the files of a folder that hold a delta, but lie where none is looked for. */
export async function misplacedDeltas(project: Project, folder: string): Promise<Finding[]> {
  const read = new Set((await specsIn(project, `${folder}/specs`)).map(({ path }) => path));
  const others = (await walk(project.files, folder)).filter((path) => !read.has(path) && !project.ignores(path));
  return collect(others, async (path) => {
    const inSpecs = isWithin(`${folder}/specs`, path);
    const file = inSpecs || /\.(?:md|markdown|mdx)$/i.test(path) ? await readDocument(project.files, path) : undefined;
    if (!file || !/requirement/i.test(file.text)) return undefined;
    const delta = readDelta(outline(file.text));
    const hasRequirement = inSpecs && readRequirements(delta.doc).length > 0;
    if (isEmpty(delta) && !hasRequirement) return undefined;
    return warning("delta-misplaced", "This file holds requirements, but it is not folded from here.", {
      path,
      fix: `Move them to ${folder}/specs/CAPABILITY/spec.md. If the increment is closed, reopen it first.`,
    });
  });
}

/** Whether a change has deltas to specs that are not read here, as in a package of a monorepo. */
export const isLeftToOpenSpec = async (project: Project, change: IncrementFolder): Promise<boolean> =>
  hasOwnCapabilities(change) && (await deltasIn(project, change.path)).length > 0;

/** OpenSpec runs in the folder that holds its own. */
export async function archiveCommand(project: Project, { id, path }: IncrementFolder): Promise<string> {
  const root = parentOf(parentOf((await homeFolderOf(project, path)) ?? path));
  return `(cd ${shellQuote(root || ".")} && openspec archive ${shellQuote(id)})`;
}

/** The folders of `openspec/changes/` that are not archived, unless they are read as increments. */
export async function openspecChanges(project: Project): Promise<{ id: string; path: string }[]> {
  const { files, ignores } = project;
  const found = await collect(OPENSPEC_HOMES, async (home) =>
    (await files.list(`${home}/changes`))
      .filter(({ name, kind }) => kind === "folder" && name !== "archive" && !name.startsWith("."))
      .map(({ name }) => ({ id: name, path: `${home}/changes/${name}` })),
  );
  return found.flat().filter(({ path }) => !ignores(path) && !homeOf(project, path));
}
