import { posix } from "node:path";
import { badInput } from "../../../base/lib/findings.js";
import { readDocument, rewrite } from "../../../base/project/documents.js";
import type { Project } from "../../../base/project/project.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { childOf, exists, isWithin, nameOf, parentOf } from "../../../base/snapshot/snapshot.js";
import { optionOf } from "../../../base/text/rst.js";
import { appendBlock } from "../../../base/text/rst-edit.js";
import type { Need } from "../needs.js";
import { findSettings, holdsNoSources, isNeedsSource, SPHINX_ROOTS } from "../places.js";
import type { NeedsSettings } from "../settings.js";

// Which file a new directive goes into.

/** The folder of the source that a need was written in. A build names it from the root of the Sphinx project. */
function folderOf(need: Need): string {
  if (need.line !== undefined) return parentOf(need.path);
  const folders = need.path.split("/").slice(0, -1);
  const build = folders.findIndex(holdsNoSources);
  return posix.join(...folders.slice(0, build < 0 ? undefined : build), parentOf(optionOf(need, "docname")));
}

/** The folder that Sphinx builds: that of conf.py, else of index.rst, else of the settings. */
export async function sourceFolder(project: Project): Promise<string> {
  for (const name of ["conf.py", "index.rst"]) {
    for (const folder of [...SPHINX_ROOTS, "doc/source", "source"]) {
      if (await exists(project.files, childOf(folder, name))) return folder;
    }
  }
  const settings = (await findSettings(project, "ubproject.toml")) ?? (await findSettings(project, "pharaoh.toml"));
  return parentOf(settings ?? "");
}

export const isReadable = (project: Project, path: string): boolean =>
  isNeedsSource(path, project) && !/^(?:\/|\.\.\/|\w:)|(?:^|\/)\.git\//i.test(path);

/** `default_file` is in the source folder, unless it exists beside pharaoh.toml or leads there from it. */
async function resolveDefaultFile(project: Project, settingsPath: string, written: string): Promise<string> {
  const name = written.replaceAll("\\", "/");
  const beside = posix.join(parentOf(settingsPath), name);
  const source = await sourceFolder(project);
  if (!isReadable(project, beside) || (source !== "" && isWithin(source, beside))) return beside;
  return (await exists(project.files, beside)) ? beside : posix.join(source, name);
}

export async function decisionFile(project: Project, { defaultFile }: NeedsSettings, beside: Need): Promise<string> {
  const settingsPath = await findSettings(project, "pharaoh.toml");
  const path = defaultFile
    ? await resolveDefaultFile(project, settingsPath ?? "", defaultFile)
    : posix.join(folderOf(beside), "decisions.rst");
  if (isReadable(project, path)) return path;
  throw badInput("usage", `A decision in ${path} would not be read.`, {
    path: settingsPath,
    fix: "In pharaoh.toml, set [pharaoh.decisions] default_file to an .rst file in the repository that is not ignored or built.",
  });
}

/** Adds a directive at the end of a file. A new file is headed by its name, since Sphinx wants a title. */
export async function appendDirective(project: Project, path: string, block: string[], title?: string): Promise<Edit> {
  const document = await readDocument(project.files, path);
  if (document) return rewrite(document, appendBlock(document.text, block));
  const words =
    nameOf(path)
      .replace(/\.rst$/i, "")
      .replace(/[\W_]+/g, " ")
      .trim() || "needs";
  const heading = title ?? words.charAt(0).toUpperCase() + words.slice(1);
  return create(path, appendBlock(`${heading}\n${"=".repeat(heading.length)}\n`, block));
}
