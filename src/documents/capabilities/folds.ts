import type { Repository } from "../../base/git/repository.js";
import { collect } from "../../base/lib/collections.js";
import { type Finding, shellQuote, warning } from "../../base/lib/findings.js";
import { type Document, toDocument } from "../../base/project/documents.js";
import type { Project } from "../../base/project/project.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { outline } from "../../base/text/markdown/outline.js";
import { lineEndOf } from "../../base/text/text.js";
import { incrementFolderOf } from "../increments/folders.js";
import type { LoadedIncrement } from "../increments/increments.js";
import { incrementState } from "../increments/state.js";
import { isDropped } from "./bases/dropped.js";
import { assumedBases } from "./bases/folded-changes.js";
import { lastCompletion, textsSeen } from "./bases/history.js";
import { type DeltaRecord, holdsFold, readRecord } from "./bases/record.js";
import { capabilityFile, capabilityFolder, hasOwnCapabilities, weakRequirements } from "./capabilities.js";
import { type DeltaFile, deltasIn } from "./deltas.js";
import { type Fold, fold } from "./fold/fold.js";
import { type Basis, type Conflict, keyIn } from "./fold/targets.js";
import { readDelta } from "./read/delta.js";
import { purposeOf } from "./read/requirements.js";
import { wasFolded } from "./requirement-history.js";
import { withRetirement } from "./status.js";

/** A delta applied to the current text of its capability. */
export interface Folded extends Fold {
  delta: DeltaFile;
  /** The increment or OpenSpec change that holds the delta. */
  folder: string;
  /** The path of the capability's spec.md. */
  path: string;
  /** Undefined if the capability is new. */
  current?: Document;
  /** Whether the fold removes the capability's last requirement. */
  retires?: boolean;
}

/** The spec that a new capability starts from, with the delta's purpose and line ends. */
function blankSpec({ capability, doc, file }: DeltaFile): string {
  const stated = purposeOf(doc);
  const purpose = stated.length > 0 ? stated : ["<!-- What this capability is for, in a sentence or two. -->"];
  const title = `# ${toMarkdown(capability)} Specification`;
  return [title, "", "## Purpose", "", ...purpose, "", "## Requirements", ""].join(lineEndOf(file.text));
}

export async function foldDelta(project: Project, folder: string, delta: DeltaFile, bases: Basis[]): Promise<Folded> {
  const current = await capabilityFile(project, delta.capability);
  const path = current?.path ?? `${await capabilityFolder(project)}/${delta.capability}/spec.md`;
  const place = { delta, folder, path, current };
  const tooLarge = [delta.file, current].find((file) => file?.oversized);
  if (tooLarge) {
    const conflict: Conflict = { key: "size", message: `${tooLarge.path} is too large to fold.`, fix: "Split it." };
    return { text: "", steps: [], conflicts: [conflict], bases, ...place };
  }
  const before = current?.text ?? blankSpec(delta);
  const folded = fold(before, delta, bases);
  return { ...folded, ...(folded.steps.length > 0 && withRetirement(before, folded.text)), ...place };
}

/** A folder's deltas, and an empty one for each that was folded and then deleted: folding that takes it back. */
export async function deltasToFold(project: Project, folder: string, record: DeltaRecord): Promise<DeltaFile[]> {
  const deltas = await deltasIn(project, folder);
  const deleted = [...record.keys()].filter((id) => !deltas.some(({ capability }) => capability === id));
  return deltas.concat(
    deleted.map((capability) => {
      const file = toDocument(`${folder}/specs/${capability}/spec.md`, Buffer.alloc(0));
      return { ...readDelta(outline("")), capability, file, problems: [] };
    }),
  );
}

/** A folder's record. For an increment that was folded without one, it is worked out from history or its deltas. */
export async function recordOf(project: Project, folder: string, repo?: Repository): Promise<DeltaRecord> {
  const { record } = await readRecord(project, folder);
  const increment = incrementFolderOf(folder);
  if (!increment || holdsFold(record)) return record;
  const state = await incrementState(project, increment);
  // An increment that was reopened by hand still has its date of completion.
  const { completed, closure } = state.metadata;
  const foldedEarlier = state.open ? completed !== undefined && !closure : wasFolded(state) && state.metadata.status;
  if (!foldedEarlier || (await deltasIn(project, folder)).length === 0) return record;
  const past = repo && (await lastCompletion(repo, project, folder));
  const deltas = past ? await deltasIn(past.after, past.folder) : await deltasIn(project, folder);
  const entries = await collect(deltas, async (delta): Promise<[string, Basis[]]> => {
    const replayed = past && (await foldDelta(past.before, folder, delta, []));
    const isExact = replayed?.current && replayed.conflicts.length === 0 && replayed.steps.length > 0;
    return [delta.capability, isExact ? replayed.bases : assumedBases(delta)];
  });
  return new Map(entries);
}

/** What is on record for a delta, completed from history. An earlier fold that the spec has lost does not count. */
export async function basesOf(
  project: Project,
  { folder, delta, record, repo }: { folder: string; delta: DeltaFile; record: DeltaRecord; repo?: Repository },
): Promise<Basis[]> {
  const { capability } = delta;
  const recorded = await collect(record.get(capability) ?? [], async (basis) =>
    (await isDropped(project, { ...basis, capability })) ? { seen: basis.seen } : basis,
  );
  if (!repo || delta.modified.length + delta.removed.length === 0) return recorded;
  const { path, bases } = await foldDelta(project, folder, delta, recorded);
  const known = new Set(recorded.map(({ seen }) => keyIn(seen)));
  const changes = bases.flatMap(({ seen, folded = [] }) =>
    seen && !known.has(keyIn(seen)) ? { current: seen, wanted: folded } : [],
  );
  if (changes.length === 0) return recorded;
  const seen = await textsSeen(repo, project, folder, { capability, path, changes });
  return recorded.concat(seen.map((lines) => ({ seen: lines })));
}

/** Folds each delta of a folder in memory. Without `repo`, one that has no record is taken to be up to date. */
export async function foldDeltas(project: Project, folder: string, repo?: Repository): Promise<Folded[]> {
  const record = await recordOf(project, folder, repo);
  const deltas = await deltasToFold(project, folder, record);
  return collect(deltas, async (delta) => {
    const folded = await foldDelta(project, folder, delta, await basesOf(project, { folder, delta, record, repo }));
    const first = deltas.find(({ capability }) => capability === delta.capability);
    if (first === delta) return folded;
    const message = `${first?.file.path} is a delta to the same capability.`;
    return { ...folded, conflicts: [{ key: "twin", message, fix: "Move the sections of one into the other." }] };
  });
}

/** What completing an increment would fold. The deltas of a closed one are history and are not applied again. */
export async function pendingFolds(project: Project, increment: LoadedIncrement, repo?: Repository): Promise<Folded[]> {
  const { path, open, status, metadata, shelf } = increment;
  if (hasOwnCapabilities(increment)) return [];
  const neverClosed = status === "completed" && shelf === "" && !metadata.status;
  return open || neverClosed || status === "backlog" ? foldDeltas(project, path, repo) : [];
}

function confirming({ delta, folder }: Folded, name: string): string {
  const id = shellQuote(folder.slice(folder.lastIndexOf("/") + 1));
  return `sw new delta ${shellQuote(delta.capability)} --seen ${shellQuote(name)} --in ${id}`;
}

export function conflictFinding(folded: Folded, { key, message, stale, fix, ...details }: Conflict): Finding {
  const { delta, path, current } = folded;
  const against = current ? `The capability is in ${path}.` : `There is no capability ${delta.capability} yet.`;
  return {
    rule: "delta-conflict",
    severity: "error",
    message: `${message}\n${against}`,
    path: delta.file.path,
    ...details,
    fix: stale ? `${fix}\nThen say that you have seen it:  ${confirming(folded, stale)}` : fix,
  };
}

function mergeWarnings(folded: Folded): Finding[] {
  return (folded.conflicts.length > 0 ? [] : folded.steps).flatMap(({ requirement, merged }) => {
    if (!merged) return [];
    return warning(
      "delta-merged",
      `"${requirement}" has changed since this delta was written. Both changes are kept.`,
      {
        path: folded.delta.file.path,
        diff: merged,
        fix: `Read the result in ${folded.path}.\nTo have the delta's text alone, reopen if need be, and run:  ${confirming(folded, requirement)}`,
      },
    );
  });
}

const retirement = ({ delta, path }: Folded): Finding =>
  warning(
    "capability-retired",
    `${delta.capability} loses its last requirement, so it is retired: status deprecated.`,
    {
      path,
      fix: "Keep the file as a record, or delete it.",
    },
  );

/** Conflicts as errors, then as warnings what was merged, what was not read and what is not testable. */
export function deltaFindings(folded: Folded): Finding[] {
  const { file, doc, modified, added, problems } = folded.delta;
  return [
    ...folded.conflicts.map((conflict) => conflictFinding(folded, conflict)),
    ...mergeWarnings(folded),
    ...(folded.retires && folded.conflicts.length === 0 ? [retirement(folded)] : []),
    ...problems,
    ...weakRequirements(file.path, doc, [...modified, ...added]),
  ];
}
