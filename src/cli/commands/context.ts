import type { Command } from "commander";
import { respond } from "../command.js";
import { CHARACTERS_PER_TOKEN, type ContextOptions, contextReply, USUAL_BUDGET } from "../context-reply.js";

export function define(command: Command): void {
  command.option(
    "--budget <tokens>",
    `the most to print, at ${CHARACTERS_PER_TOKEN} characters a token; by default ${USUAL_BUDGET}`,
  );
  respond<ContextOptions>(command, ["sw context", "sw context --budget 500 --json"], ({ repo, options }) =>
    contextReply(repo, options),
  );
}
