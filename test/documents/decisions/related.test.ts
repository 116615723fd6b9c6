import fc from "fast-check";
import { expect, it } from "vitest";
import { allDecisions } from "../../../src/documents/decisions/decisions.js";
import { decisionsRelatedTo } from "../../../src/documents/decisions/related.js";
import { summarizeDecision } from "../../../src/documents/decisions/standing.js";
import { projectWith, record } from "../../support/fixtures.js";

it("gives a record and its relatives the standing that reading all gives them", async () => {
  const pointer = fc.tuple(fc.constantFrom("supersedes", "superseded-by", "amends"), fc.integer({ min: 1, max: 8 }));
  const records = fc.array(fc.tuple(fc.constantFrom("accepted", "proposed"), fc.option(pointer, { freq: 2 })), {
    minLength: 1,
    maxLength: 8,
  });
  const property = fc.asyncProperty(records, async (written) => {
    const files = written.map(([status, to], at) => [
      `docs/adr/000${at + 1}-a.md`,
      record(status, "Text.", to ? `${to[0]}: ADR-000${to[1]}\n` : ""),
    ]);
    const project = await projectWith(Object.fromEntries(files));
    const related = (await decisionsRelatedTo(project, ["docs/adr/0001-a.md"])).map(summarizeDecision);
    expect(related[0].id).toBe("ADR-0001");
    expect((await allDecisions(project)).map(summarizeDecision)).toEqual(expect.arrayContaining(related));
  });
  await fc.assert(property, { seed: 1 });
});
