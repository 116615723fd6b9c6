import { relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../collections.js";
import { badInput, nearMiss, refusal, SpecwardenError, shellWord } from "../findings.js";
import { jsonText, parseJson, setJson } from "../formats/json.js";
import { withoutItem } from "../formats/list-edit.js";
import { parseYaml } from "../formats/yaml.js";
import { appendToYamlList } from "../formats/yaml-edit.js";
import { findConfigFile } from "../model/config-file.js";
import { type Document, rewrite } from "../model/documents.js";
import { CONFIG } from "../model/layout.js";
import type { Plan } from "../model/plan.js";
import { loadPlugin, type Plugin } from "../model/plugin-manifest.js";
import { findPlace, inside, isPackageName } from "../model/plugin-places.js";
import type { Project } from "../model/project.js";
import { create } from "../snapshot/edits.js";

/** What the user typed, and the repository's root and the current folder, which give a path its meaning. */
export interface Named {
  typed: string;
  root: string;
  cwd: string;
}

/** Records a plugin that is there already and is sound. Nothing is downloaded or run. */
export async function addPlugin(project: Project, named: Named): Promise<Plan<Plugin>> {
  const source = await sourceOf(project, named);
  const { plugin, problems } = await loadPlugin(project, source);
  if (!plugin)
    throw new SpecwardenError(
      problems.map((each) => ({ ...each, severity: "error" })),
      2,
    );
  if (project.config.plugins.some((each) => tidy(each) === source)) return { edits: [], result: plugin };

  const file = await findConfigFile(project.files);
  if (!file) return { edits: [create(CONFIG, jsonText({ plugins: { use: [source] } }))], result: plugin };
  const { document } = file;
  const key = keyIn(document);
  const count = listAt(file.data, ["plugins", "use"])?.length;
  const text = isJson(document)
    ? setJson(document.text, count === undefined ? key : [...key, count], count === undefined ? [source] : source)
    : appendToYamlList(document.text, "plugins", "use", [source]);
  if (text === undefined) throw byHand(document, `Add ${source} to it.`);
  return { edits: [rewrite(document, text)], result: plugin };
}

/** Takes a plugin out of the configuration, also one that is gone or broken. Its files stay. */
export async function removePlugin({ files, config }: Project, named: Named): Promise<Plan<string>> {
  const meant = [tidy(named.typed), folderOf(named)].find((each) => config.plugins.map(tidy).includes(each ?? ""));
  const file = await findConfigFile(files);
  if (!file || meant === undefined) {
    const near = nearMiss(named.typed, config.plugins);
    const fix = near ? `Did you mean:  sw plugin remove ${shellWord(near)}` : "See those in use:  sw plugin list";
    throw badInput("unknown-id", `${named.typed} is not a plugin of this project.`, { fix });
  }
  const { document } = file;
  const parse = isJson(document) ? parseJson : parseYaml;
  const wanted = structuredClone(parse(document.text).value);
  const list = listAt(wanted, keyIn(document)) ?? [];
  let { text } = document;
  for (const item of list.filter((each) => tidy(each) === meant)) {
    list.splice(list.indexOf(item), 1);
    const edited = withoutItem(text, item, (each) => isDeepStrictEqual(structuredClone(parse(each).value), wanted));
    if (edited === undefined) throw byHand(document, `Take ${item} out of it.`);
    text = edited;
  }
  return { edits: [rewrite(document, text)], result: meant };
}

/** A bare name is a package, unless there is none and a folder has that name. */
async function sourceOf({ files }: Project, named: Named): Promise<string> {
  const { typed } = named;
  const folder = folderOf(named);
  if (isPackageName(typed)) {
    return folder && !(await findPlace(files, typed)) && (await findPlace(files, folder)) ? folder : typed;
  }
  if (folder && !/^[a-z+]{2,}:|.@[^/]*$/i.test(typed)) return folder;
  throw badInput("usage", `${typed} is neither a folder within this repository nor the bare name of a package.`, {
    fix: "Nothing is downloaded. Copy the plugin into the repository, or install it and give its name.",
  });
}

function folderOf({ typed, root, cwd }: Named): string | undefined {
  const path = inside(relative(root, resolve(cwd, typed)));
  return path ? `./${path}` : undefined;
}

const tidy = (source: string): string => (!isPackageName(source) && inside(source) ? `./${inside(source)}` : source);

const isJson = ({ path, text }: Document): boolean => path.endsWith(".json") || isRecord(parseJson(text).value);

const keyIn = ({ path }: Document): string[] => [...(path === "package.json" ? ["specwarden"] : []), "plugins", "use"];

function listAt(data: unknown, keys: string[]): string[] | undefined {
  const found = keys.reduce((value, key) => (isRecord(value) ? value[key] : undefined), data);
  return Array.isArray(found) ? found : undefined;
}

const byHand = ({ path }: Document, fix: string): SpecwardenError =>
  refusal("config-invalid", "plugins.use cannot be edited here without rewriting the file.", { path, fix });
