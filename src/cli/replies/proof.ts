import { oneLine } from "../../base/text/text.js";
import { describeProof, type Proof, resultLabel } from "../../documents/increments/evidence.js";
import { firstFew } from "../../reports/diff/phrases.js";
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
