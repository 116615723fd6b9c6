import { Command } from "commander";
import fc from "fast-check";
import matter from "gray-matter";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands.js";
import { packageText } from "../../src/package.js";
import { AGENT_NAMES, detectAgents, parseAgents } from "../../src/setup/agents/agents.js";
import { withBlock } from "../../src/setup/agents/block.js";
import { planAgents } from "../../src/setup/agents/install.js";
import { skillFiles } from "../../src/setup/agents/skills.js";
import { recordFiles } from "../../src/setup/manifest.js";
import { updateFile } from "../../src/setup/update-file.js";
import { projectWith, snapshotOf } from "../support/fixtures.js";

const [START, END] = ["<!-- specwarden:start -->", "<!-- specwarden:end -->"];
const rendered = async (files, agents) => skillFiles(await projectWith(files), agents);

test("every command and flag that the skills and the block name exists", async () => {
  const texts = (await rendered({}, ["generic"])).map(({ text }) => text);
  expect(texts).toHaveLength(8);
  for (const text of texts) expect(text).toMatch(/`sw [^`]+ --json`/);
  const lines = [...texts, packageText("templates/agents/block.md")].join("\n").match(/(?<=`sw )[^`]+/g);
  for (const line of lines) {
    const [name, ...words] = line.match(/"[^"]*"|\S+/g);
    const entry = COMMANDS.find((each) => each.name === name);
    expect(entry, line).toBeDefined();
    const top = new Command(name);
    (await entry.load()).define(top);
    const nested = top.commands.length > 0 && /^[a-z]/.test(words[0] ?? "");
    const command = nested ? top.commands.find((each) => each.name() === words[0]) : top;
    expect(command, line).toBeDefined();
    const flags = command.options.map(({ long }) => long);
    for (const word of words.filter((each) => each.startsWith("--"))) expect(flags, line).toContain(word);
  }
});

test("every agent's files parse", async () => {
  const files = await rendered({}, [...AGENT_NAMES]);
  expect(files).toHaveLength(5 * 8 + 3 * 8 + 1);
  for (const { path, text } of files) {
    const fields = matter(text).data;
    expect(fields.description, path).toMatch(/\w/);
    if (path.endsWith("SKILL.md")) expect(fields.name).toBe(path.split("/").at(-2));
  }
});

test.each([
  [{}, "npx --no-install specwarden"],
  [{ "pnpm-lock.yaml": "" }, "pnpm exec specwarden"],
  [{ "yarn.lock": "", ".yarnrc.yml": "" }, "yarn specwarden"],
])("as a dependency beside %j, the instructions say %s", async (files, command) => {
  const project = await projectWith({ ...files, "package.json": '{ "devDependencies": { "specwarden": "*" } }' });
  const { whole, plans } = await planAgents("/", project, { format: 1, agents: ["claude"] }, "init");
  for (const text of [...whole.map((file) => file.text), String(plans[0].edits[0].content)]) {
    expect(text).toContain(`\`${command} `);
    expect(text).not.toContain("`sw ");
  }
});

test("a skill gets the front matter that it lacks", async () => {
  const [{ text }] = await rendered({ ".specweave/templates/skills/plan.md": "Plan.\n" }, ["generic"]);
  expect(matter(text)).toMatchObject({ data: { name: "sw-plan", description: "sw-plan" }, content: "\nPlan.\n" });
});

test("the block leaves any text around it as it is", () => {
  const text = fc.string({ unit: fc.constantFrom("a", " ", "\n", "\r\n", "$&") });
  fc.assert(
    fc.property(text, text, (above, below) => {
      const first = withBlock("AGENTS.md", above, "Old");
      expect(first.startsWith(above)).toBe(true);
      expect(withBlock("AGENTS.md", first + below, "New")).toBe(first.replace("Old", "New") + below);
    }),
  );
});

test.each([[[START]], [[END]], [[END, START]], [[START, START, END]], [[START, END, START, END]]])(
  "damaged markers are refused: %j",
  (lines) => expect(() => withBlock("AGENTS.md", lines.join("\n"), "New")).toThrow(/marker/),
);

test("reads the list, and the signs", async () => {
  expect(parseAgents("Gemini, claude,claude")).toEqual(["claude", "gemini"]);
  expect(parseAgents("none")).toEqual([]);
  for (const list of ["", ",", "none,claude", "constructor"]) expect(() => parseAgents(list)).toThrow(/agent/);
  expect(await detectAgents(snapshotOf({ ".github/workflows/ci.yml": "" }))).toEqual([]);
  expect(await detectAgents(snapshotOf({ ".cursorrules": "", "GEMINI.md": "" }))).toEqual(["cursor", "gemini"]);
});

test("update keeps a skill that the user rewrote, and removes only untouched ones that nothing supplies", async () => {
  const [path, gone, edited] = ["sw-do", "gone", "edited"].map((name) => `.agents/skills/${name}/SKILL.md`);
  const installed = [path, gone, edited].map((each) => ({ path: each, text: "Old\n" }));
  const manifest = recordFiles({ format: 1, agents: ["generic"] }, installed);
  const project = await projectWith({ [path]: "Mine\n", [gone]: "Old\n", [edited]: "Mine\n" });
  const { whole, plans } = await planAgents("/", project, manifest, "update");
  expect(plans.flatMap(({ edits }) => edits)).toEqual([{ kind: "remove", path: gone }]);
  const skill = whole.find((file) => file.path === path);
  expect(await updateFile(project.files, skill, manifest)).toMatchObject({
    edits: [],
    findings: [{ rule: "update-conflict" }],
  });
});
