import { Argument, type Command } from "commander";
import { currentProject } from "../../model/current.js";
import { projectOverview } from "../../views/projects.js";
import { respond } from "../command.js";
import { CHARACTERS_PER_TOKEN, type ContextOptions, contextReply, USUAL_BUDGET } from "../context-reply.js";
import { projectsReply } from "../project-replies.js";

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
