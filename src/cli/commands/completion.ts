import { Argument, type Command } from "commander";
import { packageText } from "../../package.js";
import { show } from "../output.js";

const EXAMPLES = `
Examples:
  eval "$(sw completion bash)"
  eval "$(sw completion zsh)"
  sw completion fish > ~/.config/fish/completions/sw.fish
  sw completion powershell | Out-String | Invoke-Expression`;

/** Unlike the others, this command runs outside a repository: from a shell's start-up file. */
export function define(command: Command): void {
  command
    .addArgument(new Argument("<shell>", "the shell to complete in").choices(["bash", "zsh", "fish", "powershell"]))
    .option("--json", "print one JSON document")
    .addHelpText("after", EXAMPLES)
    .action((shell: string, { json }: { json?: boolean }) => {
      const script = packageText(`templates/completion/${shell}`).replaceAll("\r\n", "\n");
      process.exitCode = show({ data: { shell, script }, raw: script.trimEnd() }, json === true);
    });
}
