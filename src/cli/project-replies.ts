import type { ProjectOverview } from "../views/projects.js";
import type { Reply } from "./output.js";
import { dim } from "./style.js";

export function projectsReply({ level, projects }: ProjectOverview): Reply {
  const lines = projects.map(({ id, name, prefix, path, boards }) => {
    const facts = [
      name !== id && name,
      prefix && `prefix ${prefix}`,
      path && `in ${path}`,
      boards.length > 0 && `boards ${boards.join(", ")}`,
    ];
    return [id, dim(facts.filter(Boolean).join("; "))].join("  ").trimEnd();
  });
  const duty = level === 2 ? "Each story names its project and its board." : "Each story names its project.";
  return { data: { level, projects }, text: projects.length > 1 || level === 2 ? [...lines, "", duty] : lines };
}
