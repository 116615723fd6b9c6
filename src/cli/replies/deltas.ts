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

/** A line for each spec that a fold changed, and every line that it removed. */
export const foldSummary = (changes: RequirementChange[]): string[] =>
  [...groupBy(changes, ({ path }) => path)].flatMap(([path, ofSpec]) => {
    const counts = [...groupBy(ofSpec, ({ operation }) => operation)].map(([name, { length }]) => `${length} ${name}`);
    return [dim(`  Folded into ${path}: ${counts.join(", ")}`), ...ofSpec.flatMap(removedLines)];
  });

function removedLines({ operation, requirement, diff }: RequirementChange): string[] {
  const removed = operation === "renamed" ? [] : diff.filter((line) => /^- .*\S/.test(line));
  if (removed.length === 0) return [];
  return [`    Removed from "${requirement}":`, ...removed.map((line) => `      ${diffLine(line.trimEnd(), dim)}`)];
}
