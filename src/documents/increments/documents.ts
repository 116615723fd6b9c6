import { collect } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";
import { isGitIgnored } from "../../base/snapshot/gitignore.js";

const FIRST = ["spec.md", "requirements.md", "bugfix.md", "proposal.md", "plan.md", "design.md", "tasks.md"];

const isHidden = (name: string): boolean => name.startsWith(".") || name === "node_modules";

async function markdownIn(project: Project, folder: string): Promise<string[]> {
  const entries = (await project.files.list(folder)).filter(
    ({ name }) => !isHidden(name) && !project.ignores(`${folder}/${name}`),
  );
  const files = entries.filter(({ name, kind }) => kind === "file" && /\.(?:md|markdown)$/i.test(name));
  const folders = entries.filter(({ kind }) => kind === "folder");
  const below = await collect(folders, ({ name }) => markdownIn(project, `${folder}/${name}`));
  return [...files.map(({ name }) => `${folder}/${name}`), ...below.flat()];
}

/** The paths of an increment's Markdown files: its spec, plan and tasks, then the others, then those in subfolders. */
export async function incrementDocuments(project: Project, folder: string): Promise<string[]> {
  const all = await markdownIn(project, folder);
  const first = FIRST.map((name) => `${folder}/${name}`).filter((path) => all.includes(path));
  const others = all.filter((path) => !first.includes(path));
  // What git ignores, such as a tool's logs, is in no other clone. But a team may keep its whole project out of git.
  if (others.length === 0 || (await isGitIgnored(project.files, `${folder}/`))) return [...first, ...others];
  const shared = await collect(others, async (path) => ((await isGitIgnored(project.files, path)) ? undefined : path));
  return [...first, ...shared];
}
