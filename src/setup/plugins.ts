import { relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../base/lib/collections.js";
import { badInput, closestMatch, SpecwardenError, shellQuote } from "../base/lib/findings.js";
import { appendToConfigList, cannotEditConfig, isJsonConfig, keyInFile } from "../base/project/config/edit.js";
import { findConfigFile } from "../base/project/config/file.js";
import { rewrite } from "../base/project/documents.js";
import type { Plan } from "../base/project/plan.js";
import { loadPlugin, type Plugin } from "../base/project/plugins/manifest.js";
import { findPluginFolder, isPackageName, normalizeInside } from "../base/project/plugins/places.js";
import type { Project } from "../base/project/project.js";
import { parseJson } from "../base/text/json.js";
import { withoutItem } from "../base/text/markdown/list-edit.js";
import { parseYaml } from "../base/text/yaml.js";

const KEY: [string, string] = ["plugins", "use"];

/** What the user typed, and the repository's root and the current folder, which give a path its meaning. */
export interface PluginArgument {
  typed: string;
  root: string;
  cwd: string;
}

/** Records a plugin that is already installed and valid. Nothing is downloaded or run. */
export async function addPlugin(project: Project, named: PluginArgument): Promise<Plan<Plugin>> {
  const source = await sourceOf(project, named);
  const { plugin, problems } = await loadPlugin(project, source);
  if (!plugin) {
    const errors = problems.map((each) => ({ ...each, severity: "error" as const }));
    throw new SpecwardenError(errors, 2);
  }
  if (project.config.plugins.some((each) => normalizeSource(each) === source)) return { edits: [], result: plugin };

  const file = await findConfigFile(project.files);
  return { edits: [appendToConfigList(file, KEY, [source], `Add ${source} to it.`)], result: plugin };
}

/** Takes a plugin out of the configuration, also one that is gone or broken. Its files stay. */
export async function removePlugin({ files, config }: Project, named: PluginArgument): Promise<Plan<string>> {
  const meant = [normalizeSource(named.typed), folderOf(named)].find((each) =>
    config.plugins.map(normalizeSource).includes(each ?? ""),
  );
  const file = await findConfigFile(files);
  if (!file || meant === undefined) {
    const near = closestMatch(named.typed, config.plugins);
    const fix = near ? `Did you mean:  sw plugin remove ${shellQuote(near)}` : "See those in use:  sw plugin list";
    throw badInput("unknown-id", `${named.typed} is not a plugin of this project.`, { fix });
  }
  const { document } = file;
  const parse = isJsonConfig(document) ? parseJson : parseYaml;
  const wanted = structuredClone(parse(document.text).value);
  const list = listAt(wanted, keyInFile(document, KEY)) ?? [];
  let { text } = document;
  for (const item of list.filter((each) => normalizeSource(each) === meant)) {
    list.splice(list.indexOf(item), 1);
    const edited = withoutItem(text, item, (each) => isDeepStrictEqual(structuredClone(parse(each).value), wanted));
    if (edited === undefined) throw cannotEditConfig(document, KEY, `Take ${item} out of it.`);
    text = edited;
  }
  return { edits: [rewrite(document, text)], result: meant };
}

/** A bare name is a package, unless there is none and a folder has that name. */
async function sourceOf({ files }: Project, named: PluginArgument): Promise<string> {
  const { typed } = named;
  const folder = folderOf(named);
  if (isPackageName(typed)) {
    if (!folder || (await findPluginFolder(files, typed))) return typed;
    return (await findPluginFolder(files, folder)) ? folder : typed;
  }
  if (folder && !/^[a-z+]{2,}:|.@[^/]*$/i.test(typed)) return folder;
  throw badInput("usage", `${typed} is neither a folder within this repository nor the bare name of a package.`, {
    fix: "Nothing is downloaded. Copy the plugin into the repository, or install it and give its name.",
  });
}

function folderOf({ typed, root, cwd }: PluginArgument): string | undefined {
  const path = normalizeInside(relative(root, resolve(cwd, typed)));
  return path ? `./${path}` : undefined;
}

const normalizeSource = (source: string): string =>
  !isPackageName(source) && normalizeInside(source) ? `./${normalizeInside(source)}` : source;

function listAt(data: unknown, keys: string[]): string[] | undefined {
  const found = keys.reduce((value, key) => (isRecord(value) ? value[key] : undefined), data);
  return Array.isArray(found) ? found : undefined;
}
