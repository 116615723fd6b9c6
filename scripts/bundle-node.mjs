// The command is split, so that it reads only the code that it runs, and then made CommonJS, which node starts sooner
// than ES modules. Each large library is a file of its own, read when one of its exports is first used.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, transform } from "esbuild";

const LARGE =
  /^(?:@clack\/prompts|diff|gray-matter|ignore|js-yaml|jsonc-parser|picomatch|re(?:hype|mark)-.*|unified|node:crypto)$/;

const fileOf = (library) =>
  library.startsWith("node:") ? library : `./libraries/${library.replace("@", "").replace("/", "-")}.js`;

/** A module that passes for a library without loading it. A default import is the module itself, so it is callable. */
async function standIn(library) {
  const real = await import(library);
  const names = new Set([...Object.keys(real), ...Object.keys(real.default ?? {})]);
  return `
    let loaded;
    const load = () => (loaded ??= require(${JSON.stringify(fileOf(library))}));
    module.exports = function (...args) { return (load().default ?? load()).apply(this, args); };
    for (const name of ${JSON.stringify([...names].filter((name) => /^(?!default$)[a-z]\w*$/i.test(name)))})
      Object.defineProperty(module.exports, name, { enumerable: true, get: () => load()[name] });`;
}

function onFirstUse(used) {
  const namespace = "on-first-use";
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /.*/, namespace }, ({ path }) => ({ path, external: true }));
    // `import()` already waits for first use.
    onResolve({ filter: LARGE }, ({ path, kind }) => (kind === "import-statement" ? { path, namespace } : undefined));
    onLoad({ filter: /.*/, namespace }, async ({ path }) => {
      if (!path.startsWith("node:")) used.add(path);
      return { contents: await standIn(path) };
    });
  };
  return { name: namespace, setup };
}

/** gray-matter only splits here, so the YAML parser that it would load for its own engine is left out. */
const withoutOwnYaml = {
  name: "without-own-yaml",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^js-yaml$/ }, ({ path }) => ({ path, namespace: "unused" }));
    const contents = 'exports.safeLoad = exports.safeDump = () => { throw new Error("Pass gray-matter an engine."); };';
    onLoad({ filter: /.*/, namespace: "unused" }, () => ({ contents }));
  },
};

const COMMON_JS = {
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__file.url" },
  banner: '"use strict";const __file={get url(){return require("node:url").pathToFileURL(__filename).href}};',
  minify: true,
};

/** esbuild would export each name through two getters, which take a tenth of the hook's time to set up. */
const withPlainExports = (text) =>
  text.replace(/^export \{([^}]*)\};$/m, (_, names) => {
    const properties = names.replace(/(\S+) as ([\w$]+)/g, "$2: $1");
    return `module.exports = { __esModule: true, ${properties} };`;
  });

async function writeAsCommonJs({ path, text }) {
  const { code } = await transform(withPlainExports(text), { ...COMMON_JS, platform: "node" });
  writeFileSync(path, code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
}

/** Writes the command and the library into `dist`. Returns the files that went into them. */
export async function bundleNode(shared, dist) {
  mkdirSync(join(dist, "types"), { recursive: true });
  writeFileSync(join(dist, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(dist, "types/package.json"), '{ "type": "module" }\n');

  const used = new Set();
  const own = { ...shared, metafile: true, plugins: [onFirstUse(used)] };
  const split = { ...own, entryPoints: ["src/sw.ts"], outdir: dist, splitting: true, write: false };
  const [command, library] = await Promise.all([
    build(split),
    build({
      ...own,
      entryPoints: ["src/index.ts"],
      outfile: join(dist, "index.mjs"),
      banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    }),
  ]);
  await Promise.all(command.outputFiles.map(writeAsCommonJs));
  const libraries = [...used].map((name) =>
    build({
      ...shared,
      ...COMMON_JS,
      banner: { js: COMMON_JS.banner },
      metafile: true,
      plugins: name === "gray-matter" ? [withoutOwnYaml] : [],
      stdin: { contents: `module.exports = require(${JSON.stringify(name)});`, resolveDir: shared.absWorkingDir },
      outfile: join(dist, fileOf(name)),
    }),
  );
  const built = [command, library, ...(await Promise.all(libraries))];
  return built.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
