import { isRecord, unique } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";
import { listField } from "../../base/text/front-matter.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { findProjectByName, projectsOf } from "../../documents/increments/projects/projects.js";
import { defaultPlace, placedStories, placesOf } from "../../documents/increments/projects/story-projects.js";

/** From front matter such as `projects: { primary: web, secondary: [api, ops] }`. */
function projectsInRole(project: Project, { fields }: LoadedIncrement, role: "primary" | "secondary"): string[] {
  const names = isRecord(fields.projects) ? listField(fields.projects[role]) : [];
  return unique(names.map((name) => findProjectByName(projectsOf(project), name)?.id ?? name));
}

/** The project of the increment's own item: the one that its front matter names, else that of its first story. */
export function primaryProject(project: Project, increment: LoadedIncrement): string | undefined {
  const projects = projectsOf(project);
  return (
    projectsInRole(project, increment, "primary")[0] ??
    placesOf(projects, defaultPlace(increment))[0]?.project ??
    placedStories(projects, increment).find((story) => story.project)?.project
  );
}

/** The further projects that each get a feature, even with no story. */
export const secondaryProjects = (project: Project, increment: LoadedIncrement): string[] =>
  projectsInRole(project, increment, "secondary");
