import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

interface Process {
  parent: number;
  args: string[];
}

function readProcess(pid: number): Process {
  if (process.platform === "linux") {
    const parent = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]);
    return { parent, args: readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0") };
  }
  const line = execFileSync("/bin/ps", ["-o", "ppid=,args=", "-p", String(pid)], { encoding: "utf8", stdio: "pipe" });
  const [parent, ...args] = line.trim().split(/\s+/);
  return { parent: Number(parent), args };
}

/** Options whose value is the next word, as in `-m --amend`. */
const TAKES_TEXT = /^(?:-[a-zA-Z]*[mF]|--message|--file|--trailer)$/;

function asksToAmend(args: string[]): boolean {
  const options = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const flags = options.filter(
    (word, at) => /^--(?:no-)?am(?:e(?:nd?)?)?$/.test(word) && !TAKES_TEXT.test(options[at - 1] ?? ""),
  );
  return flags.at(-1)?.startsWith("--am") ?? false;
}

/**
 * Whether this hook was run by `git commit --amend`. Git does not tell a pre-commit hook, so its command line is
 * read. Where the system does not show it, the commit is judged as a new one.
 */
export function isAmending(): boolean {
  try {
    // A hook manager puts a few shells between git and this process.
    for (let pid = process.ppid, depth = 0; pid > 1 && depth < 8; depth++) {
      const { parent, args } = readProcess(pid);
      if (/(?:^|\/)git$/.test(args[0] ?? "")) return asksToAmend(args);
      pid = parent;
    }
    return false;
  } catch {
    return false;
  }
}
