// Builds the package where it is installed from git. For a global install, as the pre-commit framework makes, npm 10 and
// 11 need help: they prepare the clone with --global still in force.
import { execSync } from "node:child_process";
import { cpSync, existsSync, lstatSync, realpathSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isGitClone } = process.env;

function hasBuildTools() {
  try {
    return Boolean(import.meta.resolve("esbuild") && import.meta.resolve("typescript/package.json"));
  } catch {
    return false;
  }
}

/** npm has linked the temporary clone into place. It would unpack the package through that link, then delete the clone. */
function replaceLinkToClone() {
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/specwarden");
  if (!lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync(".")) return;
  unlinkSync(installed);
  // The link took the place of the folder in which npm had put the package's one dependency.
  cpSync("node_modules/husky", join(installed, "node_modules/husky"), { recursive: true });
}

// Standard output is left to `npm pack`.
const run = (command) => execSync(command, { stdio: ["ignore", process.stderr, process.stderr] });

if (!hasBuildTools())
  run("npm ci --global=false --location=project --prefix . --include=dev --ignore-scripts --dry-run=false");
if (isGlobal === "true" && isGitClone && prefix) replaceLinkToClone();
// npm runs this script twice in a temporary clone: after installing there, and before packing it.
const BUILT = "node_modules/.specwarden-built";
if (!existsSync(BUILT)) run("node scripts/build.mjs --types");
if (isGitClone) writeFileSync(BUILT, "");
