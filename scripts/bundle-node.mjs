// The command is split, so that it reads only the code that it runs, and is CommonJS, which node starts sooner than ES
// modules. Each large library is a file of its own, read when one of its exports is first used.
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { build } from "rolldown";

const LARGE =
  /^(?:@clack\/prompts|diff|gray-matter|ignore|js-yaml|jsonc-parser|picomatch|re(?:hype|mark)-.*|unified|node:crypto)$/;

const GUARD = ["guard/pending.ts", "setup/hooks/secret-scan.ts", "base/project/current.ts"];

/** What the commands that people wait for load before they can start. */
const HOT_PATHS = {
  hook: ["cli/hook.ts"],
  guard: GUARD,
  seal: [
    ...GUARD,
    "guard/seal/policy.ts",
    ...["seal", "warnings"].map((name) => `documents/decisions/rules/seal/${name}.ts`),
  ],
  status: ["cli/commands/status.ts", "base/git/message.ts", "base/project/cache.ts"],
  inc: ["cli/main.ts", "cli/commands/inc.ts"],
  done: ["cli/main.ts", "cli/commands/done.ts"],
  any: ["cli/main.ts", "cli/command.ts", "base/project/current.ts"],
};

/**
 * Modules that lie on the same hot paths share a file. Left to itself, a bundler makes a file for each set of commands
 * that share a module, and loading those takes twice as long.
 */
function groupByHotPaths(root) {
  let paths;
  function importedBy(sources, graph) {
    const modules = new Set(sources.map((source) => join(root, "src", source)));
    for (const id of modules) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) modules.add(imported);
    return modules;
  }
  function name(id, graph) {
    paths ??= Object.entries(HOT_PATHS).map(([path, sources]) => ({ path, modules: importedBy(sources, graph) }));
    const holders = paths.filter(({ modules }) => modules.has(id));
    return holders.map(({ path }) => path).join("-") || null;
  }
  return [{ name, debugName: "hot paths", includeDependenciesRecursively: false }];
}

/** Serves `contents(name)` for each import that `pattern` matches. */
const substitute = (prefix, pattern, contents) => ({
  name: prefix,
  resolveId: {
    filter: { id: pattern },
    // `import()` already waits for first use.
    handler: (name, _, { kind }) => (kind === "dynamic-import" ? null : `\0${prefix}:${name}.cjs`),
  },
  load: {
    filter: { id: new RegExp(`^\0${prefix}:`) },
    handler: (id) => contents(id.slice(`\0${prefix}:`.length, -".cjs".length)),
  },
});

const fileOf = (library) =>
  library.startsWith("node:") ? library : `./libraries/${library.replace("@", "").replace("/", "-")}.js`;

/** A module that passes for a library without loading it. A default import is the module itself, so it is callable. */
async function writeStandIn(library) {
  const real = await import(library);
  const names = new Set([...Object.keys(real), ...Object.keys(real.default ?? {})]);
  return `
    let loaded;
    const load = () => (loaded ??= loadLibrary(${JSON.stringify(fileOf(library))}));
    module.exports = function (...args) { return (load().default ?? load()).apply(this, args); };
    for (const name of ${JSON.stringify([...names].filter((name) => /^(?!default$)[a-z]\w*$/i.test(name)))})
      Object.defineProperty(module.exports, name, { enumerable: true, get: () => load()[name] });`;
}

/** gray-matter only splits here, so the YAML parser that it would load for its own engine is left out. */
const withoutOwnYaml = substitute(
  "no-yaml",
  /^js-yaml$/,
  () => 'exports.safeLoad = exports.safeDump = () => { throw new Error("Pass gray-matter an engine."); };',
);

/** The bundler exports each name through a getter, which is slow to set up. No export of ours is ever reassigned. */
const withPlainExports = {
  name: "plain-exports",
  renderChunk: (code) =>
    code.replace(
      /^Object\.defineProperty\(exports, (".+"), \{\s+enumerable: true,\s+get.+\s+return (.+);\s+\}\s+\}\);/gm,
      "exports[$1] = $2;",
    ),
};

const COMMON_JS = { format: "cjs", strict: true, minify: true, externalLiveBindings: false };

/** Writes the command and the library into `dist`. Returns the files that went into them. */
export async function bundleNode(root, dist) {
  mkdirSync(join(dist, "types"), { recursive: true });
  writeFileSync(join(dist, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(dist, "types/package.json"), '{ "type": "module" }\n');

  const shared = {
    cwd: root,
    platform: "node",
    // husky copies a file that lies beside its code; cosmiconfig names typescript for a loader that is never called.
    external: ["husky", "typescript"],
    resolve: { mainFields: ["module", "main"] },
    transform: { target: "node20.19" },
    // gray-matter's engine for `---js` holds an `eval`, and is never used.
    checks: { eval: false },
  };
  const libraries = new Set();
  const onFirstUse = substitute("stand-in", LARGE, (library) => {
    if (!library.startsWith("node:")) libraries.add(library);
    return writeStandIn(library);
  });
  const own = await Promise.all([
    build({
      ...shared,
      input: "src/sw.ts",
      preserveEntrySignatures: false,
      plugins: [onFirstUse, withPlainExports],
      output: {
        ...COMMON_JS,
        dir: dist,
        intro: "const loadLibrary = require;",
        codeSplitting: { groups: groupByHotPaths(root) },
      },
    }),
    build({
      ...shared,
      input: "src/index.ts",
      plugins: [onFirstUse],
      output: {
        file: join(dist, "index.mjs"),
        intro: 'const loadLibrary = process.getBuiltinModule("module").createRequire(import.meta.url);',
        codeSplitting: false,
      },
    }),
  ]);
  chmodSync(join(dist, "sw.js"), 0o755);
  const bundleLibrary = (name) =>
    build({
      ...shared,
      input: name,
      plugins: name === "gray-matter" ? [withoutOwnYaml] : [],
      output: { ...COMMON_JS, exports: "named", file: join(dist, fileOf(name)), codeSplitting: false },
    });
  const built = [...own, ...(await Promise.all([...libraries].map(bundleLibrary)))];
  const modules = built.flatMap(({ output }) => output.flatMap(({ moduleIds = [] }) => moduleIds));
  return modules.map((id) => relative(root, id).replaceAll(sep, "/"));
}
