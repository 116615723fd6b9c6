import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export type Decision = { number: number; slug: string; status: string; text: number };
export type Increment = { number: number; status: string; done: boolean; reason: boolean; archived: boolean };

/** All that the model knows of a tree. Each thing has a name that it keeps through every move. */
export interface State {
  decisions: Record<string, Decision>;
  increments: Record<string, Increment>;
  /** By the name of an increment, the number with which it may open over the limit. */
  waivers: Record<string, number>;
}

const FOLDERS = {
  decisions: "docs/adr",
  increments: ".specweave/increments",
  waivers: ".specweave/waivers",
};

const numbered = (number: number, slug: string) => `${String(number).padStart(4, "0")}-${slug}`;

/** Status and text are far enough apart for git to merge a change of one with a change of the other. */
const decisionText = (name: string, { status, text }: Decision) =>
  `---\nstatus: ${status}\n---\n\n# Use ${name}\n\n## Context\n\nWhy ${name}.\n\n## Outcome\n\nText ${text} of ${name}.\n`;

export function filesOf({ decisions, increments, waivers }: State) {
  const files: Record<string, string> = {};
  for (const [name, decision] of Object.entries(decisions)) {
    files[`${FOLDERS.decisions}/${numbered(decision.number, name + decision.slug)}.md`] = decisionText(name, decision);
  }
  for (const [name, { number, status, done, reason, archived }] of Object.entries(increments)) {
    const folder = `${FOLDERS.increments}/${archived ? "_archive/" : ""}${numbered(number, name)}`;
    const closure = reason ? { reason: "Out of time" } : undefined;
    files[`${folder}/spec.md`] = `# Build ${name}\n`;
    files[`${folder}/tasks.md`] = `### T-001: Write ${name}\n**Status**: [${done ? "x" : " "}]\n`;
    files[`${folder}/metadata.json`] = `${JSON.stringify({ name, status, closure })}\n`;
  }
  for (const [name, number] of Object.entries(waivers)) {
    const waiver = { rule: "one-open-increment", subject: numbered(number, name), content: "open", reason: "Outage" };
    files[`${FOLDERS.waivers}/${numbered(number, name)}.json`] = JSON.stringify(waiver);
  }
  return files;
}

export function filesIn(dir: string) {
  const entries = Object.values(FOLDERS)
    .filter((folder) => existsSync(join(dir, folder)))
    .flatMap((folder) => readdirSync(join(dir, folder), { recursive: true, withFileTypes: true }));
  const paths = entries.map((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : ""));
  const ours = paths.filter((path) => /\/\d{4}-/.test(path.slice(dir.length)));
  return Object.fromEntries(ours.map((path) => [path.slice(dir.length + 1), readFileSync(path, "utf8")]));
}

/** Reads back what git made. Undefined if that is no state: it has conflict markers, or one thing in two places. */
export function stateOf(files: Record<string, string>): State | undefined {
  const state: State = { decisions: {}, increments: {}, waivers: {} };
  for (const [path, content] of Object.entries(files)) {
    const [, digits, name, slug] = /(\d{4})-([a-z]\d+)(-[a-z]+)?/.exec(path);
    const number = Number(digits);
    const status = /status\W+(\w+)/.exec(content)?.[1];
    if (path.startsWith(FOLDERS.waivers)) state.waivers[name] = number;
    if (path.startsWith(FOLDERS.decisions)) {
      state.decisions[name] = { number, slug: slug ?? "", status, text: Number(/Text (\d+)/.exec(content)?.[1]) };
    }
    if (path.endsWith("metadata.json")) {
      const done = files[path.replace("metadata.json", "tasks.md")]?.includes("[x]");
      const [reason, archived] = [content.includes("closure"), path.includes("_archive")];
      state.increments[name] = { number, status, done, reason, archived };
    }
  }
  const again = filesOf(state);
  return Object.keys({ ...files, ...again }).every((path) => files[path] === again[path]) ? state : undefined;
}
