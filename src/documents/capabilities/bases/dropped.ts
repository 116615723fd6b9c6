import { collect } from "../../../base/lib/collections.js";
import { type Finding, shellQuote, warning } from "../../../base/lib/findings.js";
import { once, type Project } from "../../../base/project/project.js";
import { capabilityFile } from "../capabilities.js";
import { missingFrom, type Sentence, sameWording, sentencesOf, withoutLinkTargets } from "../fold/sentences.js";
import { keyIn, nameIn } from "../fold/targets.js";
import { changesTo, type FoldedChange } from "./folded-changes.js";
import { requirementTexts } from "./opening.js";

// A fold can be undone by accident: a conflict in a capability spec is resolved by taking one side.

export const presentTexts = once(
  async (project, capability: string) => requirementTexts((await capabilityFile(project, capability))?.text),
  (capability) => capability,
);

/** Whether the spec lacks what a fold did, and nobody has changed that on purpose. */
export async function isDropped(project: Project, change: Omit<FoldedChange, "folder">): Promise<boolean> {
  const { capability, seen, folded } = change;
  if (!folded) return false;
  const texts = await presentTexts(project, capability);
  const current = texts.get(keyIn(folded)) ?? texts.get(keyIn(seen));
  const others: Others = () => changesTo(project, capability, folded.length > 0 ? folded : (seen ?? []));
  if (!seen) return !current && folded.length > 0 && !(await wasRemovedOrRenamed(folded, others));
  if (!current) return false;
  if (folded.length === 0) return !(await wasAddedAgain(seen, current, others)) && holdsAny(current, seen.slice(1));
  return lacksModification({ seen, folded, current }, others);
}

/** The other changes to the same requirement. */
type Others = () => Promise<FoldedChange[]>;

const holdsAny = (text: string[], lines: string[]): boolean =>
  missingFrom(sentencesOf(text), sentencesOf(lines)).length < sentencesOf(lines).length;

const wasRemovedOrRenamed = async (added: string[], others: Others): Promise<boolean> =>
  (await others()).some(({ seen, folded }) => keyIn(seen) === keyIn(added) && keyIn(folded) !== keyIn(added));

/** An addition with the removed text is the original one. */
const wasAddedAgain = async (removed: string[], current: string[], others: Others): Promise<boolean> =>
  !sameWording(removed, current) &&
  (await others()).some(
    ({ seen, folded = [] }) =>
      keyIn(folded) === keyIn(removed) && keyIn(seen) !== keyIn(removed) && !sameWording(folded, removed),
  );

async function lacksModification(
  { seen, folded, current }: Record<"seen" | "folded" | "current", string[]>,
  others: Others,
): Promise<boolean> {
  const now = sentencesOf(current);
  const written = missingFrom(sentencesOf(seen), sentencesOf(folded));
  const deleted = missingFrom(sentencesOf(folded), sentencesOf(seen));
  const missing = missingFrom(now, written);
  const isUndone = deleted.length > 0 && written.length === 0 && missingFrom(now, deleted).length === 0;
  if (missing.length === 0 && !isUndone) return false;

  const related = (await others()).filter((other) => keyIn(other.seen) === keyIn(folded));
  if (related.some((other) => other.assumed || sameWording(other.seen ?? [], folded))) return false;
  const unseen = missingFrom(
    related.flatMap((other) => sentencesOf(other.seen ?? [])),
    missing,
  );
  const byHand = missingFrom([seen, ...related.map((other) => other.folded ?? [])].flatMap(sentencesOf), now);
  // A person or a formatter that keeps more than two thirds of a sentence's words has only reworded it.
  const kept = new Set(byHand.flatMap(wordsOf));
  const isLost = (words: string[]): boolean =>
    words.length > 0 && words.filter((word) => kept.has(word)).length * 3 <= words.length * 2;
  return isUndone || unseen.map(wordsOf).some(isLost);
}

const wordsOf = ({ key }: Sentence): string[] => withoutLinkTargets(key).match(/[\p{L}\p{N}]+/gu) ?? [];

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
