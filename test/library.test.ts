import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { increment, record } from "./support/fixtures.js";
import { project, repository } from "./support/sandbox.js";

const { openProject, SpecwardenError } = library;
const RECORD = "docs/adr/0001-keep.md";

test("it exports two values", () => {
  expect(Object.keys(library).sort()).toEqual(["SpecwardenError", "openProject"]);
});

test("it lists what the command lists, from any subfolder, and sees later changes", async () => {
  const repo = project({ ...increment("0001-a", "completed", "x"), [RECORD]: record() });
  const opened = await openProject(repo.path("docs/adr"));
  expect([opened.root, (await opened.increments()).length]).toEqual([repo.dir, 1]);
  repo.write(increment("0002-b"));
  expect(await opened.increments()).toEqual(repo.json("status", "--all").increments);
  expect(await opened.decisions()).toEqual(repo.json("adr", "list").decisions);
});

test("a broken rule is a finding, in the scope that holds it", async () => {
  const repo = project({ [RECORD]: record() }).replace(RECORD, "ten years", "a week");
  const opened = await openProject(repo.dir);
  expect(await opened.check()).toMatchObject({ ok: false, findings: [{ rule: "decision-sealed" }] });
  expect(await opened.check({ kind: "staged" })).toEqual({ ok: true, findings: [] });
  const commit = repo.commit();
  expect((await opened.check({ kind: "range", range: "HEAD~1..HEAD" })).findings).toMatchObject([{ commit }]);
});

test("a dry run of sync writes nothing, and a second sync changes nothing", async () => {
  const repo = project(increment("0001-a"));
  const opened = await openProject(repo.dir);
  const { changed } = await opened.sync({ dryRun: true });
  expect(repo.changes()).toBe("");
  expect((await opened.sync()).changed).toEqual(changed);
  expect(repo.has(changed[0])).toBe(true);
  expect((await opened.sync()).changed).toEqual([]);
});

test("what cannot be answered is thrown, with its findings", async () => {
  const repo = repository();
  const failure = await openProject(repo.dir).catch((cause) => cause);
  expect(failure).toBeInstanceOf(SpecwardenError);
  expect(failure).toMatchObject({ exitCode: 2, findings: [{ rule: "no-project" }] });
  for (const path of ["nowhere", "README.md"]) {
    await expect(openProject(repo.path(path))).rejects.toMatchObject({ findings: [{ rule: "no-repository" }] });
  }
  const opened = await openProject(repo.configure({}).dir);
  await expect(opened.check({ kind: "stage" })).rejects.toMatchObject({ findings: [{ rule: "usage" }] });
});
