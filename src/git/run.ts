import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { resolve as absolute } from "node:path";
import { badInput, codeOf, messageOf, type SpecwardenError } from "../findings.js";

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

/** Starts git with the caller's environment, so that a hook sees the index that git will commit. */
export function startGit(cwd: string, args: string[]): ChildProcessWithoutNullStreams {
  const env = {
    ...process.env,
    ...locations(),
    // Looking must not refresh the index, and `git replace` must not show the guard a false history.
    GIT_OPTIONAL_LOCKS: "0",
    GIT_NO_REPLACE_OBJECTS: "1",
    GIT_LITERAL_PATHSPECS: "1",
  };
  const child = spawn("git", args, { cwd, env, windowsHide: true });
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

/** Runs git and returns its output; a failure is an error. */
export async function git(cwd: string, args: string[], input?: string): Promise<string> {
  const { code, stdout, stderr } = await tryGit(cwd, args, input);
  if (code !== 0) throw badInput("git-failed", `git ${args[0]} failed: ${stderr.trim()}`);
  return stdout;
}

/** Git's answer to a question that may have none, such as an unset key or an unknown revision. */
export async function askGit(cwd: string, args: string[]): Promise<string | undefined> {
  const { code, stdout } = await tryGit(cwd, args);
  return code === 0 ? stdout.replace(/\n$/, "") : undefined;
}

export const splitLines = (output: string): string[] => output.split("\n").filter(Boolean);

export const splitNul = (output: string): string[] => output.split("\0").filter(Boolean);
