import { lint } from "markdownlint/sync";
import { format, getFileInfo, type Options } from "prettier";
import { expect, test } from "vitest";
import { repository } from "../../support/sandbox.js";

test("what sw writes passes Prettier and markdownlint, and reads the same after other options", async () => {
  const repo = repository({ ".prettierignore": "/dist" });
  repo.sw("init", "--hooks", "none", "--ci", "github", "--agents", "claude,cursor");
  repo.sw("new", "epic", "Reports");
  repo.sw("adr", "new", "Stream exports", "--status", "accepted");
  const { path } = repo.json(
    "inc",
    "Export __init__.py, as https://example.com asks.",
    "--parent",
    "EPIC-001",
  ).increment;
  repo.replace(
    `${path}/spec.md`,
    "## User stories\n",
    "## User stories\n\n### US-001: A\n\n- [ ] **AC-US1-01**: It exports.\n",
  );
  repo.sw("task", "add", "--from-criteria");
  repo.sw("test-plan");
  repo.sw("task", "done", "1");
  repo.sw("done");
  repo.commit();

  const files = repo.git("ls-files").split("\n");
  async function runPrettier(options: Options, ignorePath?: string) {
    for (const file of files) {
      const { ignored, inferredParser: parser } = await getFileInfo(repo.path(file), { ignorePath });
      if (parser && !ignored) repo.write({ [file]: await format(repo.read(file), { ...options, parser }) });
    }
  }
  await runPrettier({});
  expect(repo.changes()).toBe("");
  const strings = Object.fromEntries(
    files.filter((file) => /\.mdc?$/.test(file)).map((file) => [file, repo.read(file)]),
  );
  expect(Object.values(lint({ strings, config: { MD013: false } })).flat()).toEqual([]);

  await runPrettier({ proseWrap: "always", singleQuote: true, printWidth: 30 }, repo.path(".prettierignore"));
  expect(repo.changes()).toContain("tests.md");
  expect(repo.changes()).not.toMatch(/\.claude|\.cursor|\.github|AGENTS|SUMMARY|living|README/);
  expect(repo.json("sync", "--check")).toMatchObject({ changed: [], findings: [] });
  expect(repo.json("test-plan", "1", "--dry-run").edits).toEqual([]);
});
