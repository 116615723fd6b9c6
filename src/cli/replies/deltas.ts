import { groupBy } from "../../base/lib/collections.js";
import type { RequirementChange } from "../../base/project/plan.js";
import { bold, diffLine, dim } from "../style.js";

/** What a fold would do to each spec, with the differences. */
export const foldPreview = (changes: RequirementChange[]): string[] =>
  [...groupBy(changes, ({ path }) => path)].flatMap(([path, ofSpec]) => [
    "",
    bold(`To be folded into ${path}`),
    ...ofSpec.flatMap(({ operation, requirement, diff }) => [
      `  ${operation.toUpperCase()} ${requirement}`,
      ...diff.map((line) => `    ${diffLine(line.trimEnd(), dim)}`),
    ]),
  ]);

/** A line for each spec that a fold changed. */
export const foldSummary = (changes: RequirementChange[]): string[] =>
  [...groupBy(changes, ({ path }) => path)].map(([path, ofSpec]) => {
    const counts = [...groupBy(ofSpec, ({ operation }) => operation)].map(([name, { length }]) => `${length} ${name}`);
    return dim(`  Folded into ${path}: ${counts.join(", ")}`);
  });
