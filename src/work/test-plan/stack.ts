import { childOf, type Snapshot } from "../../base/snapshot/snapshot.js";
import { ECOSYSTEMS, MARKERS, type Role } from "./stack-frameworks.js";

export type StackKind = "backend" | "fullstack" | "spa" | "static";

export interface Stack {
  kind: StackKind | undefined;
  domains: ("frontend" | "backend" | "mobile" | "infra" | "data")[];
  /** Languages and frameworks, as people call them. */
  names: string[];
}

/** A framework, or with no role a language. */
interface Technology {
  name: string;
  role?: Role;
}

/** Folders whose manifests do not describe the product. */
const NOT_PRODUCT =
  /^(?:[._].*|node_modules|vendor|dist|build|target|venv|docs?|examples?|samples?|fixtures|tests?|e2e|scripts|tools)$/i;
const WORKSPACES = new Set(["apps", "packages", "services", "src", "crates"]);
const MOST_FOLDERS = 60;

async function foldersIn(files: Snapshot, folder: string): Promise<string[]> {
  const entries = await files.list(folder);
  return entries
    .filter(({ kind, name }) => kind === "folder" && !NOT_PRODUCT.test(name))
    .map(({ name }) => childOf(folder, name));
}

function dependenciesIn(name: string, text: string): Set<string> {
  if (!name.endsWith(".json")) {
    const lines = text
      .split("\n")
      .filter((line) => !/^(?:#|\/\/|description\b)/.test(line.trimStart()) && !line.includes("// indirect"));
    return new Set(lines.flatMap((line) => line.toLowerCase().split(/[^\w.-]+/)));
  }
  try {
    const manifest = JSON.parse(text.trimStart());
    // A server among the development dependencies serves the tests or a preview.
    const tools = Object.keys(manifest.devDependencies ?? {}).filter((each) => !SERVERS.has(each));
    return new Set(Object.keys({ ...manifest.dependencies, ...manifest.require }).concat(tools));
  } catch {
    // A broken manifest still tells the language, and its own tools will say what is wrong with it.
    return new Set();
  }
}

const SERVERS = new Set(ECOSYSTEMS.flatMap(({ frameworks }) => Object.values(frameworks.server ?? {})));

/** One pattern for all the file names that matter, so other files cost one test each. */
const MANIFEST_OR_MARKER = new RegExp(
  [...MARKERS.map(([file]) => file), ...ECOSYSTEMS.map(({ manifest }) => manifest)]
    .map(({ source }) => source)
    .join("|"),
);

async function detectIn(files: Snapshot, folder: string): Promise<Technology[]> {
  const found: Technology[] = [];
  for (const entry of (await files.list(folder)).filter(({ name }) => MANIFEST_OR_MARKER.test(name))) {
    for (const [file, name, role] of MARKERS) if (file.test(entry.name)) found.push({ name, role });
    const ecosystem = ECOSYSTEMS.find(({ manifest }) => manifest.test(entry.name));
    if (!ecosystem || entry.kind !== "file") continue;
    const used = dependenciesIn(entry.name, (await files.read(childOf(folder, entry.name)))?.toString() ?? "");
    found.push({ name: used.has("typescript") ? "TypeScript" : ecosystem.language });
    for (const [role, frameworks] of Object.entries(ecosystem.frameworks)) {
      for (const [name, packages] of Object.entries(frameworks)) {
        if (packages.split(" ").some((each) => used.has(each))) found.push({ name, role: role as Role });
      }
    }
  }
  // React beside Gatsby or React Native is how the site or the app is written, and does not make it a single-page app.
  const hosted = found.some(({ role }) => role === "site" || role === "mobile");
  return found.map((each) => (hosted && each.role === "client" ? { name: each.name } : each));
}

function kindOf(has: (role: Role) => boolean, found: Technology[]): StackKind | undefined {
  if (has("both") || (has("server") && (has("client") || has("mobile")))) return "fullstack";
  if (has("server")) return "backend";
  if (has("client") || has("mobile")) return "spa";
  if (has("site")) return "static";
  // A library or a command has no interface to render, and is tested as a back end is.
  return found.some(({ role }) => role === undefined) ? "backend" : undefined;
}

/** What a repository is built with, going by the manifests at its root, one folder down, and in its workspaces. */
export async function detectStack(files: Snapshot): Promise<Stack> {
  const top = await foldersIn(files, "");
  const members = await Promise.all(top.filter((name) => WORKSPACES.has(name)).map((name) => foldersIn(files, name)));
  const folders = ["", ...top.slice(0, MOST_FOLDERS), ...members.flat().slice(0, MOST_FOLDERS)];
  const found = (await Promise.all(folders.map((folder) => detectIn(files, folder)))).flat();
  const has = (role: Role): boolean => found.some((each) => each.role === role);
  const domains: Stack["domains"] = [];
  if (has("client") || has("both") || has("site")) domains.push("frontend");
  if (has("server") || has("both")) domains.push("backend");
  for (const role of ["mobile", "infra", "data"] as const) if (has(role)) domains.push(role);
  return { kind: kindOf(has, found), domains, names: [...new Set(found.map(({ name }) => name))] };
}
