import { groupBy } from "../../../base/lib/collections.js";
import { closestMatch } from "../../../base/lib/findings.js";
import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";
import type { Delta } from "../read/delta.js";
import { nameKey, type RequirementBlock, readRequirements, requirementName } from "../read/requirements.js";
import { foldedLines } from "./scenarios.js";
import { sameWording } from "./sentences.js";

// The first half of a fold: which requirement each part of a delta means, and what it is to become.

/** Why a delta cannot be applied. `line` is in the delta. */
export interface Conflict extends ParseProblem {
  /** Identifies the conflict within its delta, even after its lines move. */
  key: string;
  diff?: string[];
  /** The requirement, if the conflict is with a change that was made after the delta was written. */
  stale?: string;
}

/** What is known of a requirement that a delta names. Each text is its lines, from the heading on. */
export interface Basis {
  /** The text that the delta's author saw. A requirement that the delta adds has none. */
  seen?: string[];
  /** What the delta made of it in an earlier fold: no lines if it removed it. */
  folded?: string[];
}

/** A requirement during a fold. A text with no lines means that there is no such requirement. */
export interface Target extends Basis {
  /** Where the spec has it, unless it is new or gone. */
  block?: RequirementBlock;
  current: string[];
  /** What the delta makes of it. */
  wanted: string[];
  /** The line of the delta that names it, if one does. */
  line?: number;
  /** The delta's new text for it. */
  source?: RequirementBlock;
}

/** The name in a requirement's heading. */
export const nameIn = ([heading = ""]: string[]): string =>
  requirementName(heading.replace(/^\s*#+\s*/, "").replace(/\s+#+\s*$/, ""));

export const keyIn = (lines: string[] = []): string => nameKey(nameIn(lines));

interface Search {
  delta: Omit<Delta, "problems">;
  targets: Target[];
  /** By the names that they have as the delta goes along. */
  byName: Map<string, Target[]>;
  /** Those that an earlier fold of this delta added. They go again, unless the delta still names them. */
  addedEarlier: Map<string, Target>;
  conflicts: Conflict[];
}

/** Suggestions are slow to find, so a delta that is wrong throughout gets only so many. */
const MOST_SUGGESTIONS = 20;

export function findTargets(
  spec: Outline,
  delta: Search["delta"],
  bases: Basis[],
): Pick<Search, "targets" | "conflicts"> {
  const targets = readRequirements(spec).map((block): Target => {
    const current = spec.lines.slice(block.at, block.end);
    return { block, current, seen: current, wanted: current };
  });
  const byName = groupBy(targets, ({ block }) => nameKey(block?.name ?? ""));
  const search: Search = { delta, targets, byName, addedEarlier: new Map(), conflicts: [] };
  applyBases(search, bases);
  for (const each of delta.renamed) rename(search, each);
  for (const each of new Map(delta.removed.map((each) => [nameKey(each.name), each])).values()) remove(search, each);
  for (const each of delta.modified) modify(search, each);
  for (const each of delta.added) add(search, each);
  return search;
}

/** Puts the requirements as the delta's author saw them, before any fold. The delta is then read against those. */
function applyBases({ targets, byName, addedEarlier }: Search, bases: Basis[]): void {
  for (const { seen, folded } of bases) {
    const target = seen && !folded ? byName.get(keyIn(seen))?.[0] : undefined;
    if (target) Object.assign(target, { seen, wanted: seen });
  }
  const undone: Target[] = [];
  for (const { seen, folded } of bases) {
    if (!folded) continue;
    const inSpec = byName.get(keyIn(folded))?.shift();
    const target = Object.assign(inSpec ?? { current: [] }, { seen, folded, wanted: seen ?? [] });
    if (!inSpec) targets.push(target);
    undone.push(target);
  }
  for (const target of undone) {
    if (target.seen) byName.set(keyIn(target.seen), [target]);
    else addedEarlier.set(keyIn(target.folded), target);
  }
}

function addConflict({ conflicts }: Search, key: string, details: Omit<Conflict, "key">): undefined {
  conflicts.push({ key: nameKey(key), ...details });
}

/** Takes up a requirement that an earlier fold added, if there is one of this name. */
function keepAdded({ addedEarlier, byName }: Search, name: string): Target | undefined {
  const target = addedEarlier.get(nameKey(name));
  if (!target) return undefined;
  addedEarlier.delete(nameKey(name));
  byName.set(nameKey(name), [target]);
  target.wanted = target.folded ?? [];
  return target;
}

function findTarget(search: Search, operation: string, name: string, line: number): Target | undefined {
  const [target = keepAdded(search, name), twin] = search.byName.get(nameKey(name)) ?? [];
  if (target && !twin) return Object.assign(target, { line });
  const key = `${operation} ${name}`;
  const lead = `"${name}" cannot be ${operation}`;
  if (twin) {
    const message = `${lead}: the spec has two requirements of that name.`;
    return addConflict(search, key, { line, message, fix: "Give them different names in the spec first." });
  }
  const names = (): string[] => [...search.byName.values()].flat().map(({ wanted }) => nameIn(wanted));
  const near =
    search.conflicts.length < MOST_SUGGESTIONS && name.length < 200 ? closestMatch(name, names()) : undefined;
  const otherwise = operation === "modified" ? "list it as ADDED if it is new" : "take it out if that is done already";
  const fix = near ? `Did you mean "${near}"?` : `Use its present name, or ${otherwise}.`;
  return addConflict(search, key, { line, message: `${lead}: there is no such requirement.`, fix });
}

function rename(search: Search, { from, to, line }: Delta["renamed"][number]): undefined {
  if (!from || !to) {
    const fix = "Write:  - FROM: `### Requirement: OLD`\n        - TO: `### Requirement: NEW`";
    return addConflict(search, `half ${from} ${to}`, { line, message: "A rename needs a FROM and a TO.", fix });
  }
  const target = findTarget(search, "renamed", from, line);
  if (!target) return;
  if (nameKey(from) !== nameKey(to) && search.byName.get(nameKey(to))?.length) {
    const message = `"${from}" cannot be renamed: "${to}" exists already.`;
    return addConflict(search, `taken ${to}`, { line, message, fix: "Choose another name." });
  }
  search.byName.delete(nameKey(from));
  search.byName.set(nameKey(to), [target]);
  target.wanted = target.wanted.with(0, `### Requirement: ${to}`);
}

function remove(search: Search, { name, line }: Delta["removed"][number]): void {
  const target = findTarget(search, "removed", name, line);
  if (!target) return;
  search.byName.delete(nameKey(name));
  target.wanted = [];
}

const sameBody = (a: string[], b: string[]): boolean => sameWording(a.slice(1), b.slice(1));

function modify(search: Search, source: RequirementBlock): undefined {
  const { name, line } = source;
  const target = findTarget(search, "modified", name, line);
  if (!target) return;
  const wanted = foldedLines(search.delta.doc, source);
  if (!target.source) Object.assign(target, { wanted, source });
  if (sameBody(target.wanted, wanted)) return;
  const message = `"${name}" is modified twice, and the second text would erase the first.`;
  return addConflict(search, `twice ${name}`, { line, message, fix: "Merge the two into one." });
}

function add(search: Search, source: RequirementBlock): undefined {
  const { name, line } = source;
  const wanted = foldedLines(search.delta.doc, source);
  const [existing] = search.byName.get(nameKey(name)) ?? [];
  if (existing) {
    if (sameBody(existing.wanted, wanted)) return;
    const message = `"${name}" cannot be added: it exists already, with other text.`;
    const fix = 'Move it to "## MODIFIED Requirements", or give it another name.';
    return addConflict(search, `added ${name}`, { line, message, fix });
  }
  const earlier = keepAdded(search, name);
  const target = Object.assign(earlier ?? { current: [] }, { wanted, line, source });
  if (!earlier) search.targets.push(target);
  search.byName.set(nameKey(name), [target]);
}
