import { expect, test } from "vitest";
import { project, repository } from "../../support/sandbox.js";

const record = (status: string) => `= Queues\n\n== Status\n\n${status}\n\n== Decision\n\nWe use queues.\n`;
const check = (reply, name: string) => reply.checks.find((each) => each.name === name);

test("init guards the records that it finds, and doctor adds a folder that came later", () => {
  const repo = repository({
    "handbook/ADR/001_queues.adoc": record("Accepted"),
    "handbook/ADR/002_logs.adoc": record("Pending"),
    "handbook/ADR/caching.adoc": "= Caching\n",
  });
  const said = repo.sw("init");
  expect(said).toContain("handbook/ADR: 2 records (1 proposed, 1 accepted)");
  expect(said).toMatch(/no number or status.*\n {2}handbook\/ADR\/caching.adoc/);
  repo.commit();
  repo.replace("handbook/ADR/001_queues.adoc", "use queues", "use files");
  expect(repo.refused()).toContain("decision-sealed");
  repo.git("reset", "--hard");
  repo.write({ "handbook/ADR/01-web/README.md": "# An index, which takes no number\n" }).commit();

  repo.write({ "billing/decisions/001_tax.adoc": record("Accepted") });
  const doctor = repo.json("doctor", "--fix");
  expect([check(doctor, "decision-folders").status, check(doctor, "decision-seals").status]).toEqual([
    "repaired",
    "ok",
  ]);
  expect(repo.json("adr", "list").decisions.map(({ id }) => id)).toEqual(["BILLING-ADR-0001", "ADR-0001", "ADR-0002"]);
});

test("doctor names each record that an earlier release sealed and this one does not", () => {
  const under = (heading: string, status: string) => `# Queues\n\n## ${heading}\n\n${status}\n`;
  const repo = project({
    "adr/0001-a.md": under("Status", "Pending"),
    "adr/0002-b.md": under("Statut", "Proposed"),
    "adr/0003-c.md": under("Status", "### Draft"),
    "adr/0004-d.md": under("Status", "Proposed"),
    "adr/0005-e.md": "---\nstatus: draft\n---\n",
    "adr/0006-f.md": "# Queues\n\n**Status:** Proposed\n",
    "adr/0099-template.md": under("Status", "Accepted"),
  });
  const freed = () => repo.json("doctor").findings.filter(({ rule }) => rule === "decision-unsealed");
  expect(freed().map(({ path }) => path)).toEqual([
    "adr/0001-a.md",
    "adr/0002-b.md",
    "adr/0003-c.md",
    "adr/0099-template.md",
  ]);
  repo.configure({ decisions: { statuses: {} } });
  expect(freed()).toEqual([]);
});
