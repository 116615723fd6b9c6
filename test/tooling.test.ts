import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { emptyFolder, repository } from "./support/sandbox.js";

const LAYERS = [
  ["cli"],
  ["setup", "trackers", "guard", "actions", "views"],
  ["rules"],
  ["model"],
  ["formats"],
  ["snapshot"],
  ["git"],
];

test("the linter refuses every import that points the wrong way, and no other", () => {
  const layers = LAYERS.flatMap((names, depth) => names.map((name) => ({ name, depth })));
  const pairs = layers.flatMap((from) => layers.map((to) => ({ from, to, path: `src/${from.name}/to-${to.name}.ts` })));
  const repo = repository({
    "biome.json": readFileSync("biome.json"),
    ".gitignore": "",
    ...Object.fromEntries(pairs.map(({ to, path }) => [path, `export { a } from "../${to.name}/a.js";\n`])),
  });
  const { stdout } = repo.run(resolve("node_modules/.bin/biome"), [
    "lint",
    "--reporter=github",
    "--max-diagnostics=none",
  ]);
  const refused = [...stdout.matchAll(/noRestrictedImports,file=(?:[^,]*\/)?(src\/[^,]+)/g)].map((match) => match[1]);
  const upward = pairs.filter(({ from, to }) => to.depth < from.depth).map(({ path }) => path);
  expect(refused.sort()).toEqual(upward.sort());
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
  const left = Object.keys(process.env).filter((name) => name.startsWith("GIT_"));
  expect(left.sort()).toEqual(["GIT_CONFIG_GLOBAL", "GIT_CONFIG_NOSYSTEM"]);
});
