import { expect, test } from "vitest";
import { record } from "../../support/fixtures.js";
import { guarded, repository } from "../../support/sandbox.js";

const PATH = "docs/adr/0001-a,b.md";

test("the hook and each scope of sw check judge their own tree", () => {
  const repo = guarded({ [PATH]: record() });
  repo.replace(PATH, "ten years", "100% of a day");
  expect([repo.json("check").rules, repo.json("check", "--staged").code]).toEqual([["decision-sealed"], 0]);
  expect(repo.refused("commit", "-am", "Work")).toBe(`✗ decision-sealed  ${PATH}:10
  ADR-0001 is accepted, so its text cannot change.
  - Invoices are kept for ten years.
  + Invoices are kept for 100% of a day.
  Keep your edit as a new decision:  sw adr supersede 1 --from-edit
  Add to it with a new record:       sw adr amend 1 "TITLE"
  Drop the edit:                     git restore -SW '${PATH}'
`);

  const commit = repo.commit("--no-verify");
  const annotation = repo.run("sw", ["check", "--range", "HEAD^..HEAD", "--format", "github"]);
  expect(annotation.code).toBe(1);
  expect(annotation.stdout).toMatch(
    /^::error file=docs\/adr\/0001-a%2Cb.md,line=10,title=decision-sealed::.*100%25.*\n$/,
  );
  const [result] = JSON.parse(repo.run("sw", ["check", "--range", "HEAD^..", "--format", "sarif"]).stdout).runs[0]
    .results;
  expect(result).toMatchObject({ ruleId: "decision-sealed", level: "error", properties: { commit } });
});

test("what cannot be judged exits 2", () => {
  const repo = repository();
  for (const scope of [[], ["--staged"], ["--all"], ["--range", "HEAD..HEAD"]]) {
    expect(repo.json("check", ...scope)).toMatchObject({ code: 2, rules: ["no-project"] });
  }
  repo.write({ ".specweave/config.json": "{\n  limits\n}" });
  expect(repo.json("check")).toMatchObject({ code: 2, findings: [{ rule: "config-invalid", line: 2 }] });
  expect(repo.json("check", "--range", "HEAD")).toMatchObject({ code: 2, rules: ["usage"] });
});
