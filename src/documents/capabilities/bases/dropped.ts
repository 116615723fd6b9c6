import { collect } from "../../../base/lib/collections.js";
import { type Finding, shellQuote, warning } from "../../../base/lib/findings.js";
import { once, type Project } from "../../../base/project/project.js";
import { type IncrementFolder, incrementFolders } from "../../increments/folders.js";
import { incrementState } from "../../increments/state.js";
import { capabilityFile } from "../capabilities.js";
import { type DeltaFile, deltasIn } from "../deltas.js";
import { foldedLines } from "../fold/scenarios.js";
import { missingFrom, sameWording, sentencesOf } from "../fold/sentences.js";
import { type Basis, nameIn } from "../fold/targets.js";
import { nameKey } from "../read/requirements.js";
import { wasFolded } from "../requirement-history.js";
import { requirementTexts } from "./opening.js";
import { readRecord } from "./record.js";

// A fold can be undone by accident: a conflict in a capability spec is resolved by taking one side.

/** A change that a folded increment made to one requirement. */
export interface FoldedChange extends Basis {
  folder: IncrementFolder;
  capability: string;
  /** Set where the texts are not on record, so that what it replaced is not known. */
  assumed?: boolean;
}

const keyIn = (lines: string[] = []): string => nameKey(nameIn(lines));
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

export const allFoldedChanges = once(
  async (project): Promise<FoldedChange[]> =>
    (await collect(await incrementFolders(project), (folder) => changesFoldedBy(project, folder))).flat(),
);

export const presentTexts = once(
  async (project, capability: string) => requirementTexts((await capabilityFile(project, capability))?.text),
  (capability) => capability,
);

/** Whether the spec lacks what a fold did, and no other increment has changed that on purpose. */
export async function isDropped(project: Project, change: Omit<FoldedChange, "folder">): Promise<boolean> {
  const { capability, seen, folded } = change;
  if (!folded || (seen && sameWording(seen, folded))) return false;
  const texts = await presentTexts(project, capability);
  const current = texts.get(keyIn(folded)) ?? texts.get(keyIn(seen));
  if (seen ? !current || sameWording(current, folded) : current || folded.length === 0) return false;
  const written = missingFrom(sentencesOf(seen ?? []), sentencesOf(folded));
  const holdsSome = (lines: string[]): boolean => missingFrom(sentencesOf(lines), written).length < written.length;
  if (current && holdsSome(current)) return false;

  const others = (await allFoldedChanges(project)).filter((each) => each.capability === capability);
  const buildsOnIt = (other: FoldedChange): boolean => {
    if (folded.length === 0) return !other.seen && keyIn(other.folded) === keyIn(seen) && !isEarlierAddition(other);
    if (!other.seen || keyIn(other.seen) !== keyIn(folded)) return false;
    if (!seen) return keyIn(other.folded) !== keyIn(folded);
    return other.assumed === true || holdsSome(other.seen) || sameWording(other.seen, folded);
  };
  const isEarlierAddition = (other: FoldedChange): boolean => sameWording(other.folded ?? [], seen ?? []);
  if (others.some(buildsOnIt)) return false;
  // Any other text was written by hand, by someone who had this change before them.
  return !current || [seen, ...others.map((each) => each.folded)].some((text) => text && sameWording(text, current));
}

export async function droppedFindings(project: Project, changes: FoldedChange[]): Promise<Finding[]> {
  return collect(changes, async (change) => {
    if (!(await isDropped(project, change))) return undefined;
    const { folder, capability, seen, folded = [] } = change;
    const id = shellQuote(folder.id);
    const name = nameIn(seen ?? folded);
    let message = `${folder.id} added "${name}", but ${capability} lacks it, and no delta removes it.`;
    if (seen) message = `${folder.id} changed "${name}", but ${capability} lacks that change.`;
    if (folded.length === 0) message = `${folder.id} removed "${name}", but ${capability} still has it.`;
    const fix = [
      `If a merge dropped it, fold it again:  sw reopen ${id} && sw done ${id}`,
      "If that was meant, take it out of the delta between those two commands.",
    ].join("\n");
    const path = (await capabilityFile(project, capability))?.path ?? folder.path;
    return warning("requirement-dropped", message, { path, fix });
  });
}
