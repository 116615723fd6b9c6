// Usage: node scripts/build.mjs [--types] [--into FOLDER]
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { toJsonSchema } from "@valibot/to-json-schema";
import { build } from "esbuild";
import { bundleNode } from "./bundle-node.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const { values } = parseArgs({ options: { types: { type: "boolean" }, into: { type: "string" } } });
const dist = join(values.into ?? root, "dist");

/** The browser's files. They are classic scripts, because a page opened from `file://` cannot load a module. */
async function bundleSite() {
  const outdir = join(dist, "site");
  const entries = readdirSync(join(root, "site")).filter((name) => /\.(js|css)$/.test(name));
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: entries.map((name) => `site/${name}`),
    outdir,
    bundle: true,
    minify: true,
    format: "iife",
    target: ["chrome123", "firefox121", "safari17.5"],
    loader: { ".svg": "dataurl" },
    metafile: true,
    logLevel: "warning",
  });
  const mermaid = fileURLToPath(import.meta.resolve("@mermaid-js/tiny"));
  cpSync(mermaid, join(outdir, "mermaid.js"));
  cpSync(join(root, "site/icon.svg"), join(outdir, "icon.svg"));
  const inputs = [...Object.keys(metafile.inputs), relative(root, mermaid).replaceAll(sep, "/")];
  writeNotices(join(outdir, "LICENSES.txt"), inputs);
  return inputs;
}

async function load(source) {
  const outfile = join(dist, `${basename(source)}.mjs`);
  await build({ absWorkingDir: root, entryPoints: [source], outfile, bundle: true, platform: "node", format: "esm" });
  const exported = await import(pathToFileURL(outfile));
  rmSync(outfile);
  return exported;
}

function writeSchema(name, schema) {
  const json = toJsonSchema(schema, { typeMode: "input", ignoreActions: ["check"] });
  writeFileSync(join(dist, `${name}.schema.json`), `${JSON.stringify(json, null, 2)}\n`);
}

async function writeSchemas() {
  writeSchema("config", (await load("src/base/project/config/schema.ts")).configSchema);
  const { INTENT_SCHEMAS } = await load("src/documents/intent/schemas.ts");
  for (const [name, schema] of Object.entries(INTENT_SCHEMAS)) writeSchema(`intent-${name}`, schema);
}

function writeNotices(target, inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
    const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(root, folder, file), "utf8") : ""}`;
  });
  writeFileSync(target, notices.join(`\n${"-".repeat(80)}\n`));
}

/** Lays out the rest of an installed package around `dist`, so that a test run has a build of its own. */
function completePackage(folder) {
  for (const name of ["package.json", "hooks", "templates"]) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  cpSync(join(root, "node_modules/husky"), join(folder, "node_modules/husky"), { recursive: true });
  rmSync(join(folder, "bin"), { recursive: true, force: true });
  mkdirSync(join(folder, "bin"));
  for (const name of ["sw", "specwarden"]) symlinkSync("../dist/sw.js", join(folder, "bin", name));
}

rmSync(dist, { recursive: true, force: true });
const inputs = await bundleNode(root, dist);
writeNotices(join(dist, "THIRD-PARTY-NOTICES.txt"), [...inputs, ...(await bundleSite())]);
await writeSchemas();
if (values.into) completePackage(values.into);
if (values.types) {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const options = ["--declaration", "--emitDeclarationOnly", "--outDir", join(dist, "types")];
  execFileSync(process.execPath, [tsc, ...options], { cwd: root, stdio: "inherit" });
}
