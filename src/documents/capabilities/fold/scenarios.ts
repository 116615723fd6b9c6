import { groupBy } from "../../../base/lib/collections.js";
import type { Outline } from "../../../base/text/markdown/outline.js";
import { nameKey, type RequirementBlock, type Scenario } from "../read/requirements.js";

/** The two names in `#### RENAMED Scenario: Old -> New`. */
function namesOf({ name, mark }: Scenario): { old: string; newName: string } {
  const arrow = mark === "renamed" ? / (?:->|→) /.exec(name) : null;
  if (!arrow) return { old: name, newName: name };
  return { old: name.slice(0, arrow.index).trim(), newName: name.slice(arrow.index + arrow[0].length).trim() };
}

/** The names that a delta's requirement marks as removed, or renames. */
export const markedScenarios = ({ scenarios }: RequirementBlock): string[] =>
  scenarios.filter(({ mark }) => mark).map((scenario) => namesOf(scenario).old);

/** A requirement of a delta as it will read in the spec: removed scenarios are gone, renamed ones have their new name. */
export function foldedLines(doc: Outline, { at, end, scenarios }: RequirementBlock): string[] {
  const lines: (string | undefined)[] = doc.lines.slice(at, end);
  const plain = new Set(scenarios.flatMap(({ name, mark }) => (mark ? [] : nameKey(name))));
  for (const scenario of scenarios) {
    if (!scenario.mark) continue;
    const { newName } = namesOf(scenario);
    // A rename with no text of its own only points at a scenario that is written out under the new name.
    if (scenario.mark === "renamed" && !(scenario.end === scenario.at + 1 && plain.has(nameKey(newName)))) {
      lines[scenario.at - at] = `#### Scenario: ${newName}`;
    } else lines.fill(undefined, startWithGap(doc, scenario.at) - at, scenario.end - at);
  }
  return lines.filter((line) => line !== undefined);
}

/** The first of the blank lines above `at`. They are removed with the block. */
export function startWithGap({ lines }: Outline, at: number): number {
  let start = at;
  while (lines[start - 1]?.trim() === "") start--;
  return start;
}

/** The scenarios of `current` that `modified` neither keeps nor marks as removed. A repeated name counts each time. */
export function droppedScenarios(current: RequirementBlock, modified: RequirementBlock): Scenario[] {
  const named = groupBy(modified.scenarios, (scenario) => nameKey(namesOf(scenario).old));
  const renamedTo = groupBy(
    modified.scenarios.filter(({ mark }) => mark === "renamed"),
    (scenario) => nameKey(namesOf(scenario).newName),
  );
  const currentNames = new Set(current.scenarios.map(({ name }) => nameKey(name)));
  return current.scenarios.filter(({ name }) => {
    if (named.get(nameKey(name))?.pop()) return false;
    // A scenario that already has the new name is kept only if the old name is gone: the rename was folded earlier.
    const rename = renamedTo.get(nameKey(name))?.pop();
    return !rename || currentNames.has(nameKey(namesOf(rename).old));
  });
}
