import { expect, test } from "vitest";
import { withRepository } from "../../src/base/git/repository.js";
import { audit } from "../../src/guard/audit/audit.js";
import { perform } from "../../src/guard/perform.js";
import { planWaive } from "../../src/guard/waive.js";
import { errorsIn } from "../support/checking.js";
import { increment, record } from "../support/fixtures.js";
import { settings, waiver } from "../support/judge.js";
import { project, repository } from "../support/sandbox.js";

const PATH = "docs/adr/0001-invoices.md";
const saying = (text, status = "accepted") => ({ [PATH]: record(status, text) });
const audited = (repo, since) => withRepository(repo.dir, (opened) => audit(opened, { since }));
const waive = (repo, rule, path, reason = "A leaked key") =>
  withRepository(repo.dir, (opened) =>
    perform(opened, (now) => planWaive(opened, now, { rule, paths: [path], reason })),
  );
const REDACTING = settings({ waivers: { allow: ["decision-sealed"] } });

test("an audit tells breaches that stand from those mended or waived, and names each seal", async () => {
  const repo = project({ ...saying("A", "proposed"), ...increment("0001-a") });
  const sealed = repo.write(saying("A")).commit();
  const mended = repo.write(saying("B")).commit("--author=Web <web@example.com>", "--date=2026-03-04T10:00:00+02:00");
  repo.write(saying("A")).commit();
  repo.git("mv", PATH, "docs/adr/0001-keep.md");
  const waived = repo.write({ ...increment("0002-b"), ...waiver("0002-b") }).commit();
  const standing = repo.write(increment("0003-c")).commit();
  const adoption = repo.write({ ".specweave/specwarden.json": "{}" }).commit();

  expect(await audited(repo)).toMatchObject({
    findings: [
      {
        commit: mended,
        state: "mended",
        severity: "warning",
        author: "Web <web@example.com>",
        date: "2026-03-04T10:00:00+02:00",
      },
      { commit: waived, state: "waived", severity: "warning" },
      { commit: standing, state: "standing", severity: "error" },
    ],
    waivers: [{ commit: waived, reason: "Outage" }],
    seals: [{ id: "ADR-0001", path: "docs/adr/0001-keep.md", commit: sealed }],
    adoption,
  });
  expect(await audited(repo, adoption)).toMatchObject({ commits: 0, findings: [], waivers: [] });
  const { code, stdout } = repo.run("sw", ["audit"]);
  expect(code).toBe(1);
  expect(stdout).toContain(`in ${mended.slice(0, 10)} by Web <web@example.com> on 2026-03-04`);
  expect(stdout).toContain("In 7 commits, 1 breach stands; 1 mended, 1 waived.");
});

test("a waiver of the seal covers that text alone, and keeps the old one out of the audit", async () => {
  const repo = project({ ...saying("The key is hunter2."), ...REDACTING }).write(saying("The key is redacted."));
  expect(repo.in("docs").json("waive", "decision-sealed", "adr/0001-invoices.md", "--reason", "Leak")).toMatchObject({
    code: 0,
    waivers: [{ subject: PATH, author: "Dev <dev@example.com>" }],
  });
  expect(await errorsIn(repo.write(saying("Anything else.")), "worktree")).toEqual(["decision-sealed"]);
  repo.write(saying("The key is redacted.")).commit();
  const report = await audited(repo);
  expect(report.findings).toMatchObject([{ state: "waived" }]);
  expect(JSON.stringify(report)).not.toContain("hunter2");
  expect(await errorsIn(repo.write(saying("The key is hunter2.")), "worktree")).toEqual(["decision-sealed"]);
});

test("a breach that is already committed can be waived", async () => {
  const repo = project({ ...saying("A"), ...REDACTING });
  repo.write(saying("B")).commit();
  await waive(repo, "decision-sealed", PATH);
  repo.commit();
  expect(await errorsIn(repo, "HEAD~2..HEAD")).toEqual([]);
});

test("sw waive refuses what it cannot put on record", async () => {
  const repo = project({ ...saying("A"), ...increment("0001-a") }).write({ ...saying("B"), ...REDACTING });
  const failure = (...args) => waive(repo, ...args).catch(({ exitCode, findings }) => [exitCode, findings[0].rule]);
  expect(await failure("decision-sealed", PATH)).toEqual([1, "waiver-invalid"]);
  expect(await failure("decision-seald", PATH)).toEqual([2, "usage"]);
  expect(await failure("one-open-increment", PATH, " ")).toEqual([2, "usage"]);
  expect(await failure("one-open-increment", ".specweave/increments/0001-a")).toEqual([1, "nothing-to-waive"]);
  expect(repo.has(".specweave/waivers")).toBe(false);
});

test.each(["ISO-8859-1", "UTF-16"])("authors are read whatever git is set to print: %s", async (encoding) => {
  const repo = project(saying("A"));
  repo.write(saying("B")).commit("--author=Équipe <team@example.com>", "--date=2026-03-04T10:00:00+02:00");
  repo.git("config", "i18n.logOutputEncoding", encoding);
  expect((await audited(repo)).findings).toMatchObject([
    { author: "Équipe <team@example.com>", date: "2026-03-04T10:00:00+02:00" },
  ]);
});

test("an edit on a branch from before sw init is a breach once it is merged", async () => {
  const repo = repository(saying("A"));
  repo.git("branch", "old");
  const adoption = repo.write({ ...settings({}), ".specweave/specwarden.json": "{}" }).commit();
  repo.git("switch", "-q", "old");
  const edit = repo.write(saying("B")).commit();
  repo.git("switch", "-q", "main");
  repo.git("merge", "-q", "old");
  expect((await audited(repo, adoption)).findings).toMatchObject([{ commit: edit, state: "standing" }]);
});

test("a shallow clone does not name its last commit as the one that sealed a record", async () => {
  const repo = project(saying("A"));
  const since = repo.commit();
  repo.commit();
  repo.git("clone", "-q", "--depth=2", `file://${repo.dir}`, "../shallow");
  await expect(audited(repo.in("../shallow"), since)).rejects.toThrow(/shallow/);
});
