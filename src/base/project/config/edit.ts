import { isRecord } from "../../lib/collections.js";
import { refusal } from "../../lib/findings.js";
import { create, type Edit } from "../../snapshot/edits.js";
import { parseJson } from "../../text/json.js";
import { jsonText, setJson } from "../../text/json-edit.js";
import { appendToYamlList, setYamlValue } from "../../text/yaml-edit.js";
import { type Document, rewrite } from "../documents.js";
import { CONFIG } from "../paths.js";
import type { ConfigFile } from "./file.js";

type ListKey = [section: string, key: string];
type Item = string | Record<string, string>;

type ConfigText = Pick<Document, "path" | "text">;

export const isJsonConfig = ({ path, text }: ConfigText): boolean =>
  path.endsWith(".json") || isRecord(parseJson(text).value);

/** In package.json the settings are under the key `specwarden`. */
export const keyInFile = ({ path }: ConfigText, key: string[]): string[] =>
  path === "package.json" ? ["specwarden", ...key] : key;

export const cannotEditConfig = ({ path }: Document, key: string[], fix: string): Error =>
  refusal("config-invalid", `${key.join(".")} cannot be edited here without rewriting the file.`, { path, fix });

/** The configuration's text with one value set. Undefined if that would take more than a small edit. */
export const withSetting = (file: ConfigText, keys: string[], value: unknown): string | undefined =>
  isJsonConfig(file) ? setJson(file.text, keyInFile(file, keys), value) : setYamlValue(file.text, keys, value);

/** Adds items to a list in the configuration, making the list or the file if need be. `fix` says how to do it by hand. */
export function appendToConfigList(file: ConfigFile | undefined, key: ListKey, items: Item[], fix: string): Edit {
  const [section, name] = key;
  if (!file) return create(CONFIG, jsonText({ [section]: { [name]: items } }));
  const { document } = file;
  if (!isJsonConfig(document)) {
    const edited = appendToYamlList(document.text, section, name, items);
    if (edited === undefined) throw cannotEditConfig(document, key, fix);
    return rewrite(document, edited);
  }
  const settings = file.data[section];
  const list = isRecord(settings) ? settings[name] : undefined;
  const path = keyInFile(document, key);
  if (!Array.isArray(list)) return rewrite(document, setJson(document.text, path, items));
  const edited = items.reduce<string>(
    (text, item, at) => setJson(text, [...path, list.length + at], item),
    document.text,
  );
  return rewrite(document, edited);
}
