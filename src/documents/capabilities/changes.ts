import { diffArrays } from "diff";
import type { RequirementChange } from "../../base/project/plan.js";
import type { Folded } from "./folds.js";

/** Every line of both, each behind `- `, `+ ` or two spaces. */
export function diffLines(before: string[], after: string[]): string[] {
  const prefixed = (sign: string, lines: string[]): string[] => lines.map((line) => `${sign} ${line}`);
  // Limited, since the time grows with the square of the difference.
  const parts = diffArrays(before, after, { maxEditLength: 1000 });
  if (!parts) return [...prefixed("-", before), ...prefixed("+", after)];
  return parts.flatMap(({ value, added, removed }) => {
    if (added) return prefixed("+", value);
    return prefixed(removed ? "-" : " ", value);
  });
}

/** The changes, in the order in which they apply. A delta with a conflict changes nothing. */
export const requirementChanges = (folded: Folded[]): RequirementChange[] =>
  folded.flatMap(({ delta: { capability }, path, steps, conflicts }) =>
    (conflicts.length > 0 ? [] : steps).map((step) => {
      const { operation, requirement, from } = step;
      return { capability, path, operation, requirement, from, diff: diffLines(step.before, step.after) };
    }),
  );
