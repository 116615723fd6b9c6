import {
  type ChildProcessWithoutNullStreams,
  type SpawnOptionsWithoutStdio,
  spawn,
  spawnSync,
} from "node:child_process";
import { resolve as absolute } from "node:path";
import { badInput, codeOf, messageOf, type SpecwardenError } from "../lib/findings.js";

export interface GitResult {
  code: number;
  stdout: string;
  stderr: string;
}

/** Git runs at the root, where a path relative to the caller's folder would lead elsewhere. */
const locations = (): Record<string, string> =>
  Object.fromEntries(
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR"].flatMap((name) => {
      const path = process.env[name];
      return path ? [[name, absolute(path)]] : [];
    }),
  );

/** Git gets the caller's environment, so that a hook sees the index that git will commit. */
const optionsFor = (cwd: string): SpawnOptionsWithoutStdio => ({
  cwd,
  windowsHide: true,
  env: {
    ...process.env,
    ...locations(),
    // Looking must not refresh the index, and `git replace` must not show the guard a false history.
    GIT_OPTIONAL_LOCKS: "0",
    GIT_NO_REPLACE_OBJECTS: "1",
    // Grafts are an older way to replace history. Git reads this name as an empty file on Windows too.
    GIT_GRAFT_FILE: "/dev/null",
    // Git refuses literal paths together with any other way of reading them.
    GIT_LITERAL_PATHSPECS: "1",
    GIT_ICASE_PATHSPECS: "0",
    GIT_GLOB_PATHSPECS: "0",
    GIT_NOGLOB_PATHSPECS: "0",
  },
});

export function startGit(cwd: string, args: string[]): ChildProcessWithoutNullStreams {
  const child = spawn("git", args, optionsFor(cwd));
  // A git that stops early closes its input; its exit code tells why.
  child.stdin.on("error", () => {});
  return child;
}

export const cannotStart = (cause: unknown): SpecwardenError =>
  codeOf(cause) === "ENOENT"
    ? badInput("git-missing", "git was not found.", { fix: "Install git and put it on the PATH." })
    : badInput("git-failed", `git could not be started: ${messageOf(cause)}`);

/** Runs git and leaves the exit code to the caller. */
export function tryGit(cwd: string, args: string[], input = ""): Promise<GitResult> {
  return new Promise((resolve, reject) => {
    const child = startGit(cwd, args);
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
    child.on("error", (cause) => reject(cannotStart(cause)));
    child.on("close", (code) =>
      resolve({
        code: code ?? 128,
        stdout: Buffer.concat(stdout).toString(),
        stderr: Buffer.concat(stderr).toString(),
      }),
    );
    child.stdin.end(input);
  });
}

/** The same, but blocking. For the first steps of a command, where it saves the time to set up streams. */
export function tryGitSync(cwd: string, args: string[]): GitResult {
  const { error, status, stdout, stderr } = spawnSync("git", args, { ...optionsFor(cwd), maxBuffer: 2 ** 30 });
  if (error) throw cannotStart(error);
  return { code: status ?? 128, stdout: stdout.toString(), stderr: stderr.toString() };
}

const MISSING_OBJECT = /promisor|unable to read tree|bad tree object|could not read from remote/i;

function outputOf(args: string[], { code, stdout, stderr }: GitResult): string {
  if (code === 0) return stdout;
  const message = `git ${args[0]} failed: ${stderr.trim()}`;
  if (!MISSING_OBJECT.test(stderr)) throw badInput("git-failed", message);
  throw badInput("history-missing", message, {
    fix: "A partial clone must be able to reach its remote. Otherwise run git fsck.",
  });
}

/** Runs git and returns its output; a failure is an error. */
export const git = async (cwd: string, args: string[], input?: string): Promise<string> =>
  outputOf(args, await tryGit(cwd, args, input));

export const gitSync = (cwd: string, args: string[]): string => outputOf(args, tryGitSync(cwd, args));

/** Git's answer to a question that may have none, such as an unset key or an unknown revision. */
export async function askGit(cwd: string, args: string[]): Promise<string | undefined> {
  const { code, stdout } = await tryGit(cwd, args);
  return code === 0 ? stdout.replace(/\n$/, "") : undefined;
}

export const splitLines = (output: string): string[] => output.split("\n").filter(Boolean);

export const splitNul = (output: string): string[] => output.split("\0").filter(Boolean);
