import { spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { messageOf, refusal, ways } from "../findings.js";
import { splitLines } from "../formats/text.js";

const KEPT_CHARACTERS = 16_000;
const KEPT_LINES = 100;
/** How long to wait for output after the command has ended. A server that it left running never closes the pipe. */
const GRACE_MS = 200;

/**
 * Runs the configuration's `verify` command in a shell at the root, and refuses if it fails.
 * Its output is shown as it comes or, with `capture`, goes into the finding. It gets no input.
 */
export async function verify(root: string, command: string, capture: boolean): Promise<void> {
  const { failure, output } = await run(root, command, capture);
  if (failure === undefined) return;
  const lines = splitLines(stripVTControlCharacters(output).trim()).slice(-KEPT_LINES);
  const message = [`The verify command ${failure}, so nothing was closed.`, ...lines].join("\n").trimEnd();
  throw refusal("increment-unfinished", message, { fix: ways(["Mend what it reports, until this passes", command]) });
}

function run(cwd: string, command: string, capture: boolean): Promise<{ failure?: string; output: string }> {
  return new Promise((resolve) => {
    const to = capture ? "pipe" : "inherit";
    const child = spawn(command, { cwd, shell: true, stdio: ["ignore", to, to] });
    const pipes = [child.stdout, child.stderr];
    let output = "";
    for (const pipe of pipes) {
      pipe?.setEncoding("utf8").on("data", (text: string) => {
        output = (output + text).slice(-KEPT_CHARACTERS);
      });
    }
    child.on("error", (cause) => resolve({ failure: `could not be started (${messageOf(cause)})`, output }));
    child.on("exit", () => {
      setTimeout(() => {
        for (const pipe of pipes) pipe?.destroy();
      }, GRACE_MS).unref();
    });
    child.on("close", (code, signal) => {
      const failure = signal ? `was stopped by ${signal}` : `failed with exit code ${code}`;
      resolve({ failure: code === 0 ? undefined : failure, output });
    });
  });
}
