import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Command } from "commander";
import { expect, test } from "vitest";
import { linkedPath, linkTargets } from "../src/base/text/markdown/link-scan.js";
import { outline } from "../src/base/text/markdown/outline.js";
import { COMMANDS } from "../src/cli/commands.js";

const cell = (text) => text.replace(/[|<]/g, "\\$&");

function helpOf(command) {
  let text = "";
  command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
  return text;
}

function reference(command, name) {
  const below = command.commands.flatMap((each) => reference(each, `${name} ${each.name()}`));
  const examples = /^Examples?:\n([\s\S]*)/m.exec(helpOf(command))?.[1];
  if (below.length > 0 && !command.options.some(({ long }) => long === "--json")) return below;
  expect(examples, `${name} --help has an example`).toContain("sw ");
  expect(command.options.map(({ long }) => long)).toContain("--json");
  const help = command.createHelp();
  const rows = help
    .visibleOptions(command)
    .filter(({ long }) => long !== "--json" && long !== "--help")
    .map((option) => `| \`${option.flags.replaceAll("|", "\\|")}\` | ${cell(help.optionDescription(option))} |`);
  const usage = [name, command.usage().replace(/\[(options|command)\] ?/g, "")].join(" ").trim();
  return [
    `### \`${usage}\``,
    `${command.description().replace(/\.?$/, ".")}`,
    ...(rows.length > 0 ? [["| Option | |", "|---|---|", ...rows].join("\n")] : []),
    `\`\`\`sh\n${examples.replace(/^ {2}/gm, "").trim()}\n\`\`\``,
    ...below,
  ];
}

test("the command reference is what --help says", async () => {
  const parts = [
    "# Commands",
    "Every command takes `--json` and `--help`. [Scripting](scripting.md) has the exit codes.",
  ];
  for (const [at, { name, group, summary, load }] of COMMANDS.entries()) {
    const command = new Command(name).description(summary);
    (await load()).define(command);
    if (group !== COMMANDS[at - 1]?.group) parts.push(`## ${group}`);
    parts.push(...reference(command, `sw ${name}`));
  }
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot("../docs/reference/commands.md");
});

const pages = readdirSync("docs", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const read = (path) => outline(readFileSync(path, "utf8"));
const anchorsOf = (path) =>
  read(path).headings.map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads somewhere", () => {
  const broken = ["README.md", ...pages].flatMap((page) =>
    linkTargets(read(page)).flatMap(({ target }) => {
      const path = target.startsWith("#") ? page : linkedPath(page, target);
      const [, anchor] = target.split("#");
      const leads = path === undefined || (existsSync(path) && (!anchor || anchorsOf(path).includes(anchor)));
      return leads ? [] : `${page}: ${target}`;
    }),
  );
  expect(broken).toEqual([]);
});

const pagesLinkedFrom = (page) => linkTargets(read(page)).map(({ target }) => linkedPath(page, target));

test("the index lists every page", () => {
  const listed = ["docs/README.md", ...pagesLinkedFrom("docs/README.md")];
  expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
});

test("the README links to every part of the manual", () => {
  const folders = readdirSync("docs").filter((name) => !name.includes("."));
  const targets = linkTargets(read("README.md")).map(({ target }) => target);
  expect(targets).toEqual(expect.arrayContaining(folders.map((folder) => `docs/README.md#${folder}`)));
});
