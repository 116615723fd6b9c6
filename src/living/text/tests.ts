import { shortenText, text } from "../../base/text/markdown/write.js";

const MOST_TESTS = 5;
const LONGEST_NAME = 200;

/** As Markdown for a cell or a list item. The evidence has them all. */
export function testNames(tests: string[]): string {
  const names = tests.slice(0, MOST_TESTS).map((name) => text(shortenText(name, LONGEST_NAME)));
  return names.join("; ") + (tests.length > MOST_TESTS ? `; and ${tests.length - MOST_TESTS} more` : "");
}
