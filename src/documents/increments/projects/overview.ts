import { basename } from "node:path";
import { isRecord } from "../../../base/lib/collections.js";
import type { Project } from "../../../base/project/project.js";
import { textField } from "../../../base/text/front-matter.js";
import { slugOf } from "../../../base/text/markdown/inline.js";
import { type NamedProject, projectsOf } from "./projects.js";

export interface ProjectOverview {
  /** 2 where a project has boards. */
  level: 1 | 2;
  projects: Pick<NamedProject, "id" | "name" | "boards" | "prefix" | "path">[];
}

/** A plain repository is one project, called what its configuration says, or else after its folder. */
export function projectOverview(project: Project, root: string): ProjectOverview {
  const projects = projectsOf(project).map(({ id, name, boards, prefix, path }) => ({
    id,
    name,
    boards,
    prefix,
    path,
  }));
  if (projects.length > 0) return { level: projects.some(({ boards }) => boards.length > 0) ? 2 : 1, projects };
  const about = project.config.projects.project;
  const name = textField(isRecord(about) ? about.name : undefined) ?? basename(root);
  return { level: 1, projects: [{ id: slugOf(name) || "default", name, boards: [] }] };
}
