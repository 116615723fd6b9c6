import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { repository } from "../../support/sandbox.js";

/** Takes secretlint's arguments and writes its report, with "hunter2" as the only secret. */
const SECRETLINT = `const fs = require("fs");
  const [report, glob] = process.argv.slice(-2);
  const results = fs.readdirSync(glob.slice(0, -1)).map((name) => {
    const filePath = glob.slice(0, -1) + name;
    const line = fs.readFileSync(filePath, "utf8").split("\\n").indexOf("hunter2") + 1;
    return { filePath, messages: line ? [{ severity: "error", messageId: "PASSWORD", loc: { start: { line } } }] : [] };
  });
  fs.writeFileSync(report, JSON.stringify(results));`;

/** A repository that chose the scan, seen with nothing but git and `../bin` on the PATH. */
function scanning() {
  const repo = repository().write({ ".git/info/exclude": "node_modules\n" });
  repo.sw("init", "--secret-scan");
  repo.commit("--no-verify");
  const bin = repo.in("../bin");
  symlinkSync(repo.ok("sh", "-c", "command -v git"), bin.path("git"));
  return repo.in(".", { PATH: bin.dir });
}

it("scans what is staged, under any name, even in the commit that turns the scan off", () => {
  const name = "docs/-$(touch x) [a].md";
  const repo = scanning().write({ "node_modules/secretlint/bin/secretlint.js": SECRETLINT, [name]: "A\nhunter2\n" });
  repo.replace(".specweave/specwarden.json", '"secretScan": true', '"secretScan": false').git("add", "--all");
  const said = repo.write({ [name]: "A\n" }).refused("commit", "-m", "Work");
  expect(said).toContain(`secret-scan  ${name}:2`);
  expect(said).not.toContain("hunter2");
  repo.write({ [name]: "A\n" }).commit();
});

it("warns without a scanner, stops when one fails, and starts none for code", () => {
  const repo = scanning().write({ "docs/a.md": "A\n" });
  repo.git("add", "--all");
  const { code, output } = repo.run("git", ["commit", "-m", "Work"]);
  expect([code, output]).toEqual([0, expect.stringContaining("were not scanned")]);
  repo.write({ "../bin/gitleaks": "#!/bin/sh\necho broken >&2\n", "a.js": "1\n" }).commit();
  expect(repo.write({ "docs/a.md": "B\n" }).refused()).toContain(
    "gitleaks could not scan the staged documents: broken",
  );
});
