import { readdirSync, readFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { expect, test } from "vitest";
import { emptyFolder, repository } from "./support/sandbox.js";

const ROWS = [
  ...["lib", "git", "snapshot", "text", "project"].map((name) => [`base/${name}`]),
  ...["documents", "graph", "guard", "living", "work", "reports"].map((name) => [name]),
  ["repos", "setup", "adopt", "site", "trackers"],
  ["cli"],
];

/** The files, among those given with the folder that each imports from, whose import the linter refuses. */
function refusedAmong(imports) {
  const sourceOf = (path, folder) =>
    `export { a } from "${posix.relative(posix.dirname(path), folder) || "."}/a.js";\n`;
  const repo = repository({
    "biome.json": readFileSync("biome.json"),
    ".gitignore": "",
    ...Object.fromEntries(imports.map(({ path, folder }) => [path, sourceOf(path, folder)])),
  });
  const flags = ["--reporter=github", "--max-diagnostics=none"];
  const { stdout } = repo.run(resolve("node_modules/.bin/biome"), ["lint", ...flags]);
  return [...stdout.matchAll(/noRestrictedImports,file=(?:[^,]*\/)?(src\/[^,]+)/g)].map((match) => match[1]).sort();
}

test("the linter refuses every import that points the wrong way, and no other", () => {
  const folders = ROWS.flatMap((names, row) => names.map((name) => ({ name, row })));
  const imports = folders.flatMap((from) =>
    folders.map((to) => ({
      path: `src/${from.name}/to-${posix.basename(to.name)}.ts`,
      folder: `src/${to.name}`,
      wrong: to.row > from.row,
    })),
  );
  const wrong = imports.filter((each) => each.wrong).map(({ path }) => path);
  expect(refusedAmong(imports)).toEqual(wrong.sort());
});

test("the linter keeps actions out of readers and rules", () => {
  const allowed = ["src/documents/needs/actions/b.ts", "src/work/b.ts"];
  const wrong = ["src/documents/decisions/b.ts", "src/documents/decisions/rules/b.ts", "src/guard/rules/b.ts"];
  const imports = [...allowed, ...wrong].map((path) => ({ path, folder: "src/documents/decisions/actions" }));
  expect(refusedAmong(imports)).toEqual(wrong);
});

test("no folder of the source holds more than 25 files, the commands aside", () => {
  const files = readdirSync("src", { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const folders = files.map(({ parentPath }) => parentPath);
  const crowded = folders.filter((folder) => folders.filter((each) => each === folder).length > 25);
  expect([...new Set(crowded)]).toEqual([join("src", "cli", "commands")]);
});

test("git's variables and settings from outside do not reach a fixture", async () => {
  const outer = repository();
  Object.assign(process.env, { GIT_DIR: outer.path(".git"), GIT_INDEX_FILE: outer.path(".git/index") });
  const inner = repository({ "inner.txt": "" });
  expect(inner.git("ls-files")).toBe("README.md\ninner.txt");
  expect(outer.git("rev-list", "--count", "HEAD")).toBe("1");
  expect(emptyFolder().git("config", "--list", "--name-only")).toBe(
    "user.name\nuser.email\ninit.defaultbranch\ngc.auto\nmaintenance.auto\ncore.fsync",
  );

  // Code that runs in the test's own process relies on the set-up file instead.
  await import("./support/environment.ts?again");
  const left = Object.keys(process.env).filter((name) => name.startsWith("GIT_") && !name.endsWith("REF_FORMAT"));
  expect(left.sort()).toEqual(["GIT_CONFIG_GLOBAL", "GIT_CONFIG_NOSYSTEM"]);
});
