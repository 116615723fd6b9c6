import { Command, CommanderError } from "commander";
import { badInput } from "../base/lib/findings.js";
import { packageVersion } from "../package.js";
import { COMMANDS } from "./commands.js";
import { show, showFailure } from "./output.js";

const ABOUT = "Keeps specs and decisions in your git repository, and has git enforce the process.";

const EXAMPLE = `
Example:
  sw init
  sw inc "Export reports" --task "Write the exporter"
  sw task done 1
  sw done

Every command takes --json and --help, and --dry-run if it writes.`;

/** Runs one command line and returns its exit code. Only the command that is named gets loaded. */
export async function main(args: string[]): Promise<number> {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  // `--json` may stand anywhere before `--`, and goes to the command that is named.
  const words = args.slice(0, end).filter((word) => word !== "--json");
  const json = words.length < end;
  let commanderOutput = "";
  const capture = (text: string): void => {
    commanderOutput += text;
  };
  const program = new Command("sw")
    .description(ABOUT)
    .version(packageVersion())
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: capture, writeErr: capture, outputError: () => {} })
    .addHelpText("after", EXAMPLE);
  const named = words[0] === "help" ? words[1] : words[0];
  try {
    const wanted = COMMANDS.filter(({ name }) => name === named);
    // The others are needed only to list them, or to suggest one.
    for (const { name, group, summary, load } of wanted.length > 0 ? wanted : COMMANDS) {
      const command = program.command(name).description(summary).summary(summary).helpGroup(`${group}:`);
      if (name === named) (await load()).define(command);
    }
    const path = commandsNamed(program, words);
    const takesJson = path.at(-1)?.options.some(({ long }) => long === "--json");
    const line = [...words.toSpliced(path.length, 0, ...(json && takesJson ? ["--json"] : [])), ...args.slice(end)];
    process.exitCode = 0;
    await program.parseAsync(line.length > 0 ? line : ["--help"], { from: "user" });
    return Number(process.exitCode);
  } catch (cause) {
    if (!(cause instanceof CommanderError)) return showFailure(cause, json);
    if (cause.exitCode === 0) return show({ data: { text: commanderOutput }, raw: commanderOutput.trimEnd() }, json);
    return showFailure(usageError(cause, commanderOutput, commandsNamed(program, words)), json);
  }
}

/** The command that the first words name, then its subcommand. */
function commandsNamed(parent: Command, [first, ...rest]: string[]): Command[] {
  const command = parent.commands.find((each) => each.name() === first);
  return command ? [command, ...commandsNamed(command, rest)] : [];
}

function usageError({ code, message }: CommanderError, help: string, named: Command[]): Error {
  if (code === "commander.help") return badInput("usage", "A subcommand is needed.", { fix: help.trimEnd() });
  const command = ["sw", ...named.map((each) => each.name())].join(" ");
  const sentence = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  return badInput("usage", sentence, { fix: `See how it is used:  ${command} --help` });
}
