import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";

/** What the hooks and the everyday commands import. Bytecode is five times its source, so the rest goes without. */
const OFTEN_RUN = [
  ...["start", "hook", "claude-hooks", "main", "output"].map((name) => `src/cli/${name}.ts`),
  ...["status", "task", "inc", "done", "sync", "check"].map((name) => `src/cli/commands/${name}.ts`),
  "src/guard/entrances.ts",
  "src/setup/secret-scan.ts",
];

function oftenLoaded(parts) {
  const entryOf = (source) => {
    const found = Object.keys(parts).find((path) => parts[path].entryPoint?.endsWith(source));
    if (!found) throw new Error(`No part of the command starts at ${source}.`);
    return found;
  };
  const loaded = new Set(OFTEN_RUN.map(entryOf));
  for (const path of loaded) {
    for (const each of parts[path].imports)
      if (each.kind === "import-statement" && !each.external) loaded.add(each.path);
  }
  return [...loaded].map((path) => basename(path));
}

/** `parts` are esbuild's outputs, and the rest is src/bytecode.ts. */
export function writeBytecode(dist, parts, { bytecodeFolder, scriptOf, withSource }) {
  mkdirSync(bytecodeFolder(dist), { recursive: true });
  for (const name of oftenLoaded(parts)) {
    const source = readFileSync(join(dist, name), "utf8");
    // Every function is compiled, and then the flag is put back: V8 refuses bytecode saved under other flags.
    setFlagsFromString("--no-lazy");
    const script = scriptOf(name, source);
    setFlagsFromString("--lazy");
    writeFileSync(join(bytecodeFolder(dist), `${name}.bin`), withSource(source, script.createCachedData()));
  }
}
