import { groupBy } from "../../../base/lib/collections.js";
import { closestMatch } from "../../../base/lib/findings.js";
import { type Outline, outline, type ParseProblem } from "../../../base/text/markdown/outline.js";
import { patchLines } from "../../../base/text/text.js";
import type { Delta } from "../read/delta.js";
import { findUnreadHeadings, nameKey, type RequirementBlock, readRequirements } from "../read/requirements.js";
import { type Entry, patchesOf } from "./patches.js";
import { droppedScenarios, foldedLines } from "./scenarios.js";

/** Why a delta cannot be applied. `line` is in the delta. */
export interface Conflict extends ParseProblem {
  /** Identifies the conflict within its delta, even after its lines move. */
  key: string;
  diff?: string[];
}

export interface Step {
  operation: "renamed" | "removed" | "modified" | "added";
  requirement: string;
  /** The name that a renamed requirement had. */
  from?: string;
  before: string[];
  after: string[];
}

/** `text` may be written only if there is no conflict. */
export interface Fold {
  text: string;
  steps: Step[];
  conflicts: Conflict[];
}

interface Folding extends Omit<Fold, "text"> {
  spec: Outline;
  delta: Pick<Delta, "doc">;
  entries: Entry[];
  byName: Map<string, Entry[]>;
  /** The lines of the spec, counted from 1, that look like a requirement or scenario and are not read as one. */
  unread: Set<number | undefined>;
}

const MOST_SHOWN = 20;

/** Applies a delta to the text of a capability spec. Every line outside the requirements that it names stays. */
export function fold(text: string, delta: Omit<Delta, "problems">): Fold {
  const spec = outline(text);
  const entries = readRequirements(spec).map(
    (block): Entry => ({ name: block.name, lines: spec.lines.slice(block.at, block.end), block }),
  );
  const byName = groupBy(entries, ({ name }) => nameKey(name));
  const blocks = entries.flatMap(({ block }) => block ?? []);
  const unread = new Set(findUnreadHeadings(spec, blocks).map(({ line }) => line));
  const folding: Folding = { spec, delta, entries, byName, unread, steps: [], conflicts: [] };
  for (const each of delta.renamed) rename(folding, each);
  for (const each of new Map(delta.removed.map((each) => [nameKey(each.name), each])).values()) remove(folding, each);
  for (const each of delta.modified) modify(folding, each);
  for (const each of delta.added) add(folding, each);

  const { steps, conflicts } = folding;
  const folded = steps.length > 0 ? patchLines(text, patchesOf(spec, entries)) : text;
  // A fence or comment that is left open would pair up with a later mark, and hide the requirements between.
  const [unclosed] = steps.length > 0 ? delta.doc.problems : [];
  if (unclosed) conflicts.push({ ...unclosed, key: "unclosed" });
  else if (readRequirements(outline(folded)).length !== entries.filter(({ lines }) => lines.length > 0).length) {
    const message = "The spec has a fence or comment that never closes, and folding would hide a requirement in it.";
    conflicts.push({ key: "unclosed", message, fix: "Close it in the capability's spec.md." });
  }
  return { text: folded, steps, conflicts };
}

function addConflict({ conflicts }: Folding, key: string, details: Omit<Conflict, "key">): undefined {
  conflicts.push({ key: nameKey(key), ...details });
}

function findTarget(folding: Folding, operation: Step["operation"], name: string, line: number): Entry | undefined {
  const [entry, twin] = folding.byName.get(nameKey(name)) ?? [];
  if (entry && !twin) return entry;
  const key = `${operation} ${name}`;
  const lead = `"${name}" cannot be ${operation}`;
  if (twin) {
    const message = `${lead}: the spec has two requirements of that name.`;
    return addConflict(folding, key, { line, message, fix: "Give them different names in the spec first." });
  }
  const names = (): string[] => [...folding.byName.values()].flat().map((each) => each.name);
  const near = folding.conflicts.length < MOST_SHOWN && name.length < 200 ? closestMatch(name, names()) : undefined;
  const otherwise = operation === "modified" ? "list it as ADDED if it is new" : "take it out if that is done already";
  const fix = near ? `Did you mean "${near}"?` : `Use its present name, or ${otherwise}.`;
  return addConflict(folding, key, { line, message: `${lead}: there is no such requirement.`, fix });
}

function rename(folding: Folding, { from, to, line }: Delta["renamed"][number]): undefined {
  if (!from || !to) {
    const fix = "Write:  - FROM: `### Requirement: OLD`\n        - TO: `### Requirement: NEW`";
    return addConflict(folding, `half ${from} ${to}`, { line, message: "A rename needs a FROM and a TO.", fix });
  }
  const entry = findTarget(folding, "renamed", from, line);
  if (!entry) return;
  if (nameKey(from) !== nameKey(to) && folding.byName.has(nameKey(to))) {
    const message = `"${from}" cannot be renamed: "${to}" exists already.`;
    return addConflict(folding, `taken ${to}`, { line, message, fix: "Choose another name." });
  }
  folding.byName.delete(nameKey(from));
  folding.byName.set(nameKey(to), [entry]);
  const before = entry.lines.slice(0, 1);
  const after = [`### Requirement: ${to}`];
  folding.steps.push({ operation: "renamed", requirement: to, from: entry.name, before, after });
  entry.name = to;
  entry.lines = after.concat(entry.lines.slice(1));
}

function remove(folding: Folding, { name, line }: Delta["removed"][number]): void {
  const entry = findTarget(folding, "removed", name, line);
  if (!entry) return;
  folding.steps.push({ operation: "removed", requirement: entry.name, before: entry.lines, after: [] });
  folding.byName.delete(nameKey(name));
  entry.lines = [];
}

const sameText = (a: string[], b: string[]): boolean =>
  a.length === b.length && a.every((line, at) => at === 0 || line.trimEnd() === b[at]?.trimEnd());

function modify(folding: Folding, block: RequirementBlock): undefined {
  const { name, line } = block;
  const entry = findTarget(folding, "modified", name, line);
  if (!entry?.block) return;
  const lines = foldedLines(folding.delta.doc, block);
  if (entry.modified) {
    if (sameText(entry.lines, lines)) return;
    const message = `"${name}" is modified twice, and the second text would erase the first.`;
    return addConflict(folding, `twice ${name}`, { line, message, fix: "Merge the two into one." });
  }
  for (const { name: scenario, at, end } of droppedScenarios(entry.block, block)) {
    addConflict(folding, `drops ${name}/${scenario}`, {
      line,
      message: `Modifying "${name}" would erase its scenario "${scenario}", which may be newer than this delta.`,
      diff: folding.spec.lines.slice(at, Math.min(end, at + MOST_SHOWN)).map((each) => `- ${each}`),
      fix: [
        "Keep it:    copy it into this requirement",
        `Drop it:    add the heading  #### REMOVED Scenario: ${scenario}`,
        `Rename it:  head its new text  #### RENAMED Scenario: ${scenario} -> NEW NAME`,
      ].join("\n"),
    });
  }
  const kept = new Set(lines.map((each) => each.trim()));
  for (let at = entry.block.at; at < entry.block.end; at++) {
    const text = folding.spec.lines[at]?.trim() ?? "";
    if (!folding.unread.has(at + 1) || kept.has(text)) continue;
    const message = `Modifying "${name}" would erase line ${at + 1} of the spec, which looks like a scenario or requirement.`;
    const fix = "Copy it into this requirement, or head it properly in the spec first.";
    addConflict(folding, `erases ${name}/${text}`, { line, message, diff: [`- ${text}`], fix });
  }
  if (lines.join("\n") !== entry.lines.join("\n")) {
    folding.steps.push({ operation: "modified", requirement: name, before: entry.lines, after: lines });
  }
  Object.assign(entry, { lines, modified: true });
}

function add(folding: Folding, block: RequirementBlock): undefined {
  const { name, line } = block;
  const entry = { name, lines: foldedLines(folding.delta.doc, block) };
  const [existing] = folding.byName.get(nameKey(name)) ?? [];
  if (existing) {
    if (sameText(existing.lines, entry.lines)) return;
    const message = `"${name}" cannot be added: it exists already, with other text.`;
    const fix = 'Move it to "## MODIFIED Requirements", or give it another name.';
    return addConflict(folding, `added ${name}`, { line, message, fix });
  }
  folding.entries.push(entry);
  folding.byName.set(nameKey(name), [entry]);
  folding.steps.push({ operation: "added", requirement: name, before: [], after: entry.lines });
}
