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
const inProject = (use: (repo: Repository) => Promise<Reply>, staysHere: boolean): Promise<Reply> =>
  withRepository(process.cwd(), async (repo) => {
    if (existsSync(`${repo.root}/${HOME}`) || staysHere) return use(repo);
    const parent = await (await import("../repos/parent.js")).parentRoot(repo);
    return parent ? withRepository(parent, use) : use(repo);
  });

async function findInterrupted(repo: Repository): Promise<Finding[]> {
  if (!existsSync(`${repo.gitDir}/${STAGING}`)) return [];
  return (await import("../base/snapshot/write/interrupted.js")).interruptedWrite(repo);
}

/** Runs `handle` in the repository around the current folder, shows its reply and returns the exit code. */
export async function answer<Options>(
  name: string,
  options: Call<Options>["options"],
  handle: (call: Call<Options>) => Promise<Reply>,
  staysHere = false,
): Promise<number> {
  const json = options.json === true;
  async function reply(repo: Repository): Promise<Reply> {
    const { findings = [], ...rest } = await handle({ repo, options });
    return { ...rest, findings: [...(await findInterrupted(repo)), ...findings] };
  }
  return show(await withProgress(`sw ${name}`, json, () => inProject(reply, staysHere)), json);
}

/** Adds `--json` and the examples to a command, and has `handle` answer it. */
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
      const withArguments = (call: Call<Options>): Promise<Reply> => handle(call, ...(command.processedArgs as Args));
      process.exitCode = await answer(command.name(), options, withArguments, ignoresParent(command));
    });
}

/** Collects an option that may be given more than once. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
