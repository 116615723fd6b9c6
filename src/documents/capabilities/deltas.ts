import { collect } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { outline } from "../../base/text/markdown/outline.js";
import { lineEndOf } from "../../base/text/text.js";
import type { LoadedIncrement } from "../increments/increments.js";
import { capabilityFile, capabilityFolder, OPENSPEC_HOMES, specsIn, weakRequirements } from "./capabilities.js";
import { type Conflict, type Fold, fold } from "./fold/fold.js";
import { type Delta, readDelta } from "./read/delta.js";
import { purposeOf } from "./read/requirements.js";

export interface DeltaFile extends Omit<Delta, "problems"> {
  capability: string;
  file: Document;
  problems: Finding[];
}

/** A delta applied to the current text of its capability. */
export interface Folded extends Fold {
  delta: DeltaFile;
  /** The path of the capability's spec.md. */
  path: string;
  /** Undefined if the capability is new. */
  current?: Document;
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
      return { ...delta, capability: id, file, problems };
    }),
  (folder) => folder,
);

const isEmpty = ({ renamed, removed, modified, added }: Delta): boolean =>
  [renamed, removed, modified, added].every(({ length }) => length === 0);

/** The folders of `openspec/changes/` that are not archived. */
export async function openspecChanges({ files, ignores }: Project): Promise<{ id: string; path: string }[]> {
  const found = await collect(OPENSPEC_HOMES, async (home) =>
    (await files.list(`${home}/changes`))
      .filter(({ name, kind }) => kind === "folder" && name !== "archive" && !name.startsWith("."))
      .map(({ name }) => ({ id: name, path: `${home}/changes/${name}` })),
  );
  return found.flat().filter(({ path }) => !ignores(path));
}

/** The spec that a new capability starts from, with the delta's purpose and line ends. */
function blankSpec({ capability, doc, file }: DeltaFile): string {
  const stated = purposeOf(doc);
  const purpose = stated.length > 0 ? stated : ["<!-- What this capability is for, in a sentence or two. -->"];
  const lines = [
    `# ${toMarkdown(capability)} Specification`,
    "",
    "## Purpose",
    "",
    ...purpose,
    "",
    "## Requirements",
    "",
  ];
  return lines.join(lineEndOf(file.text));
}

export async function foldDelta(project: Project, delta: DeltaFile): Promise<Folded> {
  const current = await capabilityFile(project, delta.capability);
  const path = current?.path ?? `${await capabilityFolder(project)}/${delta.capability}/spec.md`;
  const tooLarge = [delta.file, current].find((file) => file?.oversized);
  if (!tooLarge) return { ...fold(current?.text ?? blankSpec(delta), delta), delta, path, current };
  const conflict: Conflict = { key: "size", message: `${tooLarge.path} is too large to fold.`, fix: "Split it." };
  return { text: "", steps: [], conflicts: [conflict], delta, path, current };
}

export const foldDeltas = async (project: Project, folder: string): Promise<Folded[]> =>
  collect(await deltasIn(project, folder), (delta) => foldDelta(project, delta));

/** What completing an increment would fold. The deltas of a closed one are history and are not applied again. */
export const pendingFolds = once(
  async (project, { path, open, status, metadata, shelf }: LoadedIncrement): Promise<Folded[]> => {
    const neverClosed = status === "completed" && shelf === "" && !metadata.status;
    return open || neverClosed || status === "backlog" ? foldDeltas(project, path) : [];
  },
  ({ path }) => path,
);

export function conflictFinding({ delta, path, current }: Folded, { key, message, ...details }: Conflict): Finding {
  const against = current ? `The capability is in ${path}.` : `There is no capability ${delta.capability} yet.`;
  return {
    rule: "delta-conflict",
    severity: "error",
    message: `${message}\n${against}`,
    path: delta.file.path,
    ...details,
  };
}

/** Conflicts as errors, then as warnings what was not read and what is not testable. */
export function deltaFindings(folded: Folded): Finding[] {
  const { file, doc, modified, added, problems } = folded.delta;
  return [
    ...folded.conflicts.map((conflict) => conflictFinding(folded, conflict)),
    ...problems,
    ...weakRequirements(file.path, doc, [...modified, ...added]),
  ];
}
