import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { interleave, peakMeter } from "./measure.mjs";
import { ENV } from "./processes.mjs";

const POLL_MS = 10;
const GIVE_UP_MS = 30 * 60_000;
/** Lets the command finish with one save before the next comes. */
const SETTLE_MS = 300;

/** Times how long after a save of `source` its new text is in what `shown(output)` reads. */
export async function measureWatcher({ command: [file, ...args], cwd, source, shown, after }, { runs, scratch }) {
  const meter = peakMeter(scratch);
  const child = spawn(file, args, { cwd, env: { ...ENV, ...meter.env }, stdio: ["ignore", "pipe", "pipe"] });
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));

  async function until(happened) {
    const start = performance.now();
    while (!(await happened())) {
      const ended = child.exitCode !== null || child.signalCode !== null;
      if (ended || performance.now() - start > GIVE_UP_MS) throw new Error(`${args.join(" ")} gave up:\n${output}`);
      await sleep(POLL_MS);
    }
    return performance.now() - start;
  }

  const original = readFileSync(source, "utf8");
  let saves = 0;
  async function save() {
    const marker = `Saved${++saves}x`;
    writeFileSync(source, original.replace("T-001: ", `T-001: ${marker} `));
    const ms = await until(async () => (await shown(output)).includes(marker));
    await sleep(SETTLE_MS);
    return ms;
  }

  let timing;
  try {
    await until(() => output.includes("Watching for changes"));
    await sleep(SETTLE_MS);
    timing = await interleave(save, runs);
  } finally {
    child.kill("SIGTERM");
    await closed;
    after();
  }
  if (child.exitCode !== 0) throw new Error(`${args.join(" ")} ended with ${child.exitCode}:\n${output}`);
  return { ...timing, megabytes: meter.read() };
}
