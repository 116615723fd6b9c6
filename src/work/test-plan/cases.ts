import { textField } from "../../base/text/front-matter.js";
import { prose } from "../../base/text/markdown/write.js";
import { splitLines } from "../../base/text/text.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import type { Criterion } from "../../documents/increments/spec/spec.js";
import type { NewCase } from "./edit.js";
import { levelOfCriterion } from "./levels.js";
import { type ExistingTests, foundText, testsNaming } from "./report.js";
import type { StackKind } from "./stack.js";

const MARKED = /[([](?:priority:? )?(P[0-4])[,)\]]|\bpriority[*_: ]{1,6}(P[0-4])\b/i;
const RISKY = /\b(?:password|token|secret|permission|authori[sz]|authenticat|encrypt|payment|refund|delet)/i;

const priorityIn = (words: string): string | undefined => MARKED.exec(words)?.slice(1).find(Boolean)?.toUpperCase();

export const caseTitle = (criterion: Criterion): string => prose(criterion.text) || criterion.id;

/** A case for each of these criteria, numbered from `first`. */
export function newCases(
  increment: LoadedIncrement,
  criteria: Criterion[],
  { first, kind, tests }: { first: number; kind: StackKind; tests: ExistingTests },
): NewCase[] {
  const lines = splitLines(increment.specFile?.text ?? "");
  const criterionLines = new Set(increment.criteria.map(({ line }) => line - 1));
  const ofStories = new Map(
    increment.stories.map(({ id, at, end }) => {
      const ownLines = lines.slice(at, end).filter((_, index) => !criterionLines.has(at + index));
      return [id, priorityIn(ownLines.join("\n"))];
    }),
  );
  const ofIncrement = priorityIn(`(${textField(increment.fields.priority ?? increment.metadata.priority)})`);
  return criteria.map((criterion, index) => {
    const naming = testsNaming(tests, [criterion.id]);
    const stated = priorityIn(criterion.text) ?? ofStories.get(criterion.story ?? "") ?? ofIncrement;
    return {
      id: `TC-${String(first + index).padStart(3, "0")}`,
      title: caseTitle(criterion),
      criterion: criterion.id,
      level: tests.levels.get(naming[0] ?? "") ?? levelOfCriterion(criterion.text, kind),
      priority: stated ?? (RISKY.test(criterion.text) ? "P1" : "P2"),
      found: foundText({ tests: naming, obsolete: false }),
    };
  });
}
