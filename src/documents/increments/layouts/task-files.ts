// Where another tool's work keeps its tasks, and which task lists beside them are not read.
import picomatch from "picomatch";
import { collect, isRecord } from "../../../base/lib/collections.js";
import type { Finding } from "../../../base/lib/findings.js";
import { readDocument, unreadable } from "../../../base/project/documents.js";
import type { Project } from "../../../base/project/project.js";
import { exists, parentOf, walk } from "../../../base/snapshot/snapshot.js";
import { parseYaml } from "../../../base/text/yaml.js";
import type { IncrementFolder } from "../folders.js";
import { homeFolderOf } from "./folders.js";

/** The tools' own subfolders, which hold no tasks. */
const USUAL_FOLDERS = ["checklists", "contracts", "specs"];

export async function readYaml({ files }: Project, path: string): Promise<Record<string, unknown>> {
  const file = await readDocument(files, path);
  const { value } = file ? parseYaml(file.text) : {};
  return isRecord(value) ? value : {};
}

/** An OpenSpec change may follow a schema of the project's own, whose `apply.tracks` is a glob for its task lists. */
async function trackedFiles(project: Project, { path }: IncrementFolder): Promise<string[]> {
  const root = parentOf((await homeFolderOf(project, path)) ?? "");
  if (!(await exists(project.files, `${root}/schemas`))) return [];
  const own = await readYaml(project, `${path}/.openspec.yaml`);
  const schema = own.schema ?? (await readYaml(project, `${root}/config.yaml`)).schema;
  const { apply } = await readYaml(project, `${root}/schemas/${String(schema)}/schema.yaml`);
  if (!isRecord(apply) || typeof apply.tracks !== "string" || apply.tracks === "") return [];
  const matches = picomatch(apply.tracks);
  return (await walk(project.files, path)).filter((file) => matches(file.slice(path.length + 1)));
}

async function nestedTaskLists({ files }: Project, { path }: IncrementFolder): Promise<string[]> {
  const folders = (await files.list(path)).filter(
    ({ name, kind }) => kind === "folder" && !USUAL_FOLDERS.includes(name),
  );
  const below = await collect(folders, ({ name }) => walk(files, `${path}/${name}`));
  return below.flat().filter((file) => file.endsWith("/tasks.md"));
}

/** The path of the task list, and a warning for each further one. */
export async function findTaskList(
  project: Project,
  folder: IncrementFolder,
): Promise<{ path: string; problems: Finding[] }> {
  const tracked = folder.layout === "openspec" ? await trackedFiles(project, folder) : [];
  const path = tracked[0] ?? `${folder.path}/tasks.md`;
  const others = new Set([...tracked, ...(await nestedTaskLists(project, folder))]);
  const problems = [...others]
    .filter((other) => other !== path && !project.ignores(other))
    .map((other) =>
      unreadable(other, {
        message: `This task list lies inside ${folder.id}, and its tasks are not counted.`,
        fix: `Move them to ${path}, or move their folder beside ${folder.id}.`,
      }),
    );
  return { path, problems };
}
