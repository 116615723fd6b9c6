import type { Finding } from "../../base/lib/findings.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { type Outline, outline, type ParseProblem } from "../../base/text/markdown/outline.js";
import type { IncrementFolder } from "./folders.js";
import { readSpec } from "./spec/spec.js";
import { readTasks } from "./tasks/tasks.js";

type Read<T> = Omit<T, "problems"> & { file: Document | undefined; problems: Finding[] };

/** A missing file reads as an empty one. */
function loaderOf<T extends { problems: ParseProblem[] }>(
  name: string,
  read: (doc: Outline) => T,
): (project: Project, folder: IncrementFolder) => Promise<Read<T>> {
  return once(
    async (project, folder: IncrementFolder) => {
      const path = `${folder.path}/${name}`;
      const file = await readDocument(project.files, path);
      const content = read(outline(file?.text ?? ""));
      const problems = [...(file?.problems ?? []), ...content.problems.map((each) => unreadable(path, each))];
      return Object.assign(content, { file, problems });
    },
    (folder) => folder.path,
  );
}

export const loadSpec = loaderOf("spec.md", readSpec);

export const loadTasks = loaderOf("tasks.md", readTasks);
