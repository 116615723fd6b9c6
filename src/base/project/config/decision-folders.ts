import { isRecord, unique } from "../../lib/collections.js";
import { normalizePath, type Snapshot } from "../../snapshot/snapshot.js";
import { listField } from "../../text/front-matter.js";
import { parseYaml } from "../../text/yaml.js";
import { readDocument } from "../documents.js";
import { DEFAULT_DECISIONS } from "../paths.js";

const USUAL_FOLDERS = [
  DEFAULT_DECISIONS,
  "docs/decisions",
  "docs/adr",
  "doc/adr",
  "docs/adrs",
  "docs/architecture/decisions",
  "adr",
];

const withinRepository = (paths: string[]): string[] =>
  paths.map(normalizePath).filter((path) => !/^(?:\/|\.\.?(?:\/|$)|$)/.test(path));

/** The folders that `.log4brains.yml` names, the project's own first. */
export async function log4brainsFolders(files: Snapshot): Promise<string[]> {
  const file = await readDocument(files, ".log4brains.yml");
  const value = file && parseYaml(file.text).value;
  const project = isRecord(value) && isRecord(value.project) ? value.project : {};
  const owners = [project, project.packages].flat().filter(isRecord);
  return withinRepository(owners.flatMap((owner) => listField(owner.adrFolder)));
}

/** The folder that adr-tools' `.adr-dir` names, as a list of one or none. */
export const adrToolsFolders = async (files: Snapshot): Promise<string[]> =>
  withinRepository(listField((await readDocument(files, ".adr-dir"))?.text));

/** Where records are looked for when the configuration does not say. */
export async function knownDecisionFolders(files: Snapshot): Promise<string[]> {
  const named = await Promise.all([adrToolsFolders(files), log4brainsFolders(files)]);
  return unique([...named.flat(), ...USUAL_FOLDERS]);
}
