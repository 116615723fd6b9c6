import { groupBy } from "../../base/lib/collections.js";
import { badInput, closestMatch, plural } from "../../base/lib/findings.js";
import { exists, isWithin, type Snapshot } from "../../base/snapshot/snapshot.js";

export const AGENT_NAMES = ["claude", "cursor", "copilot", "gemini", "codex", "generic"] as const;

export type AgentName = (typeof AGENT_NAMES)[number];

/** Where a coding agent looks. */
interface Agent {
  skills: string;
  commands?: string;
  /** The file of instructions that it shares with the user, and the line there that leads to AGENTS.md. */
  pointer?: { path: string; line: string };
  /** Paths that show it to be in use. */
  signs: string[];
}

export const AGENTS: Record<AgentName, Agent> = {
  claude: {
    skills: ".claude/skills",
    commands: ".claude/commands/sw",
    pointer: { path: "CLAUDE.md", line: "@AGENTS.md" },
    signs: ["CLAUDE.md", ".claude"],
  },
  cursor: { skills: ".cursor/skills", commands: ".cursor/commands", signs: [".cursor", ".cursorrules"] },
  copilot: {
    skills: ".github/skills",
    commands: ".github/prompts",
    pointer: {
      path: ".github/copilot-instructions.md",
      line: "Read [AGENTS.md](../AGENTS.md) before you change anything, and follow it.",
    },
    signs: [".github/copilot-instructions.md", ".github/instructions", ".github/prompts", ".github/skills"],
  },
  gemini: {
    skills: ".gemini/skills",
    // Earlier versions wrote commands here, which `sw update` removes.
    commands: ".gemini/commands",
    pointer: { path: "GEMINI.md", line: "@./AGENTS.md" },
    signs: ["GEMINI.md", ".gemini"],
  },
  codex: { skills: ".agents/skills", signs: [".codex"] },
  generic: { skills: ".agents/skills", signs: ["AGENTS.md", ".agents"] },
};

/** The names that this version knows, in a fixed order. */
export const knownAgents = (names: string[] = []): AgentName[] => AGENT_NAMES.filter((name) => names.includes(name));

/** Reads the value of `--agents`. */
export function parseAgents(list: string): AgentName[] {
  const names = list.split(/[\s,]+/).flatMap((name) => name.toLowerCase() || []);
  if (names.length === 1 && names[0] === "none") return [];
  const fix = `Give any of ${AGENT_NAMES.join(",")}, or none alone.`;
  if (names.length === 0) throw badInput("usage", "--agents names no agent.", { fix });
  if (names.includes("none")) throw badInput("usage", '"none" cannot go with other agents.', { fix });
  const unknown = names.find((name) => knownAgents([name]).length === 0);
  if (unknown === undefined) return knownAgents(names);
  const near = closestMatch(unknown, AGENT_NAMES);
  throw badInput("usage", `There is no agent "${unknown}".${near ? ` Did you mean ${near}?` : ""}`, { fix });
}

export async function detectAgents(files: Snapshot): Promise<AgentName[]> {
  const found: AgentName[] = [];
  for (const name of AGENT_NAMES) {
    const signs = await Promise.all(AGENTS[name].signs.map((path) => exists(files, path)));
    if (signs.includes(true)) found.push(name);
  }
  return found;
}

/** The folders of some agents' skills and commands. */
export const skillFolders = (names: readonly AgentName[]): string[] =>
  names.flatMap((name) => [AGENTS[name].skills, AGENTS[name].commands ?? []].flat());

/** Paths for people to read: many skills in one folder take one line. */
export function bySkillFolder(paths: string[]): string[] {
  const folders = skillFolders(AGENT_NAMES);
  const groups = groupBy(paths, (path) => folders.find((folder) => isWithin(folder, path)) ?? path);
  return [...groups].flatMap(([folder, held]) =>
    held.length > 2 ? `${folder}/ (${plural(held.length, "file")})` : held,
  );
}
