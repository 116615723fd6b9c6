import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, vi } from "vitest";
import { PACKAGE, type Sandbox } from "./sandbox.js";

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

/** Runs `sw site --serve` on a free port until the test ends. */
export async function serving(repo: Sandbox, ...flags: string[]) {
  const args = ["site", "--serve", "--port", "0", ...flags];
  const child = spawn(`${PACKAGE}/bin/sw`, args, { cwd: repo.dir, env: repo.env });
  onTestFinished(() => void child.kill("SIGKILL"));
  const server = {
    url: "",
    output: "",
    /** The exit code. */
    async stop(signal: NodeJS.Signals) {
      child.kill(signal);
      return (await once(child, "close"))[0];
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (server.output += data));
  const address = /http:\/\/127\.0\.0\.1:\d+\//;
  await eventually(() => expect(server.output).toMatch(address));
  server.url = server.output.match(address)[0];
  return server;
}
