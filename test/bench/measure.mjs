import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "./processes.mjs";

/** A row stops being repeated when it has used this much time for each run that was asked for. */
const PATIENCE_MS = 400;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Variables that make node note its peak memory, and a function that reads the note, in megabytes. */
export function peakMeter(scratch) {
  const file = join(scratch, "peak");
  writeFileSync(file, "");
  const preload = fileURLToPath(new URL("peak.cjs", import.meta.url));
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}`, BENCH_PEAK_FILE: file },
    read: () => Math.max(...readFileSync(file, "utf8").split("\n").map(Number)) / 1024,
  };
}

/** Takes turns between `node -e 0` and `sample`, which gives milliseconds. `first` is a sample already taken. */
export async function interleave(sample, runs, first) {
  const budget = runs * PATIENCE_MS;
  const start = () => run([process.execPath, "-e", "0"]).ms;
  // A warm-up that used the whole budget is the only sample, since caches make little difference to it.
  const samples = first > budget ? [first] : [];
  const starts = [];
  let spent = samples[0] ?? 0;
  while (samples.length < runs && spent < budget) {
    starts.push(start());
    samples.push(await sample());
    spent += samples.at(-1);
  }
  while (starts.length < runs) starts.push(start());
  const [ms, nodeMs] = [median(samples), median(starts)];
  return { ms, nodeMs, starts: ms / nodeMs, runs: samples.length };
}

/** Times a command that ends by itself. `before` and `after` surround all its runs, and `undo` follows each. */
export async function measureCommand({ command, cwd, env, exits, prints, before, undo, after }, { runs, scratch }) {
  const once = (more) => {
    try {
      const { ms, stdout } = run(command, cwd, { env: { ...env, ...more }, exits });
      if (prints && !prints.test(stdout)) throw new Error(`${command.join(" ")} did not print ${prints}:\n${stdout}`);
      return ms;
    } finally {
      undo?.();
    }
  };
  try {
    before?.();
    const meter = peakMeter(scratch);
    const first = once(meter.env);
    return { ...(await interleave(once, runs, first)), megabytes: meter.read() };
  } finally {
    after?.();
  }
}
