import { collect, unique } from "../../../base/lib/collections.js";
import { type Finding, shellQuote, warning } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import type { IncrementFolder } from "../../increments/folders.js";
import { touchedIncrements } from "../../increments/rules/touched-increments.js";
import { incrementState } from "../../increments/state.js";
import { droppedFindings, presentTexts } from "../bases/dropped.js";
import { changesFoldedBy, changesTo, type FoldedChange } from "../bases/folded-changes.js";
import { holdsFold, readRecord } from "../bases/record.js";
import { deltasIn } from "../deltas.js";
import { sameWording, withoutLinkTargets } from "../fold/sentences.js";
import { keyIn } from "../fold/targets.js";
import { deltasToFold, foldDelta } from "../folds.js";
import { capabilityOfSpec } from "../paths.js";

const toRuleFinding = ({ message, path, line, fix }: Finding): RuleFinding => ({
  subject: `${path}: ${message}`,
  message,
  path,
  line,
  fix,
});

function editedDelta({ id }: IncrementFolder, path: string): Finding {
  const fix = `Fold it again:  sw reopen ${shellQuote(id)} && sw done ${shellQuote(id)}`;
  const message = `This delta was changed after ${id} was completed, so the capability's spec does not say the same.`;
  return warning("delta-edited", message, { path, fix });
}

async function isCompletedByFold(project: Project, folder: IncrementFolder): Promise<boolean> {
  const state = await incrementState(project, folder);
  return state.status === "completed" && !state.metadata.closure;
}

/** Archiving an increment rewrites the links in its deltas. */
const sameWords = (a: string[], b: string[]): boolean =>
  sameWording(a.map(withoutLinkTargets), b.map(withoutLinkTargets));

/** The deltas of an increment that would change something if they were folded again. Undefined with no record. */
async function differingFromRecord(project: Project, { path }: IncrementFolder): Promise<string[] | undefined> {
  const { record } = await readRecord(project, path);
  if (!holdsFold(record)) return undefined;
  return collect(await deltasToFold(project, path, record), async (delta) => {
    const { steps, conflicts } = await foldDelta(project, path, delta, record.get(delta.capability) ?? []);
    const differs = conflicts.length > 0 || steps.some(({ before, after }) => !sameWords(before, after));
    return differs ? delta.file.path : undefined;
  });
}

async function differingBetween(change: Change, was: IncrementFolder, now: IncrementFolder): Promise<string[]> {
  const old = await deltasIn(change.before, was.path);
  const current = await deltasIn(change.after, now.path);
  return unique([...old, ...current].map(({ capability }) => capability)).flatMap((id) => {
    const before = old.find(({ capability }) => capability === id);
    const after = current.find(({ capability }) => capability === id);
    const isSame = sameWords(before?.doc.lines ?? [], after?.doc.lines ?? []);
    return isSame ? [] : (after?.file.path ?? `${now.path}/specs/${id}/spec.md`);
  });
}

export async function findEditedDeltas(change: Change): Promise<RuleFinding[]> {
  const { before, after } = change;
  const found = await collect(await touchedIncrements(change), async ({ was, now }) => {
    if (!now || !(await isCompletedByFold(after, now))) return undefined;
    let paths = await differingFromRecord(after, now);
    if (!paths && was && (await isCompletedByFold(before, was))) paths = await differingBetween(change, was, now);
    return paths?.map((path) => toRuleFinding(editedDelta(now, path)));
  });
  return found.flat();
}

/**
 * The folded changes to requirements that now leave a spec with no delta, or get a delta that started from other text.
 * Only for those is it worth reading what every increment has folded.
 */
async function findEndangered(change: Change, capability: string, arriving: FoldedChange[]): Promise<FoldedChange[]> {
  const current = await presentTexts(change.after, capability);
  const found = await collect(await presentTexts(change.before, capability), async ([key, text]) => {
    const delta = arriving.find((each) => each.capability === capability && keyIn(each.seen) === key);
    const isUnexplained = delta ? !sameWording(delta.seen ?? [], text) : !current.has(key);
    return isUnexplained ? changesTo(change.after, capability, text) : undefined;
  });
  return found.flat();
}

export async function findDroppedRequirements(change: Change): Promise<RuleFinding[]> {
  const { before, after, paths } = change;
  const pairs = await touchedIncrements(change);
  const arriving = (await collect(pairs, async ({ now }) => now && changesFoldedBy(after, now))).flat();
  const capabilities = unique(paths.flatMap((path) => capabilityOfSpec(path) ?? []));
  const earlier = (await collect(capabilities, (id) => findEndangered(change, id, arriving))).flat();
  const findings = await droppedFindings(after, unique([...arriving, ...earlier]));
  if (findings.length === 0) return [];
  const old = (await collect(pairs, async ({ was }) => was && changesFoldedBy(before, was))).flat();
  const known = new Set((await droppedFindings(before, old)).map(({ message }) => message));
  const fresh = new Map(findings.filter(({ message }) => !known.has(message)).map((each) => [each.message, each]));
  return [...fresh.values()].map(toRuleFinding);
}

/** `sw done` folds an increment's deltas into the specs, and a status that is set by hand does not. */
export async function findUnfoldedDeltas(change: Change): Promise<RuleFinding[]> {
  const { before, after } = change;
  const found = await collect(await touchedIncrements(change), async ({ was, now }) => {
    if (!now || !(await isCompletedByFold(after, now)) || (was && (await isCompletedByFold(before, was))))
      return undefined;
    if (holdsFold((await readRecord(after, now.path)).record)) return undefined;
    return collect(await deltasIn(after, now.path), async (delta): Promise<RuleFinding | undefined> => {
      const { steps } = await foldDelta(after, now.path, delta, []);
      if (steps.every((step) => sameWords(step.before, step.after))) return undefined;
      const { path } = delta.file;
      const message = `${now.id} is completed, but this delta is not folded into the spec of ${delta.capability}.`;
      return {
        subject: path,
        path,
        message,
        fix: `Set its status back, then close it with:  sw done ${shellQuote(now.id)}`,
        warning: true,
      };
    });
  });
  return found.flat();
}
