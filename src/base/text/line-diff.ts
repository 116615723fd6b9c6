import { diffArrays } from "diff";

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
