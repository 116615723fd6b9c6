// npm run bench: see docs/reference/performance.md.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { generate } from "./generate.mjs";
import { measureCommand } from "./measure.mjs";
import { installPeers, peerCommand, peerName, scratchCopy } from "./peers.mjs";
import { run } from "./processes.mjs";
import { importRepository, prepareReal } from "./real.mjs";
import { comparisons, describeMachine, timings } from "./report.mjs";
import { ROWS, restore, STATUS } from "./rows.mjs";
import { measureWatcher } from "./watching.mjs";

const USAGE =
  "Usage: npm run bench -- [--sizes 1000,10000] [--real DIR] [--runs 9] [--only TEXT] [--keep DIR] [--openspec DIR] [--peers]";
const CHECK_ALL = "`sw check --all` on an OpenSpec repository";

function refuse(message) {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

function readFlags() {
  const text = (fallback) => ({ type: "string", default: fallback });
  const options = {
    sizes: text("1000,10000"),
    real: text(),
    runs: text("9"),
    only: text(),
    keep: text(),
    openspec: text(),
  };
  const switches = { peers: { type: "boolean" } };
  try {
    return parseArgs({ options: { ...options, ...switches } }).values;
  } catch (cause) {
    return refuse(cause.message);
  }
}

const flags = readFlags();
const sizes = flags.sizes.split(",").filter(Boolean).map(Number);
const runs = Number(flags.runs);
const wanted = (name) => name.toLowerCase().includes(flags.only?.toLowerCase() ?? "");
const rows = ROWS.filter(({ name }) => wanted(name)).map((row) => ({ ...row, results: {} }));
const checksAll = flags.openspec && wanted(CHECK_ALL);
// npm runs a script in the package's root, and notes where it was typed.
const typed = (path) => resolve(process.env.INIT_CWD ?? ".", path);
if (!sizes.every((size) => size >= 100 && size % 20 === 0)) refuse("A size is a multiple of 20, from 100 up.");
if (!Number.isInteger(runs) || runs < 1) refuse("--runs is a whole number, from 1 up.");
if (rows.length === 0 && !checksAll) refuse(`No row's name holds "${flags.only}".`);
if (flags.openspec && !existsSync(join(typed(flags.openspec), "openspec"))) {
  refuse(`${flags.openspec} holds no openspec folder.`);
}

if (flags.real && !existsSync(join(typed(flags.real), ".specweave")))
  refuse(`${flags.real} holds no .specweave folder.`);

const scratch = mkdtempSync(join(tmpdir(), "specwarden-bench-"));
const store = flags.keep ? typed(flags.keep) : scratch;
const peers = join(store, "peers");
const sw = [process.execPath, join(scratch, "package/dist/sw.js")];
const compared = [];

/** One failure spoils the exit code, but not the other rows. */
async function measure(label, plan) {
  try {
    const result = await (plan.source ? measureWatcher : measureCommand)(plan, { runs, scratch });
    console.error(`${label}: ${result.starts.toFixed(1)} starts, ${Math.round(result.ms)} ms`);
    return result;
  } catch (cause) {
    console.error(`${label}: FAILED\n${cause.message}`);
    process.exitCode = 1;
    return { failed: true };
  }
}

async function repository(size) {
  const dir = join(store, String(size));
  if (existsSync(`${dir}.ready`)) restore(dir);
  else {
    if (existsSync(dir)) throw new Error(`${dir} is in the way: it is no finished benchmark repository. Remove it.`);
    console.error(`Generating ${size} increments`);
    await generate(dir, size, sw);
    writeFileSync(`${dir}.ready`, "");
  }
  // The hooks of a kept repository name the build of an earlier run.
  run([...sw, "hooks", "install"], dir);
  return dir;
}

async function measureSize(size) {
  const dir = await repository(size);
  for (const row of rows) {
    if (row.slow && size > 1000 && !flags.only) continue;
    row.results[size] = await measure(`${size}  ${row.name}`, { cwd: dir, ...row.plan({ sw, dir, size }) });
  }
}

/** Returns the heading of its column. */
async function measureReal(source) {
  const repo = prepareReal(source, join(scratch, "real"), sw);
  for (const row of rows.filter(({ real }) => real)) {
    row.results.real = await measure(`real  ${row.name}`, { cwd: repo.dir, ...row.real(repo) });
    if (row.name !== STATUS || !flags.peers) continue;
    const cwd = scratchCopy(source, join(scratch, "specweave"));
    const plan = { cwd, prints: /increment/i, ...peerCommand(peers, scratch, "specweave", ["status"]) };
    const theirs = await measure("real  specweave status", plan);
    const peer = `\`specweave status\` (${peerName("specweave")})`;
    compared.push({ name: STATUS, ours: row.results.real, peer, theirs, target: 10 });
  }
  return `Real, ${repo.size}`;
}

async function measureCheckAll(source) {
  const cwd = importRepository(source, join(scratch, "openspec"), sw, "none");
  // Finding fault with the repository is a result too, so long as the tool got as far as saying so.
  const exits = [0, 1];
  const ours = await measure(CHECK_ALL, { cwd, exits, prints: /^[✓✗]/m, command: [...sw, "check", "--all"] });
  const validate = () => ({
    cwd,
    exits,
    prints: /Totals:/,
    ...peerCommand(peers, scratch, "openspec", ["validate", "--all"]),
  });
  const theirs = flags.peers ? await measure("openspec validate --all", validate()) : undefined;
  const peer = `\`openspec validate --all\` (${peerName("openspec")})`;
  compared.push({ name: CHECK_ALL, ours, peer, theirs, target: 4 });
}

try {
  mkdirSync(store, { recursive: true });
  const build = fileURLToPath(new URL("../../scripts/build.mjs", import.meta.url));
  run([process.execPath, build, "--into", join(scratch, "package")]);
  if (flags.peers) installPeers(peers);
  if (checksAll) await measureCheckAll(typed(flags.openspec));
  const columns = new Map(flags.real ? [["real", await measureReal(typed(flags.real))]] : []);
  for (const size of rows.length > 0 ? sizes : []) {
    await measureSize(size);
    columns.set(size, size.toLocaleString("en-US"));
  }

  if (rows.length > 0) console.log(`${timings(rows, columns)}\n`);
  if (compared.length > 0) console.log(`${comparisons(compared)}\n`);
  const results = rows.flatMap((row) => Object.values(row.results));
  console.log(describeMachine([...results, ...compared.flatMap(({ ours, theirs }) => [ours, theirs])]));
} catch (cause) {
  console.error(cause.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
