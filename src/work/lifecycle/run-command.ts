import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { messageOf, plural } from "../../base/lib/findings.js";
import { splitLines } from "../../base/text/text.js";

const KEPT_CHARACTERS = 16_000;
const KEPT_LINES = 100;
/** How long to wait for output after the command has ended. A server that it left running never closes the pipe. */
const GRACE_MS = 200;
/** How long a command has to tidy up, once it is told to end. */
const KILL_AFTER_MS = 1000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const WINDOWS = process.platform === "win32";

export interface Run {
  command: string;
  cwd: string;
  /** Keeps the output for the outcome, in place of showing it as it comes. */
  capture: boolean;
  input?: string;
  env?: NodeJS.ProcessEnv;
  /** In seconds. */
  timeout?: number;
}

export interface Failure {
  /** Completes the sentence "The command …". */
  how: string;
  /** The last lines, if they were captured. */
  output: string[];
  timedOut: boolean;
}

/** Runs a user's command in a shell, exactly as it is written. Undefined if it succeeds. */
export async function runCommand({ command, cwd, capture, input, env, timeout }: Run): Promise<Failure | undefined> {
  if (command.includes("\0")) return { how: "holds a NUL character", output: [], timedOut: false };
  const to = capture ? "pipe" : "inherit";
  // In a process group of its own, it can be ended with all that it started.
  const detached = timeout !== undefined && !WINDOWS;
  const child = spawn(command, { cwd, env, shell: true, detached, stdio: [input ? "pipe" : "ignore", to, to] });
  // A command need not read its input.
  child.stdin?.on("error", () => {}).end(input);
  const release = timeout === undefined ? undefined : supervise(child, timeout);
  const { how, output } = await outcomeOf(child);
  const ended = release?.();
  if (how === undefined && ended === undefined) return undefined;
  const text = stripVTControlCharacters(output).trim();
  return {
    how:
      ended === "timeout" ? `was stopped after ${plural(timeout ?? 0, "second")}` : (how ?? `was stopped by ${ended}`),
    output: text === "" ? [] : splitLines(text).slice(-KEPT_LINES),
    timedOut: ended === "timeout",
  };
}

function outcomeOf(child: ChildProcess): Promise<{ how?: string; output: string }> {
  return new Promise((resolve) => {
    const pipes = [child.stdout, child.stderr];
    let output = "";
    for (const pipe of pipes) {
      pipe?.setEncoding("utf8").on("data", (text: string) => {
        output = (output + text).slice(-KEPT_CHARACTERS);
      });
    }
    child.on("error", (cause) => resolve({ how: `could not be started (${messageOf(cause)})`, output }));
    child.on("exit", () => {
      setTimeout(() => {
        for (const pipe of [child.stdin, ...pipes]) pipe?.destroy();
      }, GRACE_MS).unref();
    });
    child.on("close", (code, signal) => {
      const how = signal ? `was stopped by ${signal}` : `failed with exit code ${code}`;
      resolve({ how: code === 0 ? undefined : how, output });
    });
  });
}

type Ending = "timeout" | NodeJS.Signals;

/**
 * Ends a command's group when its time is up, or when we are told to end: Ctrl+C does not reach another group.
 * Call the result once the command has ended. It says why we ended it, if we did.
 */
function supervise(child: ChildProcess, seconds: number): () => Ending | undefined {
  const handledElsewhere = SIGNALS.filter((signal) => process.listenerCount(signal) > 0);
  let ending: Ending | undefined;
  let timer = setTimeout(() => end("timeout"), seconds * 1000);
  function end(why: Ending): void {
    ending = why;
    clearTimeout(timer);
    signalGroup(child, "SIGTERM");
    timer = setTimeout(() => signalGroup(child, "SIGKILL"), KILL_AFTER_MS);
  }
  child.on("exit", () => clearTimeout(timer));
  for (const signal of SIGNALS) process.on(signal, end);
  return () => {
    clearTimeout(timer);
    for (const signal of SIGNALS) process.off(signal, end);
    if (ending === undefined) return undefined;
    // The shell is gone, but a child of it may have ignored the request.
    signalGroup(child, "SIGKILL");
    if (ending !== "timeout" && !handledElsewhere.some((each) => each === ending)) process.kill(process.pid, ending);
    return ending;
  };
}

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    else process.kill(-pid, signal);
  } catch {
    // The group has ended already.
  }
}
