import { cached, collect, unique } from "../../../base/lib/collections.js";
import { once, type Project } from "../../../base/project/project.js";
import { type IncrementFolder, incrementFolders } from "../../increments/folders.js";
import { incrementState } from "../../increments/state.js";
import { type DeltaFile, deltasIn } from "../deltas.js";
import { foldedLines } from "../fold/scenarios.js";
import { type Basis, keyIn } from "../fold/targets.js";
import { nameKey } from "../read/requirements.js";
import { wasFolded } from "../requirement-history.js";
import { readRecord } from "./record.js";

/** A change that a folded increment made to one requirement. */
export interface FoldedChange extends Basis {
  folder: IncrementFolder;
  capability: string;
  /** Set where the texts are not on record, so that what it replaced is not known. */
  assumed?: boolean;
}

const heading = (name: string): string[] => [`### Requirement: ${name}`];

/** What a delta must have folded, going by the delta alone. What it replaced is not known. */
export function assumedBases({ doc, renamed, removed, modified, added }: DeltaFile): Basis[] {
  const bases = new Map<string, Basis>();
  for (const { from, to } of renamed) {
    if (from && to) bases.set(nameKey(to), { seen: heading(from), folded: heading(to) });
  }
  const headingBefore = (name: string): string[] => bases.get(nameKey(name))?.seen ?? heading(name);
  for (const { name } of removed) bases.set(nameKey(name), { seen: headingBefore(name), folded: [] });
  for (const block of modified) {
    const folded = foldedLines(doc, block);
    bases.set(nameKey(block.name), { seen: headingBefore(block.name).concat(folded.slice(1)), folded });
  }
  return [...bases.values(), ...added.map((block) => ({ folded: foldedLines(doc, block) }))];
}

export async function changesFoldedBy(project: Project, folder: IncrementFolder): Promise<FoldedChange[]> {
  const { record } = await readRecord(project, folder.path);
  const recorded = [...record].flatMap(([capability, bases]) =>
    bases.filter(({ folded }) => folded).map((basis) => ({ ...basis, folder, capability })),
  );
  if (recorded.length > 0) return recorded;
  const deltas = await deltasIn(project, folder.path);
  const state = deltas.length > 0 ? await incrementState(project, folder) : undefined;
  if (!state || !wasFolded(state)) return [];
  return deltas.flatMap((delta) =>
    assumedBases(delta).map((basis) => ({ ...basis, folder, capability: delta.capability, assumed: true })),
  );
}

const changesByRequirement = once(async (project) => {
  const index = new Map<string, FoldedChange[]>();
  const all = await collect(await incrementFolders(project), (folder) => changesFoldedBy(project, folder));
  for (const change of all.flat()) {
    for (const key of unique([keyIn(change.seen), keyIn(change.folded)])) {
      cached(index, `${change.capability}/${key}`, () => []).push(change);
    }
  }
  return index;
});

/** What any increment has folded under a requirement's name. This reads them all, so ask only when it matters. */
export const changesTo = async (project: Project, capability: string, text: string[]): Promise<FoldedChange[]> =>
  (await changesByRequirement(project)).get(`${capability}/${keyIn(text)}`) ?? [];
