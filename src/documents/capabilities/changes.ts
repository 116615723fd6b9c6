import type { RequirementChange } from "../../base/project/plan.js";
import { diffLines } from "../../base/text/line-diff.js";
import type { Folded } from "./folds.js";

/** The changes, in the order in which they apply. A delta with a conflict changes nothing. */
export const requirementChanges = (folded: Folded[]): RequirementChange[] =>
  folded.flatMap(({ delta: { capability }, path, steps, conflicts }) =>
    (conflicts.length > 0 ? [] : steps).map((step) => {
      const { operation, requirement, from } = step;
      return { capability, path, operation, requirement, from, diff: diffLines(step.before, step.after) };
    }),
  );
