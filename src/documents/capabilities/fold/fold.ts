import { groupBy } from "../../../base/lib/collections.js";
import { diffLines } from "../../../base/text/line-diff.js";
import { type Outline, outline, sectionEnd } from "../../../base/text/markdown/outline.js";
import { type LinePatch, patchLines } from "../../../base/text/text.js";
import type { Delta } from "../read/delta.js";
import { findUnreadHeadings, nameKey, readRequirements, textEnd } from "../read/requirements.js";
import { keepLinkDefinitions } from "./link-definitions.js";
import { mergeRequirement } from "./merge.js";
import { droppedScenarios, markedScenarios, startWithGap } from "./scenarios.js";
import { missingFrom, sameWording, sentencesOf } from "./sentences.js";
import { type Basis, type Conflict, findTargets, nameIn, type Target } from "./targets.js";

export interface Step {
  operation: "renamed" | "removed" | "modified" | "added";
  requirement: string;
  /** The name that a renamed requirement had. */
  from?: string;
  before: string[];
  after: string[];
  /** Set if `after` also holds what others changed since the delta was written: the sentences that they added and removed. */
  merged?: string[];
}

/** `text` may be written only if there is no conflict. */
export interface Fold {
  text: string;
  steps: Step[];
  conflicts: Conflict[];
  /** What a later fold of the same delta has to know of this one. */
  bases: Basis[];
}

/** A requirement with the text that the spec gets: no lines if it goes. */
interface Outcome extends Target {
  result: string[];
  merged?: string[];
}

const ORDER: Step["operation"][] = ["renamed", "removed", "modified", "added"];
const MOST_SHOWN = 20;

/**
 * Applies a delta to the text of a capability spec. Every line outside the requirements that it names stays.
 * A requirement that `bases` does not cover is taken to have been seen as it is now.
 */
export function fold(text: string, delta: Omit<Delta, "problems">, bases: Basis[] = []): Fold {
  const spec = outline(text);
  const { targets, conflicts } = findTargets(spec, delta, bases);
  const blocks = targets.flatMap(({ block }) => block ?? []);
  const unread = new Set(findUnreadHeadings(spec, blocks).map(({ line }) => line));
  const outcomes = targets.map((target): Outcome => {
    const outcome = reconcile(target);
    conflicts.push(...(outcome ? erasures(spec, unread, outcome) : [staleConflict(target)]));
    return outcome ?? { ...target, result: target.current };
  });
  conflicts.push(...nameClashes(outcomes));

  const steps = outcomes.flatMap(stepsOf).sort((a, b) => ORDER.indexOf(a.operation) - ORDER.indexOf(b.operation));
  const folded = steps.length > 0 ? patchLines(text, patchesOf(spec, outcomes)) : text;
  // A fence or comment that is left open would pair up with a later mark, and hide the requirements between.
  const [unclosed] = steps.length > 0 ? delta.doc.problems : [];
  if (unclosed) conflicts.push({ ...unclosed, key: "unclosed" });
  else if (readRequirements(outline(folded)).length !== outcomes.filter(({ result }) => result.length > 0).length) {
    const message = "The spec has a fence or comment that never closes, and folding would hide a requirement in it.";
    conflicts.push({ key: "unclosed", message, fix: "Close it in the capability's spec.md." });
  }
  return {
    text: steps.length > 0 ? keepLinkDefinitions(folded, spec, delta.doc) : text,
    steps,
    conflicts,
    bases: targets.flatMap(({ line, seen, wanted }) => (line === undefined ? [] : { seen, folded: wanted })),
  };
}

/** Brings the delta's change to the spec's present text. Undefined if that has changed in the same place. */
function reconcile(target: Target): Outcome | undefined {
  const { current, wanted, source, line, folded } = target;
  const base = folded ?? target.seen ?? [];
  if (line === undefined && !folded) return { ...target, result: current };
  // What others have removed since the last fold needs no taking back.
  if (line === undefined && base.length > 0 && current.length === 0) return { ...target, result: current };
  if (folded && sameWording(folded, wanted)) return { ...target, result: current };
  if (!source && wanted.length > 0 && !folded) return { ...target, result: current.with(0, wanted[0] ?? "") };
  if (sameWording(base, current)) return { ...target, result: wanted };
  if (sameWording(wanted, current)) return { ...target, result: current };
  if (wanted.length === 0 || current.length === 0) return undefined;
  const body = mergeRequirement({ base, ours: wanted, theirs: current }, source && markedScenarios(source));
  if (!body) return undefined;
  const result = wanted.slice(0, 1).concat(body);
  if (sameWording(result, wanted)) return { ...target, result: wanted };
  return { ...target, result, merged: [...onlyIn(wanted, result, "-"), ...onlyIn(result, wanted, "+")] };
}

/** The sentences that one text has and another lacks, each on a line behind a sign. */
const onlyIn = (one: string[], other: string[], sign: string): string[] =>
  missingFrom(sentencesOf(other), sentencesOf(one)).map(({ text }) => `${sign} ${text.replace(/\s+/g, " ")}`);

function staleConflict({ current, wanted, seen, folded, line }: Target): Conflict {
  const name = nameIn(current) || nameIn(folded ?? []) || nameIn(seen ?? []);
  const key = nameKey(`stale ${name}`);
  if (current.length === 0) {
    const message = `"${name}" has been removed or renamed since this delta was folded.`;
    return { key, line, message, fix: "Take it out of the delta, or use its present name." };
  }
  const since = folded ? "this delta was folded" : "this delta was written";
  const effect = wanted.length > 0 ? "in a place that the delta changes too" : "and removing it would erase that";
  return {
    key,
    line,
    stale: name,
    message: `"${name}" has changed since ${since}, ${effect}. Below, - is the spec and + is the delta.`,
    diff: diffLines(current, wanted),
    fix: wanted.length > 0 ? "Work what the spec says now into the delta." : "Check that it is still to go.",
  };
}

/** Scenarios, and lines that look like one, go only if the delta says so. `unread` holds such lines' numbers. */
function erasures(spec: Outline, unread: Set<number | undefined>, outcome: Outcome): Conflict[] {
  const { block, source, result, seen, folded, line } = outcome;
  if (!block || !source) return [];
  const { name } = source;
  const headings = (lines: string[] = []): Set<string> =>
    new Set(readRequirements(outline(lines.join("\n")))[0]?.scenarios.map((each) => nameKey(each.name)));
  const mergedIn = outcome.merged || result === outcome.current ? headings(result) : new Set();
  const foldedEarlier = headings(folded);
  const original = headings(seen);
  const isOwn = (key: string): boolean => foldedEarlier.has(key) && !original.has(key);
  const conflicts = droppedScenarios(block, source)
    .filter((scenario) => !mergedIn.has(nameKey(scenario.name)) && !isOwn(nameKey(scenario.name)))
    .map(
      ({ name: scenario, at, end }): Conflict => ({
        key: nameKey(`drops ${name}/${scenario}`),
        line,
        message: `Modifying "${name}" would erase its scenario "${scenario}", which may be newer than this delta.`,
        diff: spec.lines.slice(at, Math.min(end, at + MOST_SHOWN)).map((each) => `- ${each}`),
        fix: [
          "Keep it:    copy it into this requirement",
          `Drop it:    add the heading  #### REMOVED Scenario: ${scenario}`,
          `Rename it:  head its new text  #### RENAMED Scenario: ${scenario} -> NEW NAME`,
        ].join("\n"),
      }),
    );
  const kept = new Set(result.map((each) => each.trim()));
  for (let at = block.at; at < block.end; at++) {
    const text = spec.lines[at]?.trim() ?? "";
    if (!unread.has(at + 1) || kept.has(text)) continue;
    const message = `Modifying "${name}" would erase line ${at + 1} of the spec, which looks like a scenario or requirement.`;
    const fix = "Copy it into this requirement, or head it properly in the spec first.";
    conflicts.push({ key: nameKey(`erases ${name}/${text}`), line, message, diff: [`- ${text}`], fix });
  }
  return conflicts;
}

/** Taking back a removal or a rename needs the old name, which another requirement may have by now. */
function nameClashes(outcomes: Outcome[]): Conflict[] {
  const byName = groupBy(outcomes, ({ result }) => nameKey(nameIn(result)));
  return outcomes.flatMap(({ result, current, folded, line }) => {
    const name = nameIn(result);
    const isTaken = name !== "" && name !== nameIn(current) && (byName.get(nameKey(name))?.length ?? 0) > 1;
    if (!folded || !isTaken) return [];
    const message = `"${name}" cannot come back: the spec has another requirement of that name by now.`;
    return { key: nameKey(`taken ${name}`), line, message, fix: "Rename one of the two." };
  });
}

function stepsOf({ current, result, merged }: Outcome): Step[] {
  if (current.join("\n") === result.join("\n")) return [];
  const from = nameIn(current);
  const requirement = nameIn(result);
  if (result.length === 0) return [{ operation: "removed", requirement: from, before: current, after: [] }];
  if (current.length === 0) return [{ operation: "added", requirement, before: [], after: result }];
  if (from === requirement) return [{ operation: "modified", requirement, before: current, after: result, merged }];
  const renamed = current.with(0, result[0] ?? "");
  return [
    { operation: "renamed", requirement, from, before: current.slice(0, 1), after: result.slice(0, 1) },
    ...stepsOf({ current: renamed, wanted: result, result, merged }),
  ];
}

/** Rewrites the old requirements in place, and puts the new ones at the end of `## Requirements`. */
function patchesOf(spec: Outline, outcomes: Outcome[]): LinePatch[] {
  const patches = outcomes.flatMap(({ block, result }): LinePatch[] => {
    if (!block) return [];
    const at = result.length > 0 ? block.at : startWithGap(spec, block.at);
    return [{ at, remove: block.end - at, insert: result }];
  });
  const added = outcomes.flatMap(({ block, result }) => (block || result.length === 0 ? [] : ["", ...result]));
  if (added.length === 0) return patches;

  const section = spec.headings.find(({ level, text }) => level === 2 && /^requirements$/i.test(text));
  const last = outcomes.findLast(({ block }) => block)?.block;
  const at = section ? textEnd(spec, sectionEnd(spec, section)) : (last?.end ?? textEnd(spec, spec.lines.length));
  const opening = section || last ? [] : ["", "## Requirements"];
  return [...patches, { at, remove: 0, insert: opening.concat(added, spec.lines[at]?.trim() ? [""] : []) }];
}
