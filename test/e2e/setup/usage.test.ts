import { expect, test } from "vitest";
import { emptyFolder, repository } from "../../support/sandbox.js";

test.each([
  [["stauts"], /Unknown command 'stauts'.*status/s, "sw --help"],
  [["status", "--al"], /Unknown option '--al'.*--all/s, "sw status --help"],
  [["task", "done"], /Missing required argument 'task'/, "sw task done --help"],
  [["task"], /A subcommand is needed/, "list"],
])("sw %j is a usage error, for people and in JSON", (args, message, fix) => {
  const folder = emptyFolder();
  const { code, stdout, stderr } = folder.run("sw", args);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(folder.json(...args)).toMatchObject({
    code: 2,
    ok: false,
    findings: [{ rule: "usage", message: expect.stringMatching(message), fix: expect.stringContaining(fix) }],
  });
});

test("help needs no repository, and puts the five everyday commands first", () => {
  const names = [
    ...emptyFolder()
      .sw()
      .matchAll(/^ {2}([a-z]+) {2,}[A-Z]/gm),
  ].map((match) => match[1]);
  expect(names.slice(0, 5)).toEqual(["inc", "status", "task", "done", "adr"]);
});

test("--json alone, or before the command, still prints one document", () => {
  const folder = emptyFolder();
  expect(folder.json().text).toContain("Usage: sw");
  expect(JSON.parse(folder.run("sw", ["--json", "status"]).stdout).findings[0].rule).toBe("no-repository");
});

test("no project, or a broken configuration, is exit 2 with the remedy", () => {
  const repo = repository();
  expect(repo.json("status")).toMatchObject({ code: 2, findings: [{ fix: expect.stringContaining("sw init") }] });
  const { code, stderr } = repo.write({ ".specweave/config.json": "{\n  oops\n}" }).run("sw", ["status"]);
  expect([code, stderr.split("\n")[0]]).toEqual([2, "✗ config-invalid  .specweave/config.json:2"]);
});

test("a closed pipe is no error", () => {
  expect(emptyFolder().run("sh", ["-c", '{ sw --help; echo "$?" >&2; } | true']).stderr).toBe("0\n");
});
