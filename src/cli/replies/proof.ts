import { oneLine } from "../../base/text/text.js";
import { describeProof, type Proof, resultLabel } from "../../documents/increments/evidence.js";
import { firstFew } from "../../reports/diff/phrases.js";
import type { Tested } from "../../reports/tested.js";
import { columns, dim, green, red, yellow } from "../style.js";

const MOST_TESTS = 5;

function paintResult(label: string): string {
  if (label === "failed") return red(label);
  return label === "passed" || label === "manual" ? green(label) : yellow(label);
}

/** Something with an ID and the tests that name it. */
interface TestedRow {
  id: string;
  title: string;
  result: string;
  tests: string[];
}

/** A line for each row, with its first tests below it. */
export function testedLines(rows: TestedRow[]): string[] {
  const cells = rows.flatMap(({ id, title, result, tests }) => {
    const details = firstFew(tests, MOST_TESTS).map((test) => ["", "", dim(oneLine(test))]);
    return [[oneLine(id), paintResult(result), oneLine(title)], ...details];
  });
  return columns(cells);
}

export const proofLines = (proof: Proof[]): string[] =>
  testedLines(
    proof.map((each) => ({ id: each.id, title: each.text, result: resultLabel(each), tests: describeProof(each) })),
  );

/** A line for each test: "confirmed by NAME" where it passed for the words as they are now. */
export function confirmationLines(tested: Tested | undefined): string[] {
  if (!tested) return [];
  if (tested.result === "stale") return [yellow("reworded since it was verified")];
  const lines = tested.tests.map(({ name, result }) =>
    result === "passed" ? `${green("confirmed by")} ${oneLine(name)}` : `${paintResult(result)} test ${oneLine(name)}`,
  );
  if (tested.manual) lines.push(`${green("checked by")} ${oneLine(`${tested.manual.author}: ${tested.manual.note}`)}`);
  return lines.length > 0 ? firstFew(lines, MOST_TESTS) : [yellow("untested")];
}
