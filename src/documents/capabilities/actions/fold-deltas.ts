import type { Repository } from "../../../base/git/repository.js";
import { type Finding, isError, SpecwardenError, warning } from "../../../base/lib/findings.js";
import { rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { incrementFolderOf } from "../../increments/folders.js";
import type { LoadedIncrement } from "../../increments/increments.js";
import { type DeltaRecord, holdsFold, readRecord, writeRecord } from "../bases/record.js";
import { requirementChanges } from "../changes.js";
import { nextCapabilityNumber } from "../conventions.js";
import { deltasIn, misplacedDeltas } from "../deltas.js";
import { basesOf, deltaFindings, foldDeltas, recordOf } from "../folds.js";

/** Folds every delta of a folder into its capability, or refuses with every conflict. */
export async function planFold(
  project: Project,
  folder: string,
  { repo }: { repo?: Repository } = {},
): Promise<Omit<Plan<never>, "result">> {
  const { problem } = await readRecord(project, folder);
  if (problem) throw new SpecwardenError([problem], 1);
  const folded = await foldDeltas(project, folder, repo);
  const findings = [...folded.flatMap(deltaFindings), ...(await misplacedDeltas(project, folder))];
  if (findings.some(isError)) throw new SpecwardenError(findings, 1);
  const changed = folded.filter(({ steps }) => steps.length > 0);
  const edits = changed.flatMap(({ current, text }) => (current ? rewrite(current, text) : []));
  for (const [taken, { path, text }] of changed.filter(({ current }) => !current).entries()) {
    const number = await nextCapabilityNumber(project, repo, taken);
    edits.push(create(path, number ? text.replace(/^# (.*) Specification/, `# ${number}: $1`) : text));
  }
  const changes = requirementChanges(folded);
  // Another tool's folder gets no file of ours.
  if (!incrementFolderOf(folder)) return { edits, findings, folded: changes };
  const record = new Map(folded.map(({ delta, bases }) => [delta.capability, bases]));
  return { edits: edits.concat(await writeRecord(project, folder, record)), findings, folded: changes };
}

/** For an increment that is reopened: keeps what it folded on record, and when, for the living docs to credit it. */
export async function keepFoldRecord(
  project: Project,
  { path, metadata }: LoadedIncrement,
  repo?: Repository,
): Promise<{ edits: Edit[]; metadata: { folded?: unknown } }> {
  const { problem } = await readRecord(project, path);
  if (problem) throw new SpecwardenError([problem], 1);
  const record = await recordOf(project, path, repo);
  if (!holdsFold(record)) return { edits: [], metadata: {} };
  const folded = metadata.folded ?? metadata.completed ?? metadata.completedAt ?? true;
  return { edits: await writeRecord(project, path, record), metadata: { folded } };
}

/**
 * Gives an increment's deltas to the one that continues it, with the texts that they were written against.
 * They are copied, so that links to them stay true.
 */
export async function handOverDeltas(project: Project, from: string, to: string, repo?: Repository): Promise<Edit[]> {
  const record = await recordOf(project, from, repo);
  const handed: DeltaRecord = new Map(record);
  const copies: Edit[] = [];
  for (const delta of await deltasIn(project, from)) {
    handed.set(delta.capability, await basesOf(project, { folder: from, delta, record, repo }));
    copies.push(create(to + delta.file.path.slice(from.length), delta.file.bytes));
  }
  return copies.concat(await writeRecord(project, to, handed));
}

/** Warns of deltas that are not folded: only a person can tell whether work that was cut short meets them. */
export const warnOfUnfolded = async (project: Project, folder: string): Promise<Finding[]> =>
  (await deltasIn(project, folder)).map(({ capability, file }) =>
    warning("delta-unfolded", `This delta is not folded into ${capability}, since the work was cut short.`, {
      path: file.path,
      fix: "Copy what was built into the capability's spec, or into the delta of another increment.",
    }),
  );

/** Warns if an increment is given up after it was folded and reopened: the specs still say what it folded. */
export async function warnOfFolded(project: Project, folder: string): Promise<Finding[]> {
  const { record } = await readRecord(project, folder);
  if (!holdsFold(record)) return [];
  const message = `What this increment folded earlier stays in ${[...record.keys()].join(", ")}.`;
  const fix = "To take it back: reopen the increment, delete its specs/ folder, and run  sw done";
  return [warning("delta-folded", message, { path: folder, fix })];
}
