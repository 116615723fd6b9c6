import { readlinkSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { repository } from "../../support/sandbox.js";

test("the user's text, skills and settings outlast init and update", () => {
  const [mine, skill] = ["# Ours\r\n\r\nUse tabs.", ".claude/skills/sw-do/SKILL.md"];
  const repo = repository({ "AGENTS.md": mine, [skill]: "Mine\n", ".claude/settings.json": '{ "model": "x" }\n' });
  expect(repo.json("init", "--hooks", "none").agents).toEqual(["claude", "generic"]);
  const installed = repo.read("AGENTS.md");
  expect(installed.startsWith(mine)).toBe(true);
  expect(installed).not.toMatch(/[^\r]\n/);
  expect(repo.read("CLAUDE.md")).toContain("\n@AGENTS.md\n");
  expect(JSON.parse(repo.read(".claude/settings.json"))).toMatchObject({ model: "x", hooks: {} });
  repo.commit();

  repo.sw("init");
  repo.replace("AGENTS.md", "## Specwarden", "## Stale");
  repo.sw("update");
  expect(repo.changes()).toBe("");
  expect(repo.read(skill)).toBe("Mine\n");

  repo.replace("AGENTS.md", "<!-- specwarden:end -->", "");
  expect(repo.json("update")).toMatchObject({
    code: 2,
    findings: [{ rule: "markers-damaged", path: "AGENTS.md", line: 5 }],
  });
});

test.each([
  ["CLAUDE.md", "AGENTS.md"],
  ["AGENTS.md", "CLAUDE.md"],
])("%s stays a link to %s", (link, target) => {
  const repo = repository({ [target]: "Ours\n", ".claude/notes.md": "" });
  symlinkSync(target, repo.path(link));
  symlinkSync("../.agents/skills", repo.path(".claude/skills"));
  const { findings } = repo.json("init", "--hooks", "none", "--agents", "claude,generic");
  expect(findings).toMatchObject([{ rule: "agent-file-skipped", path: ".claude/skills" }]);
  expect(readlinkSync(repo.path(link))).toBe(target);
  expect(repo.read(target)).toContain("sw context");
  expect(repo.read(target)).not.toContain("@AGENTS.md");
});

test("an unknown agent is a usage error, and nothing is written", () => {
  const repo = repository();
  expect(repo.json("init", "--agents", "claud")).toMatchObject({ code: 2, rules: ["usage"] });
  expect(repo.changes()).toBe("");
});

test("doctor notices a block or a hook that was deleted, and puts it back", () => {
  const repo = repository({ "AGENTS.md": "# Ours\n" });
  repo.sw("init", "--hooks", "none", "--agents", "gemini");
  repo.commit();
  repo.write({ "AGENTS.md": "# Ours\n" }).remove(".gemini/settings.json");
  const missing = repo.json("doctor").findings.filter(({ rule }) => rule === "instructions-missing");
  expect(missing.map(({ path }) => path)).toEqual(["AGENTS.md", ".gemini/settings.json"]);
  repo.sw("doctor", "--fix");
  expect(repo.changes()).toBe("");
});
