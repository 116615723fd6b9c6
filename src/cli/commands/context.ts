import { Argument, type Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import { type ProjectOverview, projectOverview } from "../../documents/increments/projects/overview.js";
import { respond } from "../command.js";
import type { Reply } from "../output.js";
import { CHARACTERS_PER_TOKEN, type ContextOptions, contextReply, USUAL_BUDGET } from "../replies/context.js";
import { dim } from "../style.js";

function projectsReply({ level, projects }: ProjectOverview): Reply {
  const lines = projects.map(({ id, name, prefix, path, boards }) => {
    const facts = [
      name !== id && name,
      prefix && `prefix ${prefix}`,
      path && `in ${path}`,
      boards.length > 0 && `boards ${boards.join(", ")}`,
    ];
    return [id, dim(facts.filter(Boolean).join("; "))].join("  ").trimEnd();
  });
  const rule = level === 2 ? "Each story names its project and its board." : "Each story names its project.";
  return { data: { level, projects }, text: projects.length > 1 || level === 2 ? [...lines, "", rule] : lines };
}

export function define(command: Command): void {
  command.addArgument(new Argument("[topic]", "list the projects and their boards instead").choices(["projects"]));
  command.option(
    "--budget <tokens>",
    `the most to print, at ${CHARACTERS_PER_TOKEN} characters a token; by default ${USUAL_BUDGET}`,
  );
  const examples = ["sw context", "sw context --budget 500 --json", "sw context projects --json"];
  respond<ContextOptions, [string | undefined]>(command, examples, async ({ repo, options }, topic) =>
    topic ? projectsReply(projectOverview(await currentProject(repo), repo.root)) : contextReply(repo, options),
  );
}
