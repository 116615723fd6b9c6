// Compiling is a fifth of a short command's time, so the build leaves V8's bytecode beside the parts that those load.
import { existsSync, readFileSync, statSync } from "node:fs";
import { Script } from "node:vm";

/** V8 checks little but its own version, and bytecode points into the executable that made it. */
const MAKER = [process.version, process.platform, process.arch, statSync(process.execPath).size].join("-");

export const bytecodeFolder = (dist: string): string => `${dist}/bytecode/${MAKER}`;

/** Evaluates to a function of what a CommonJS file is given. */
export const scriptOf = (filename: string, source: string, cachedData?: Buffer): Script =>
  new Script(`(function(module,require,__filename,__dirname){${source}\n})`, { filename, cachedData });

/** V8 compares only the length of a source, so the bytecode is stored behind the text that it was made from. */
export const withSource = (source: string, bytecode: Buffer): Buffer => Buffer.concat([Buffer.from(source), bytecode]);

/** None if another node made the build, or the part has been patched since. */
export function bytecodeOf(dist: string, name: string, source: string): Buffer | undefined {
  const path = `${bytecodeFolder(dist)}/${name}.bin`;
  if (!existsSync(path)) return undefined;
  const [stored, length] = [readFileSync(path), Buffer.byteLength(source)];
  return stored.toString("utf8", 0, length) === source ? stored.subarray(length) : undefined;
}
