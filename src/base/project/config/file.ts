import { isRecord } from "../../lib/collections.js";
import { type Finding, SpecwardenError } from "../../lib/findings.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { parseJson } from "../../text/json.js";
import type { ParseProblem } from "../../text/markdown/outline.js";
import { type Parsed, parseYaml } from "../../text/yaml.js";
import { type Document, readDocument } from "../documents.js";
import { CONFIG, HOME } from "../paths.js";

export interface ConfigFile {
  document: Document;
  data: Record<string, unknown>;
}

export const invalidConfig = (path: string, problems: ParseProblem[]): SpecwardenError =>
  new SpecwardenError(
    problems.map((problem) => ({ rule: "config-invalid", severity: "error", path, ...problem })),
    2,
  );

function toConfigFile(document: Document, { value, problem }: Parsed): ConfigFile {
  const asErrors = document.problems.map((each): Finding => ({ ...each, severity: "error" }));
  if (document.oversized) throw new SpecwardenError(asErrors, 2);
  if (problem) throw invalidConfig(document.path, [problem]);
  if (isRecord(value) || value === undefined || value === null) return { document, data: value ?? {} };
  throw invalidConfig(document.path, [
    { line: 1, message: "The configuration must be an object.", fix: "Start from {}." },
  ]);
}

/**
 * Finds the configuration in a snapshot. cosmiconfig supplies the places and the YAML loader, but its explorer is
 * never used: that reads the disk, and runs `.config/config.cjs` and `$import`ed scripts whatever it is told.
 */
export async function findConfigFile(files: Snapshot): Promise<ConfigFile | undefined> {
  const usual = await readDocument(files, CONFIG);
  if (usual) return toConfigFile(usual, parseJson(usual.text));
  // The base of a first commit is empty, and need not wait for the library to load.
  if ((await files.list("")).length === 0) return undefined;

  const { defaultLoaders, getDefaultSearchPlaces } = (await import("cosmiconfig")).default;
  const dataPlaces = getDefaultSearchPlaces("specwarden").filter((place) => !/\.[cm]?[jt]s$/.test(place));
  for (const path of [`${HOME}/config.yaml`, `${HOME}/config.yml`, ...dataPlaces]) {
    const document = await readDocument(files, path);
    if (!document || (path === "package.json" && !/"specwarden"\s*:\s*\{/.test(document.text))) continue;
    const loadYaml = (text: string): unknown => defaultLoaders[".yaml"](path, text);
    if (!path.endsWith(".json")) return toConfigFile(document, parseYaml(document.text, loadYaml));
    const file = toConfigFile(document, parseJson(document.text));
    if (path !== "package.json") return file;
    if (file.data.specwarden !== undefined) return toConfigFile(document, { value: file.data.specwarden });
  }
  return undefined;
}
