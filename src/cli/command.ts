import { existsSync } from "node:fs";
import type { Command } from "commander";
import { type Repository, withRepository } from "../base/git/repository.js";
import type { Finding } from "../base/lib/findings.js";
import { STAGING } from "../base/lib/paths.js";
import { HOME } from "../base/project/paths.js";
import { type Reply, show } from "./output.js";
import { withProgress } from "./progress.js";

/** What every handler is given besides its arguments. */
export interface Call<Options> {
  repo: Repository;
  options: Options & { json?: boolean };
}

/** Commands that set a repository up, or check its index or commits, never run in its parent repository. */
function ignoresParent(command: Command): boolean {
  const { staged, range } = command.opts();
  const name = command.parent?.parent ? command.parent.name() : command.name();
  return ["init", "adopt", "hooks"].includes(name) || (name === "check" && Boolean(staged || range));
}

/** Opens the repository around the current folder or, for a child without a project, its parent. */
const inProject = (command: Command, use: (repo: Repository) => Promise<Reply>): Promise<Reply> =>
  withRepository(process.cwd(), async (repo) => {
    if (existsSync(`${repo.root}/${HOME}`) || ignoresParent(command)) return use(repo);
    const parent = await (await import("../repos/parent.js")).parentRoot(repo);
    return parent ? withRepository(parent, use) : use(repo);
  });

async function findInterrupted(repo: Repository): Promise<Finding[]> {
  if (!existsSync(`${repo.gitDir}/${STAGING}`)) return [];
  return (await import("../base/snapshot/write/interrupted.js")).interruptedWrite(repo);
}

/** Adds `--json` and the examples to a command, and runs `handle` in the repository around the current folder. */
export function respond<Options, Args extends unknown[] = []>(
  command: Command,
  examples: string[],
  handle: (call: Call<Options>, ...args: Args) => Promise<Reply>,
): void {
  const help = [examples.length > 1 ? "Examples:" : "Example:", ...examples].join("\n  ");
  command
    .option("--json", "print one JSON document")
    .addHelpText("after", `\n${help}`)
    .action(async () => {
      const options = command.opts() as Call<Options>["options"];
      const json = options.json === true;
      const run = (): Promise<Reply> =>
        inProject(command, async (repo) => {
          const reply = await handle({ repo, options }, ...(command.processedArgs as Args));
          return { ...reply, findings: (await findInterrupted(repo)).concat(reply.findings ?? []) };
        });
      process.exitCode = show(await withProgress(`sw ${command.name()}`, json, run), json);
    });
}

/** Collects an option that may be given more than once. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
