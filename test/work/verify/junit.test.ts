import { truncateSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { findIncrement } from "../../../src/documents/increments/increments.js";
import { parseJunit } from "../../../src/work/verify/junit.js";
import { recordTests } from "../../../src/work/verify/record.js";
import { readReports, stampReports } from "../../../src/work/verify/reports.js";
import { runTests } from "../../../src/work/verify/run.js";
import { projectWith } from "../../support/fixtures.js";
import { junit, withCriteria } from "../../support/proof.js";
import { emptyFolder } from "../../support/sandbox.js";

// Each report in reports/ was written by the runner that it is named after, for the same six criteria:
// 01 passes, 02 fails, 03 is skipped, 04 has an error outside its assertions, 05 is to do, 06 passes on a retry.
it.each([
  ["vitest.xml", "passed failed skipped skipped skipped passed"],
  ["node.xml", "passed failed skipped failed skipped passed"],
  ["pytest.xml", "passed failed skipped failed skipped passed"],
  ["nextest.xml", "passed failed untested untested untested passed"],
  ["TEST-*.xml", "passed failed skipped failed untested passed"],
  // gotestsum writes a retry as a second test of the same name.
  ["gotestsum.xml", "passed failed skipped untested untested failed"],
])("reads %s", async (glob, expected) => {
  const six = ["a", "b", "c", "d", "e", "f"];
  const project = await projectWith({ ...withCriteria("0001-export", six), ...withCriteria("0002-import", six) });
  const { results } = await runTests(project, { root: resolve("test/work/verify/reports"), globs: [glob] });
  const resultsOf = async (id: string) =>
    (await recordTests(project, await findIncrement(project, id), results)).proof.map(({ result }) => result);
  expect((await resultsOf("1")).join(" ")).toBe(expected);
  expect(new Set(await resultsOf("2"))).toEqual(new Set(["untested"]));
});

describe("a report", () => {
  const suite = (body: string) => `<testsuite>${body}</testsuite>`;

  it.each([
    ['<testcase name="a" status="notrun"/>', "skipped"],
    ['<testcase name="a" status="run" result="completed"/>', "passed"],
    ['<testcase name="a" status="fail"/>', "failed"],
    ['<testcase name="a"><skipped/><error/></testcase>', "failed"],
    ['<testcase name="a"><system-out><![CDATA[<failure/>]]></system-out></testcase>', "passed"],
    ['<testcase name="a"><failure message="&#27;[31mred&#x1B;[0m \u0000"/></testcase>', "failed"],
  ])("gives %s as %s", (body, result) => {
    expect(parseJunit("r.xml", suite(body))).toMatchObject([{ name: "a", result }]);
  });

  it("has labels from suites, the class and the test's own properties, but not from its output", () => {
    const properties = '<properties><property name="k" value="v"/><property name="n">text</property></properties>';
    const xml = `<testsuite name="s"><properties><property name="x" value="y"/></properties><testcase classname="c" name="t">${properties}<system-out>out</system-out></testcase></testsuite>`;
    expect(parseJunit("r.xml", xml)).toMatchObject([
      { name: "s > c > t", labels: ["s", "c", "t", "k", "v", "n", "text"] },
    ]);
  });

  it.each([
    ["", /empty/],
    ['<testsuite><testcase name="a"/>', /not well-formed/],
    ["TAP version 13\n<testsuite/>", /not well-formed/],
    ["<coverage/>", /starts with <coverage>/],
    ['<!DOCTYPE t [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><testsuite name="&b;"/>', /DOCTYPE/],
    ['<!DOCTYPE t [<!ENTITY a SYSTEM "secret.txt">]><testsuite>&a;</testsuite>', /DOCTYPE/],
    [suite("&unknown;"), /not well-formed/],
    ["<testsuite>".repeat(5000), /nests/],
  ])("is refused, case %#", (xml, message) => {
    expect(() => parseJunit("r.xml", xml)).toThrow(message);
  });

  it("is read in UTF-16, with a byte-order mark or with CRLF", () => {
    const xml = `<?xml version="1.0"?>\r\n${junit({ "größe 1": "passed" })}`;
    const { dir } = emptyFolder().write({ "a.xml": Buffer.from(`\ufeff${xml}`, "utf16le"), "b.xml": `\ufeff${xml}` });
    expect(readReports({ root: dir, globs: ["."] }).tests).toMatchObject([{ name: "größe 1" }, { name: "größe 1" }]);
  });

  it("is refused if it is huge, and then no other is used", () => {
    const folder = emptyFolder().write({ "a.xml": junit({ a: "passed" }), "b.xml": "" });
    truncateSync(folder.path("b.xml"), 2 ** 26);
    expect(readReports({ root: folder.dir, globs: ["*.xml"] })).toMatchObject({
      tests: undefined,
      findings: [{ rule: "test-report-unreadable", path: "b.xml", message: expect.stringContaining("50 MB") }],
    });
  });

  it("is not used unless the run wrote it", () => {
    const folder = emptyFolder().write({
      "web/out/old.xml": junit({ old: "passed" }),
      "web/out/again.xml": junit({ before: "passed" }),
    });
    const places = { root: folder.dir, globs: ["**/out/*.xml"] };
    const beforeRun = stampReports(places);
    folder.write({
      "web/out/again.xml": junit({ [folder.path("again.js")]: "passed" }),
      "out/new.xml": junit({ new: "passed" }),
      "node_modules/x/out/theirs.xml": junit({ theirs: "passed" }),
    });
    expect(readReports(places, beforeRun)).toMatchObject({
      tests: [{ name: "new" }, { name: "again.js" }],
      findings: [{ rule: "test-report-stale", path: "web/out/old.xml" }],
    });
  });
});
