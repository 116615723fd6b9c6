import { isDeepStrictEqual } from "node:util";
import { countRecentAuthors } from "../base/git/history/contributors.js";
import type { Repository } from "../base/git/repository.js";
import { isRecord } from "../base/lib/collections.js";
import { type Finding, warning } from "../base/lib/findings.js";
import type { Config } from "../base/project/config/config.js";
import { cannotEditConfig, withSetting } from "../base/project/config/edit.js";
import { findConfigFile } from "../base/project/config/file.js";
import { rewrite } from "../base/project/documents.js";
import { CONFIG } from "../base/project/paths.js";
import { fillTemplate } from "../base/project/templates.js";
import type { Edit } from "../base/snapshot/edits.js";
import type { Snapshot } from "../base/snapshot/snapshot.js";
import { parseJson } from "../base/text/json.js";

/** A key of the configuration, such as `["limits", "scope"]`, with its value. */
export type Setting = [keys: string[], value: unknown];

const template = (files: Snapshot): Promise<string> => fillTemplate(files, "init/config.json", {});

/** The configuration of a project that has none, with the settings that the user has `chosen`. */
export async function newConfigText(files: Snapshot, chosen: Setting[]): Promise<string> {
  const add = (text: string, [keys, value]: Setting): string =>
    withSetting({ path: CONFIG, text }, keys, value) ?? text;
  return chosen.reduce(add, await template(files));
}

/** What a new project gets. The limit is left out: it is the default, and has a second spelling that must hold. */
export async function recommendedSettings(files: Snapshot): Promise<Setting[]> {
  const { value } = parseJson(await template(files));
  return Object.entries(isRecord(value) ? value : {}).flatMap(([section, keys]): Setting[] => {
    if (section === "limits") return [];
    return isRecord(keys) ? Object.entries(keys).map(([key, each]) => [[section, key], each]) : [[[section], keys]];
  });
}

const valueAt = (data: unknown, keys: string[]): unknown =>
  keys.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), data);

const describe = ([keys, value]: Setting): string => `${keys.join(".")}: ${JSON.stringify(value)}`;

/** The tables that init writes only mark how files are read. */
const isWorthNaming = ([, value]: Setting): boolean => !isRecord(value);

/** The settings that a new project gets and this one leaves out. */
export async function missingSettings(files: Snapshot): Promise<string[]> {
  const data = (await findConfigFile(files))?.data;
  const missing = (await recommendedSettings(files)).filter(([keys]) => valueAt(data, keys) === undefined);
  return missing.filter(isWorthNaming).map(describe);
}

/** Edits the configuration that is there. `chosen` settings replace its values; `defaults` only fill its gaps. */
export async function planSettings(
  files: Snapshot,
  chosen: Setting[],
  defaults: Setting[],
): Promise<{ edits: Edit[]; findings: Finding[]; notes: string[] }> {
  const file = await findConfigFile(files);
  if (!file) return { edits: [], findings: [], notes: [] };
  const { document, data } = file;
  const wanted = [
    ...defaults.filter(([keys]) => valueAt(data, keys) === undefined),
    ...chosen.filter(([keys, value]) => !isDeepStrictEqual(valueAt(data, keys), value)),
  ];
  const findings: Finding[] = [];
  const written: Setting[] = [];
  let { text } = document;
  for (const setting of wanted) {
    const [keys, value] = setting;
    const shown = `${keys.join(".")} to ${JSON.stringify(value)}`;
    const edited = withSetting({ path: document.path, text }, keys, value);
    if (edited !== undefined) written.push(setting);
    else if (chosen.includes(setting)) throw cannotEditConfig(document, keys, `Set ${shown} yourself.`);
    else {
      const message = `${keys.join(".")} cannot be added without rewriting the file.`;
      findings.push(warning("setting-not-added", message, { path: document.path, fix: `Set ${shown} yourself.` }));
    }
    text = edited ?? text;
  }
  if (written.length === 0) return { edits: [], findings, notes: [] };
  const named = written.filter(isWorthNaming).map(describe);
  const notes = named.length > 0 ? [`${document.path} now has ${named.join(", ")}.`] : [];
  return { edits: [rewrite(document, text)], findings, notes };
}

/** One limit for the whole repository makes a team queue, so say so where history shows a team. */
export async function suggestScope(repo: Repository, { limits }: Config): Promise<string[]> {
  if (limits.scope !== "repo" || limits.maxActiveIncrements > 1) return [];
  const authors = await countRecentAuthors(repo);
  if (authors < 2) return [];
  return [
    `History shows ${authors} authors, and only one increment may be open in the whole repository.\nTo allow one each:  sw init --scope owner`,
  ];
}
