import fc from "fast-check";
import { expect, it } from "vitest";
import { mentionFinder } from "../../../src/work/verify/mentions.js";

const candidate = (id: string, ...criteria: string[]) => {
  const [, digits = "0", suffix = "", slug = id] = /^(\d+)([A-Z]?)-(.*)/.exec(id) ?? [];
  return { id, number: Number(digits), suffix, slug, criteria };
};
const INCREMENTS = [
  candidate("0001-export", "AC-US1-01", "AC-US1-02", "AC-01", "AC-01b", "AC-FE-US2-01"),
  candidate("0002-import", "AC-US1-01", "AC-US1-02", "AC-7"),
  candidate("0002G-audit", "AC-US1-01"),
  candidate("001-search", "FR-001", "US1-AC2"),
  candidate("001-filters", "FR-001"),
  { ...candidate("saved-views", "R2.1"), layout: "kiro" },
];
const ARTIFACTS = ["ADR-0003", "ADR-0004", "ADR-0004", "REQ_001", "billing/keep-invoices", "login"].map((id) => ({
  id,
}));
const find = mentionFinder(INCREMENTS, ARTIFACTS);

function named(...labels: string[]) {
  const { criteria, artifacts, ambiguous } = find(labels);
  const ids = criteria.map(({ increment, id }) => `${increment.id}/${id}`);
  return [...ids, ...artifacts.map(({ id }) => id), ...ambiguous.map(() => "?")].join(" ");
}

it.each([
  ["0001/AC-US1-01 holds every row", "0001-export/AC-US1-01"],
  ["[2/AC-US1-1] reads", "0002-import/AC-US1-01"],
  ["0002-old-name/AC-US1-01", "0002-import/AC-US1-01"],
  ["test_0002_import_ac_us1_02_reads", "0002-import/AC-US1-02"],
  ["test0001AcUs1_01EveryRow", "0001-export/AC-US1-01"],
  ["Test0002G_AC_US1_01", "0002G-audit/AC-US1-01"],
  ["0001 AC-US1-01", "0001-export/AC-US1-01"],
  ["TestExport/holds_0001/AC-US1-01#01", "0001-export/AC-US1-01"],
  ["0001/AC-US1-01, AC-US1-02 and 0002/AC-US1-01", "0001-export/AC-US1-01 0001-export/AC-US1-02 0002-import/AC-US1-01"],
  ["test_0002_ac_us1_01_ac_us1_02", "0002-import/AC-US1-01 0002-import/AC-US1-02"],
  ["AC-7 is the only one", "0002-import/AC-7"],
  ["test_ac_fe_us2_01", "0001-export/AC-FE-US2-01"],
  ["AC-01b", "0001-export/AC-01b"],
  ["AC-01 b is a word", "0001-export/AC-01"],
  ["001-search/FR-001", "001-search/FR-001"],
  ["001/US1/AC2", "001-search/US1-AC2"],
  ["test_saved_views_2_1", "saved-views/R2.1"],
  ["ADR-3: no SQL in views", "ADR-0003"],
  ["test_adr_0003_and_req_001", "ADR-0003 REQ_001"],
  ["billing/keep-invoices for ten years", "billing/keep-invoices"],
  // Ambiguous:
  ["AC-US1-01 holds every row", "?"],
  ["retries 2 AC-US1-01", "?"],
  ["TestPhase2/AC-US1-01", "?"],
  ["001/FR-001", "?"],
  ["ADR-0004", "?"],
  // Nothing:
  ["0009/AC-7", ""],
  ["0001/AC-7", ""],
  ["0001/AC-US1-011", ""],
  ["AC-01c, AC-01.2, mac_01, ADR-30", ""],
  ["upgrades from 2.1 after login", ""],
])("%s names %s", (label, expected) => {
  expect(named(label)).toBe(expected);
});

it("takes the increment of a bare ID from the class or the suite, if they name just one", () => {
  expect(named("tests/test_0002_import.py", "test_ac_us1_02")).toBe("0002-import/AC-US1-02");
  expect(named("0001 and 0002", "AC-US1-02")).toBe("?");
});

it("finds an ID whatever plain words stand around it", () => {
  const words = fc.stringMatching(/^[d-z ]{0,20}$/);
  const spellings = fc.constantFrom("0002/AC-US1-02", "0002_ac_us1_02", "0002-import/AC-US1-02");
  const property = fc.property(words, spellings, fc.constantFrom(" ", "_"), words, (before, id, gap, after) => {
    expect(named([before, id, after].join(gap))).toBe("0002-import/AC-US1-02");
  });
  fc.assert(property, { seed: 1 });
});
