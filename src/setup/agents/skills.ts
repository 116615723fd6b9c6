import { pluginSkills } from "../../base/project/plugins/plugins.js";
import type { Project } from "../../base/project/project.js";
import { fillTemplate } from "../../base/project/templates.js";
import { readFrontMatter, setFields, textField } from "../../base/text/front-matter.js";
import { outline } from "../../base/text/markdown/outline.js";
import { patchLines } from "../../base/text/text.js";
import { type InstalledFile, withUnixEnds } from "../manifest.js";
import { findDependency, withCommand } from "../package-manager.js";
import { AGENTS, type AgentName } from "./agents.js";

const SKILLS = ["plan", "do", "validate", "close", "decide", "sync", "adopt", "test-plan"];

interface Skill {
  name: string;
  /** All of SKILL.md. */
  text: string;
  description: string;
  hint?: string;
  body: string;
}

function readSkill(name: string, text: string): Skill {
  const doc = outline(text);
  const { fields } = readFrontMatter(doc);
  const description = textField(fields.description);
  // Agents pass over a skill that has no description, or whose name is not its folder's.
  const mended = {
    ...(fields.name !== name && { name: quoted(name) }),
    ...(description === undefined && { description: quoted(name) }),
  };
  return {
    name,
    text: withUnixEnds(patchLines(text, setFields(doc, mended))),
    description: description ?? name,
    hint: textField(fields["argument-hint"]),
    body: doc.lines.slice(doc.bodyAt).join("\n").trim(),
  };
}

/** A string that YAML reads as it is. JSON leaves DEL bare, which YAML does not allow. */
const quoted = (text: string): string => JSON.stringify(text).replaceAll("\x7f", "\\u007f");

const frontMatter = ({ description, hint }: Skill): string =>
  `---\ndescription: ${quoted(description)}\n${hint ? `argument-hint: ${quoted(hint)}\n` : ""}---\n`;

/** A skill as the command that a user types: its file name and text. Gemini CLI and Codex make their own. */
const COMMANDS: Partial<Record<AgentName, (skill: Skill) => [name: string, text: string]>> = {
  // Its folder already says `sw`.
  claude: (skill) => [
    `${skill.name.replace(/^sw-/, "")}.md`,
    `${frontMatter(skill)}\n${skill.body}\n\nThe request, if any: $ARGUMENTS\n`,
  ],
  cursor: (skill) => [`${skill.name}.md`, `${frontMatter(skill)}\n${skill.body}\n`],
  copilot: (skill) => [`${skill.name}.prompt.md`, `${frontMatter(skill)}\n${skill.body}\n`],
};

/** The whole files that the agents get. Of two that claim one path, the first has it: ours, then each plugin's. */
export async function skillFiles(project: Project, agents: AgentName[]): Promise<InstalledFile[]> {
  const template = (name: string): Promise<string> => fillTemplate(project.files, name, {});
  const ours = SKILLS.map(async (name) => ({ name: `sw-${name}`, text: await template(`skills/${name}.md`) }));
  const sources = [...(await Promise.all(ours)), ...(await pluginSkills(project))];
  const dependency = await findDependency(project.files);
  const skills = sources.map(({ name, text }) => readSkill(name, withCommand(text, dependency)));
  const files = new Map<string, InstalledFile>();
  const add = (path: string, text: string): void => {
    if (!files.has(path)) files.set(path, { path, text, yields: true });
  };
  for (const agent of agents) {
    for (const skill of skills) {
      add(`${AGENTS[agent].skills}/${skill.name}/SKILL.md`, skill.text);
      const command = COMMANDS[agent]?.(skill);
      if (command) add(`${AGENTS[agent].commands}/${command[0]}`, command[1]);
    }
  }
  if (agents.includes("cursor")) add(".cursor/rules/specwarden.mdc", await template("agents/cursor.mdc"));
  return [...files.values()];
}
