import { expect, it } from "vitest";
import { fingerprint } from "../../src/graph/confirmations.js";
import { record } from "../support/fixtures.js";
import { evidence, withCriteria } from "../support/proof.js";
import { siteOf } from "../support/site.js";

it("shows the tests of a criterion and of a decision", async () => {
  const words = fingerprint({ kind: "decision", title: "Keep invoices" });
  const tests = [{ name: "ADR-1 keeps <all>", result: "failed" }];
  const { at } = await siteOf({
    ...withCriteria("0001-export", ["Rows"]),
    ...evidence("0001-export", ["Rows", "passed"]),
    "docs/adr/0001-keep.md": record(),
    ".specweave/evidence.json": JSON.stringify({ confirmations: [{ id: "ADR-0001", title: "", words, tests }] }),
  });
  const pageAt = (name: RegExp) => JSON.stringify(at[Object.keys(at).find((path) => name.test(path))]);
  expect(pageAt(/0001-export\.html$/)).toContain("Passed: test 1");
  expect(pageAt(/adr-0001.*\.html$/i)).toMatch(/keeps &(?:lt|#x3C);all(?:>|&gt;): failed/);
});
