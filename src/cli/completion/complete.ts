import { Command, type Option } from "commander";
import { oneLine } from "../../base/text/text.js";
import { COMMANDS } from "../commands.js";
import type { Candidate, Slot } from "./values.js";

/** What the words before the cursor have given so far. */
interface Typed {
  command: Command;
  /** The command's name after `sw`, such as `task done`. */
  name: string;
  args: string[];
  options: Record<string, string>;
  /** The option whose value comes next. */
  awaited?: Option;
}

const takesValue = (option: Option | undefined): boolean => Boolean(option?.required || option?.optional);

function readWords(top: Command, words: string[]): Typed {
  const typed: Typed = { command: top, name: top.name(), args: [], options: {} };
  // bash splits `--in=7` into three words, and the other shells leave it whole.
  for (const word of words.flatMap((each) => /^(--[\w-]+)=(.*)/.exec(each)?.slice(1) ?? each)) {
    const subcommand = typed.command.commands.find((each) => each.name() === word);
    if (word === "=" && typed.awaited) continue;
    if (word.startsWith("--")) {
      const option = typed.command.options.find(({ long }) => long === word);
      typed.awaited = takesValue(option) ? option : undefined;
    } else if (typed.awaited) {
      typed.options[typed.awaited.name()] = word;
      if (!typed.awaited.variadic) typed.awaited = undefined;
    } else if (subcommand && typed.args.length === 0) {
      typed.command = subcommand;
      typed.name += ` ${word}`;
    } else typed.args.push(word);
  }
  return typed;
}

async function candidatesAfter(typed: Typed, word: string): Promise<Candidate[]> {
  const { command, name, args, options, awaited } = typed;
  if (word.startsWith("-")) {
    const visible = command.createHelp().visibleOptions(command);
    return visible.map(({ long = "", description }) => [long, description]);
  }
  if (!awaited && command.commands.length > 0) return command.commands.map((each) => [each.name(), each.description()]);
  const last = command.registeredArguments.at(-1);
  const argument = command.registeredArguments[args.length] ?? (last?.variadic ? last : undefined);
  const wanted = awaited ?? argument;
  if (!wanted) return [];
  if (wanted.argChoices) return wanted.argChoices.map((choice) => [choice, ""]);
  const slot: Slot = { name: `${name} ${awaited?.long ?? wanted.name()}`, word, options };
  const values = await (await import("./values.js")).valuesFor(slot);
  return values.filter(([value]) => awaited || !args.includes(value));
}

/** What may stand in place of `word`, after the earlier `words` of a command line. */
async function complete(words: string[], word: string): Promise<Candidate[]> {
  const [, flag, value = word] = /^(--[\w-]+)=(.*)/.exec(word) ?? [];
  const [first, ...rest] = words.filter((each) => each !== "--json");
  const entry = COMMANDS.find(({ name }) => name === first);
  let candidates: Candidate[] = [];
  if (entry) {
    const command = new Command(entry.name);
    (await entry.load()).define(command);
    candidates = await candidatesAfter(readWords(command, flag ? [...rest, flag] : rest), value);
  } else if (first === undefined || (first === "help" && rest.length === 0)) {
    candidates = COMMANDS.map(({ name, summary }) => [name, summary]);
    if (word.startsWith("-")) candidates.push(["--help", "list the commands"], ["--version", "print the version"]);
  }
  return candidates
    .filter(([each]) => each.toLowerCase().startsWith(value.toLowerCase()))
    .map(([each, description]) => [flag ? `${flag}=${each}` : each, description]);
}

/**
 * `sw __complete --word=WORD EARLIER...`, which the scripts in templates/completion/ run. It prints a line for each
 * candidate, with its description after a tab. A failure prints nothing: it would land in the middle of a prompt.
 */
export async function runCompletion([current = "", ...words]: string[]): Promise<number> {
  const candidates = await complete(words, current.replace(/^--word=/, "")).catch(() => []);
  const lines = candidates.map(([value, description]) => `${oneLine(value)}\t${oneLine(description)}\n`);
  process.stdout.on("error", () => {}).write(lines.join(""));
  return 0;
}
