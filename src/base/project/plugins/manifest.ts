import * as v from "valibot";
import { isRecord } from "../../lib/collections.js";
import { closestMatch, type Finding, formatFixOptions, messageOf, shellQuote, warning } from "../../lib/findings.js";
import { kindOf, walk } from "../../snapshot/snapshot.js";
import { lineOfValue, parseJson } from "../../text/json.js";
import type { ParseProblem } from "../../text/markdown/outline.js";
import { oneLine } from "../../text/text.js";
import { HOOK_NAMES, type Hook, hooksIn, lifecycleEntries } from "../config/lifecycle-schema.js";
import { readDocument } from "../documents.js";
import type { Project } from "../project.js";
import { findPluginFolder, isPackageName, normalizeInside, type PluginFolder } from "./places.js";

const MANIFEST = "specwarden-plugin.json";

export interface Plugin {
  /** As the configuration has it: a package's name, or a folder behind `./`. */
  source: string;
  description: string | undefined;
  folder: string | undefined;
  /** Texts, by name. */
  templates: Map<string, string>;
  domains: Map<string, string>;
  skills: Map<string, string>;
  hooks: Hook[];
}

/** Either the plugin or its problems: one with any problem is not used. */
interface Loaded {
  plugin?: Plugin;
  problems: Finding[];
}

const name = v.pipe(v.string(), v.regex(/^[a-z0-9][a-z0-9-]{0,63}$/, "Expected a name of a-z, 0-9 and hyphens"));
const plainObject = v.custom<Record<string, unknown>>(isRecord, "Expected an object");
const filesByName = v.optional(v.pipe(plainObject, v.record(name, v.string())), {});

/** Unknown keys are left for later versions, except among the hooks, where one would be a check that never runs. */
const manifestSchema = v.pipe(
  plainObject,
  v.looseObject({
    description: v.optional(v.string()),
    templates: v.optional(v.string("Expected the path of a folder")),
    domains: filesByName,
    skills: filesByName,
    lifecycle: v.optional(
      v.pipe(plainObject, v.strictObject(lifecycleEntries, `Expected timeout, ${HOOK_NAMES.join(", ")}`)),
    ),
  }),
);

/** Reads a plugin as data. Nothing of it is imported or run, and its problems are returned, not thrown. */
export async function loadPlugin({ files, config }: Project, source: string): Promise<Loaded> {
  const remove: [string, string] = ["Or do without", `sw plugin remove ${shellQuote(source)}`];
  const removal = config.plugins.includes(source) ? [remove] : [];
  try {
    const place = await findPluginFolder(files, source);
    if (!place) {
      const isPackage = isPackageName(source);
      const message = `The plugin ${source} is not ${isPackage ? "installed" : "a folder of this repository"}.`;
      const way: [string, string] = isPackage
        ? ["Install it", `npm install --save-dev ${source}`]
        : ["Put it there", "a real folder, not a link"];
      return {
        problems: [warning("plugin-missing", message, { path: config.path, fix: formatFixOptions(way, ...removal) })],
      };
    }
    const read = await readPlugin(place, source);
    if (!Array.isArray(read)) return { plugin: read, problems: [] };
    const path = `${place.path}/${MANIFEST}`;
    const broken = ({ message, ...details }: ParseProblem): Finding =>
      warning("plugin-invalid", `The plugin ${source} cannot be used. ${message}`, { path, ...details });
    return { problems: read.map(broken) };
  } catch (cause) {
    const details = { path: config.path, fix: "Check the permissions of its files." };
    return {
      problems: [warning("plugin-invalid", `The plugin ${source} cannot be used. ${messageOf(cause)}`, details)],
    };
  }
}

async function readPlugin({ files, folder }: PluginFolder, source: string): Promise<Plugin | ParseProblem[]> {
  const manifest = await readDocument(files, MANIFEST);
  if (!manifest) return [{ line: 1, message: `It has no ${MANIFEST}.`, fix: "Check the name, or write the manifest." }];
  const { value, problem } = parseJson(manifest.text);
  if (problem) return [problem];

  const problems: ParseProblem[] = [];
  const report = (keys: string[], message: string, fix: string): void => {
    const line = lineOfValue(manifest.text, keys) ?? 1;
    problems.push({ line, message: `${keys.join(".") || "The manifest"}: ${message}.`, fix });
  };
  const parsed = v.safeParse(manifestSchema, value);
  for (const issue of parsed.issues ?? []) {
    report(v.getDotPath(issue)?.split(".") ?? [], issue.message, "Correct it, or remove the key.");
  }
  for (const key of isRecord(value) ? Object.keys(value) : []) {
    const meant = key === "hooks" ? "lifecycle" : closestMatch(key, Object.keys(manifestSchema.pipe[1].entries));
    if (meant && meant !== key) report([key], "There is no such key", `Did you mean ${meant}?`);
  }
  if (!parsed.success) return problems;

  const WITHIN = "Give a path within the plugin, relative to its manifest. Symbolic links are not followed.";
  async function readTexts(
    paths: [name: string, path: string][],
    keyOf: (name: string) => string[],
  ): Promise<Map<string, string>> {
    const found = new Map<string, string>();
    for (const [name, path] of paths) {
      const within = normalizeInside(path);
      const document = within ? await readDocument(files, within) : undefined;
      if (!document) report(keyOf(name), `${path} is not a file of the plugin`, WITHIN);
      else if (document.oversized) report(keyOf(name), `${path} is over 10 MB`, "Make it smaller.");
      else found.set(name, document.text);
    }
    return found;
  }
  async function templatesIn(path: string): Promise<[string, string][]> {
    const within = normalizeInside(path);
    if (within && (await kindOf(files, within)) === "folder") {
      return (await walk(files, within)).map((file) => [file.slice(within.length + 1), file]);
    }
    report(["templates"], `${path} is not a folder in the plugin`, WITHIN);
    return [];
  }

  const { description, templates, domains, skills, lifecycle } = parsed.output;
  const plugin = {
    source,
    folder,
    description: description && oneLine(description),
    templates: await readTexts(templates === undefined ? [] : await templatesIn(templates), () => ["templates"]),
    domains: await readTexts(Object.entries(domains), (name) => ["domains", name]),
    skills: await readTexts(Object.entries(skills), (name) => ["skills", name]),
    hooks: hooksIn(lifecycle),
  };
  return problems.length > 0 ? problems : plugin;
}
