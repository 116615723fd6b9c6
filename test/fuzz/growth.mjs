// npm run fuzz -- [--runs 150] [--seed 1] [--only NAME]: looks for text on which a parser takes worse than linear time.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import fc from "fast-check";

const SMALL = 16_000;
const FACTOR = 8;
/** Linear work grows 8 times and quadratic 64 times. Garbage collection alone can double the first. */
const MOST_GROWTH = 28;
/** Shorter times are mostly noise, and no user would feel them. */
const LEAST_MS = 400;
/** Linear parsers take a few milliseconds on the small text, so only slower cases get the large one. */
const SUSPECT_MS = 8;

async function loadParsers() {
  const scratch = mkdtempSync(join(tmpdir(), "specwarden-fuzz-"));
  try {
    const outfile = join(scratch, "parsers.cjs");
    const entry = fileURLToPath(new URL("parsers.ts", import.meta.url));
    await build({
      entryPoints: [entry],
      outfile,
      bundle: true,
      platform: "node",
      mainFields: ["module", "main"],
      logLevel: "error",
    });
    return createRequire(import.meta.url)(outfile).PARSERS;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** In processor time, which other work on the machine changes little. */
function millisecondsFor(parse, [before, unit, after], length) {
  const text = before + unit.repeat(length / unit.length) + after;
  const start = process.cpuUsage();
  parse(text);
  return process.cpuUsage(start).user / 1000;
}

function findFault(parse, shape) {
  try {
    if (millisecondsFor(parse, shape, SMALL) < SUSPECT_MS) return undefined;
    const small = millisecondsFor(parse, shape, SMALL);
    if (small < SUSPECT_MS) return undefined;
    if (small > LEAST_MS) return `${Math.round(small)} ms for ${SMALL} characters`;
    const isSlow = () => millisecondsFor(parse, shape, SMALL * FACTOR) > Math.max(LEAST_MS, small * MOST_GROWTH);
    return isSlow() && isSlow() ? `${FACTOR} times the text takes over ${MOST_GROWTH} times as long` : undefined;
  } catch (cause) {
    return String(cause);
  }
}

const text = (fallback) => ({ type: "string", default: fallback });
const { values } = parseArgs({ options: { runs: text("150"), seed: text("1"), only: text("") } });
const parsers = Object.entries(await loadParsers()).filter(([name]) => name.includes(values.only));
let failed = 0;
for (const [name, { parse, pieces }] of parsers) {
  const part = (minLength, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { minLength, maxLength }).map((parts) => parts.join(""));
  const options = { numRuns: Number(values.runs), seed: Number(values.seed), unbiased: true };
  for (const shape of fc.sample(fc.tuple(part(0, 3), part(1, 2), part(0, 2)), options)) {
    const fault = findFault(parse, shape);
    if (!fault) continue;
    console.log(`${name}: ${fault}. Before, repeated, after: ${JSON.stringify(shape)}`);
    failed++;
    break;
  }
}
console.log(`${parsers.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || parsers.length === 0 ? 1 : 0;
