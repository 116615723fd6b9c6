import { spawnSync } from "node:child_process";
import { devNull } from "node:os";

const inherited = Object.entries(process.env).filter(
  // The first two slow node's own start, which would flatter every ratio.
  ([name]) => !/^(NODE_EXTRA_CA_CERTS|NODE_OPTIONS|GIT_.*|npm_.*|FORCE_COLOR)$/.test(name),
);

/** The environment of everything that is timed. */
export const ENV = {
  ...Object.fromEntries(inherited),
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  NO_COLOR: "1",
};

/** Runs a command to its end, and throws unless its exit code is one of `exits`. */
export function run([file, ...args], cwd, { env, exits = [0] } = {}) {
  const start = performance.now();
  const result = spawnSync(file, args, { cwd, env: { ...ENV, ...env }, maxBuffer: 2 ** 30, stdio: "pipe" });
  const ms = performance.now() - start;
  if (result.error) throw result.error;
  if (!exits.includes(result.status)) {
    const output = `${result.stdout}${result.stderr}`.slice(-2000);
    throw new Error(`${[file, ...args].join(" ")} ended with ${result.status ?? result.signal} in ${cwd}\n${output}`);
  }
  return { ms, stdout: result.stdout.toString().trimEnd() };
}

export const git = (cwd, ...args) => run(["git", ...args], cwd).stdout;
