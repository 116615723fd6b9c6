import { groupBy } from "../collections.js";
import type { Outline } from "./outline.js";
import { nameKey, type RequirementBlock, type Scenario } from "./requirements.js";

/** The two names in `#### RENAMED Scenario: Old -> New`. */
function namesOf({ name, mark }: Scenario): { old: string; fresh: string } {
  const arrow = mark === "renamed" ? / (?:->|→) /.exec(name) : null;
  if (!arrow) return { old: name, fresh: name };
  return { old: name.slice(0, arrow.index).trim(), fresh: name.slice(arrow.index + arrow[0].length).trim() };
}

/** A requirement of a delta as it will stand in the spec: without removed scenarios, and renamed ones plainly headed. */
export function foldedLines(doc: Outline, { at, end, scenarios }: RequirementBlock): string[] {
  const lines: (string | undefined)[] = doc.lines.slice(at, end);
  const plain = new Set(scenarios.flatMap(({ name, mark }) => (mark ? [] : nameKey(name))));
  for (const scenario of scenarios) {
    if (!scenario.mark) continue;
    const { fresh } = namesOf(scenario);
    // A rename with no text of its own only points at a scenario that is written out under the new name.
    if (scenario.mark === "renamed" && !(scenario.end === scenario.at + 1 && plain.has(nameKey(fresh)))) {
      lines[scenario.at - at] = `#### Scenario: ${fresh}`;
    } else lines.fill(undefined, startWithGap(doc, scenario.at) - at, scenario.end - at);
  }
  return lines.filter((line) => line !== undefined);
}

/** The first of the blank lines above `at`, which go when the block goes. */
export function startWithGap({ lines }: Outline, at: number): number {
  let start = at;
  while (lines[start - 1]?.trim() === "") start--;
  return start;
}

/** The scenarios of `current` that `modified` neither keeps nor names as going. Two of one name need two. */
export function droppedScenarios(current: RequirementBlock, modified: RequirementBlock): Scenario[] {
  const named = groupBy(modified.scenarios, (scenario) => nameKey(namesOf(scenario).old));
  const renamedTo = groupBy(
    modified.scenarios.filter(({ mark }) => mark === "renamed"),
    (scenario) => nameKey(namesOf(scenario).fresh),
  );
  const held = new Set(current.scenarios.map(({ name }) => nameKey(name)));
  return current.scenarios.filter(({ name }) => {
    if (named.get(nameKey(name))?.pop()) return false;
    // Its new name answers for it only once the old one is gone, which is when the rename was folded before.
    const rename = renamedTo.get(nameKey(name))?.pop();
    return !rename || held.has(nameKey(namesOf(rename).old));
  });
}
