import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pluginDomains, pluginSkills, pluginsOf } from "../../src/base/project/plugins/plugins.js";
import { fillTemplate } from "../../src/base/project/templates.js";
import { addPlugin, removePlugin } from "../../src/setup/plugins.js";
import { acting, failing } from "../support/acting.js";
import { projectWith } from "../support/fixtures.js";

const CONFIG = ".specweave/config.json";
const YAML = ".specweave/config.yaml";
const MANIFEST = "p/specwarden-plugin.json";
const named = (typed, cwd = "/app") => ({ typed, root: "/app", cwd });
const using = (...use) => ({ [CONFIG]: JSON.stringify({ plugins: { use } }) });

test("the user's template comes first, then the first plugin's", async () => {
  const manifest = JSON.stringify({ templates: "./t/", domains: { pay: "d.md" }, skills: { audit: "d.md" } });
  const plugin = (name) => ({
    [`${name}/specwarden-plugin.json`]: manifest,
    [`${name}/t/a.md`]: `${name} {{id}}`,
    [`${name}/t/b.md`]: name,
    [`${name}/d.md`]: `## ${name}`,
  });
  const project = await projectWith({
    ...using("./q", "./p"),
    ...plugin("p"),
    ...plugin("q"),
    ".specweave/templates/b.md": "mine",
  });
  expect(await fillTemplate(project, "a.md", { id: "7" })).toBe("q 7");
  expect(await fillTemplate(project, "b.md", {})).toBe("mine");
  expect(await pluginDomains(project)).toEqual({ pay: "## q" });
  expect(await pluginSkills(project)).toEqual([{ name: "audit", text: "## q" }]);
});

test.each([
  ["{", "not valid JSON"],
  ["[]", "Expected an object"],
  ['{"templates": "../.specweave"}', "not a folder in the plugin"],
  ['{"domains": {"a": "x/../../secret.md"}}', "not a file of the plugin"],
  ['{"domains": {"a": "..\\\\secret.md"}}', "not a file of the plugin"],
  ['{"skills": {"a": "/secret.md"}}', "not a file of the plugin"],
  ['{"skills": {"../a": "specwarden-plugin.json"}}', "Expected a name"],
  ['{"lifecycle": {"beforeDone": "true"}}', "beforeClose"],
  ['{"lifecycle": {"timeout": 0}}', "more than 0"],
  ['{"hooks": {}}', "no such key"],
])("the manifest %s leaves the plugin out", async (manifest, said) => {
  const { plugins, problems } = await pluginsOf(
    await projectWith({ ...using("./p"), [MANIFEST]: manifest, "secret.md": "x" }),
  );
  expect(plugins).toEqual([]);
  expect(problems).toMatchObject([
    { rule: "plugin-invalid", path: MANIFEST, line: 1, message: expect.stringContaining(said) },
  ]);
});

describe("add and remove", () => {
  test.each([
    [CONFIG, '{\n  // Ours\n  "plugins": {\n    "use": [\n      "a" // first\n    ]\n  }\n}\n'],
    [CONFIG, '{"plugins":{"enabled":["./p"],"use":["a"]}}'],
    ["package.json", '{"name":"./p","specwarden":{"plugins":{"use":[]}}}'],
    [YAML, "# not ./p\nplugins:\n  use:\n    - a # first\nverify: x\n"],
    [YAML, "plugins:\r\n  use: [a] # first\r\n"],
  ])("keep the rest of %s: %j", async (path, text) => {
    const added = await acting({ [path]: text, [MANIFEST]: "{}" }, (project) =>
      addPlugin(project, named("../p/", "/app/src")),
    );
    expect((await projectWith(added.files)).config.plugins.at(-1)).toBe("./p");
    expect((await acting(added.files, (project) => addPlugin(project, named("p")))).edits).toEqual([]);
    const removed = await acting(added.files, (project) => removePlugin(project, named("./p")));
    expect(removed.files[path]).toBe(text);
  });

  test("any plugin can be removed from any form of list, though it is gone", () =>
    fc.assert(
      fc.asyncProperty(
        fc.shuffledSubarray(["a", "ab", "@s/a", "./a"], { minLength: 1 }),
        fc.nat(),
        fc.nat(4),
        async (use, at, form) => {
          const quoted = use.map((each) => JSON.stringify(each));
          const files = [
            using(...use),
            { [CONFIG]: JSON.stringify({ plugins: { use } }, null, 2) },
            { [YAML]: `plugins:\n  use: [${quoted.join(", ")}]\n` },
            { [YAML]: `plugins:\n  use:\n${quoted.map((each) => `  - ${each} # why\n`).join("")}` },
            { [YAML]: `plugins:\n  use:\n${quoted.map((each) => `    - ${each}`).join("\n")}` },
          ][form];
          const gone = use[at % use.length];
          const after = await acting(files, (project) => removePlugin(project, named(gone)));
          expect((await projectWith(after.files)).config.plugins).toEqual(use.filter((each) => each !== gone));
          if (form < 2) expect(() => JSON.parse(after.files[CONFIG])).not.toThrow();
        },
      ),
    ));

  test.each([
    ["../elsewhere", "usage"],
    ["rules@2", "usage"],
    ["github:team/rules", "usage"],
    ["rules", "plugin-missing"],
    ["./docs", "plugin-invalid"],
  ])("%s is not added", async (typed, rule) => {
    expect(await failing({ ...using(), "docs/a.md": "" }, (project) => addPlugin(project, named(typed)))).toMatchObject(
      { code: 2, rule },
    );
  });
});
