import { expect, test } from "vitest";
import { warning } from "../../src/base/lib/findings.js";
import { githubAnnotations, sarifLog } from "../../src/guard/ci/reports.js";

const resultOf = (finding) => JSON.parse(sarifLog([finding])).runs[0].results[0];

test("an annotation stays one command", () => {
  expect(githubAnnotations([warning("unreadable", "1%\r\n::error::x", { path: "a:b,c.md", line: 2 })])).toBe(
    "::warning file=a%3Ab%2Cc.md,line=2,title=unreadable::1%25%0D%0A::error::x",
  );
});

test("SARIF holds no placeholder or link, and locates every result", () => {
  const { message, locations } = resultOf(warning("unreadable", "{0} [a](1)"));
  expect(message.text).toBe("{{0}} \\[a\\](1)");
  expect(locations).toEqual([
    { physicalLocation: { artifactLocation: { uri: ".specweave" }, region: { startLine: 1 } } },
  ]);
  const [{ physicalLocation }] = resultOf(warning("unreadable", "x", { path: "a b/#.md" })).locations;
  expect(physicalLocation.artifactLocation.uri).toBe("a%20b/%23.md");
});
