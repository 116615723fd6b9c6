import { isRecord } from "../base/lib/collections.js";
import { readDocument } from "../base/project/documents.js";
import { exists, type Snapshot } from "../base/snapshot/snapshot.js";
import { parseJson } from "../base/text/json.js";

/** `yarn-modern` is Yarn 2 or later, which runs other scripts than Yarn 1 and may have no `node_modules`. */
export type PackageManager = "npm" | "pnpm" | "yarn" | "yarn-modern" | "bun";

/** How the project's package.json depends on Specwarden. */
export interface Dependency {
  /** As written: a version, a path or a URL. */
  spec: string;
  manager: PackageManager;
}

async function detectManager(files: Snapshot, declared: string): Promise<PackageManager> {
  if (declared.startsWith("yarn@")) return declared.startsWith("yarn@1.") ? "yarn" : "yarn-modern";
  if (declared.startsWith("npm@")) return "npm";
  if (declared.startsWith("pnpm@") || (await exists(files, "pnpm-lock.yaml"))) return "pnpm";
  if (declared.startsWith("bun@") || (await exists(files, "bun.lock")) || (await exists(files, "bun.lockb")))
    return "bun";
  const lock = await files.read("yarn.lock");
  if (lock?.includes("\n__metadata:") || (await exists(files, ".yarnrc.yml"))) return "yarn-modern";
  return lock ? "yarn" : "npm";
}

export async function findDependency(files: Snapshot): Promise<Dependency | undefined> {
  const { value } = parseJson((await readDocument(files, "package.json"))?.text ?? "");
  if (!isRecord(value)) return undefined;
  const spec = [value.devDependencies, value.dependencies, value.optionalDependencies]
    .map((list) => (isRecord(list) ? list.specwarden : undefined))
    .find((each) => typeof each === "string");
  if (spec === undefined) return undefined;
  return { spec, manager: await detectManager(files, String(value.packageManager)) };
}

/** None of these downloads a package that is missing: the name is not ours on npm. */
const COMMANDS: Record<PackageManager, string> = {
  npm: "npx --no-install specwarden",
  pnpm: "pnpm exec specwarden",
  yarn: "yarn --silent specwarden",
  "yarn-modern": "yarn specwarden",
  bun: "bun run specwarden",
};

/** What to type for Specwarden in this repository. A dependency's commands are not on the PATH. */
export const commandFor = (dependency: Dependency | undefined): string =>
  dependency ? COMMANDS[dependency.manager] : "sw";

/** Instructions with that command in place of `sw`, in code spans and at the start of a line. */
export const withCommand = (markdown: string, dependency: Dependency | undefined): string =>
  markdown.replace(/(?<=`|^)sw (?=[a-z])/gm, `${commandFor(dependency)} `);
