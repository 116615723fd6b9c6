// Other tools, run only on scratch copies, with a home folder of their own.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { git } from "./processes.mjs";

const PEERS = {
  specweave: { name: "specweave", version: "1.0.593" },
  openspec: { name: "@fission-ai/openspec", version: "1.13.2" },
};
const TELEMETRY_OFF = { DO_NOT_TRACK: "1", OPENSPEC_TELEMETRY: "0", SPECWEAVE_SKIP_IMAGE_GEN: "true", CI: "1" };

export const peerName = (peer) => `${PEERS[peer].name} ${PEERS[peer].version}`;

function manifest(folder, { name }) {
  const path = join(folder, "node_modules", name, "package.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
}

export function installPeers(folder) {
  const peers = Object.values(PEERS);
  if (peers.every((peer) => manifest(folder, peer).version === peer.version)) return;
  mkdirSync(folder, { recursive: true });
  const flags = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"];
  const packages = peers.map(({ name, version }) => `${name}@${version}`);
  execFileSync("npm", ["install", ...flags, ...packages], { cwd: folder, stdio: ["ignore", 2, 2] });
}

/** How to start `peer` with `args`, for `measureCommand`. */
export function peerCommand(folder, scratch, peer, args) {
  const main = join(folder, "node_modules", PEERS[peer].name, manifest(folder, PEERS[peer]).bin[peer]);
  const home = join(scratch, "home");
  mkdirSync(home, { recursive: true });
  return { command: [process.execPath, main, ...args], env: { ...TELEMETRY_OFF, HOME: home, XDG_CONFIG_HOME: home } };
}

/** Copies the files of `source`, without its history, into a new repository. */
export function scratchCopy(source, dir) {
  const filter = (path) => ![".git", "node_modules"].includes(basename(path));
  cpSync(source, dir, { recursive: true, dereference: true, filter });
  for (const name of ["", ...readdirSync(dir, { recursive: true })]) {
    chmodSync(join(dir, name), statSync(join(dir, name)).mode | 0o200);
  }
  git(dir, "init", "--quiet", "--initial-branch", "main");
  return dir;
}
