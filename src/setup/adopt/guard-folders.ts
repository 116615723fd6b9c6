import { isRecord, unique } from "../../collections.js";
import { refusal } from "../../findings.js";
import { jsonText, parseJson, setJson } from "../../formats/json.js";
import { appendToYamlList } from "../../formats/yaml-edit.js";
import { findConfigFile } from "../../model/config-file.js";
import { type Document, rewrite } from "../../model/documents.js";
import { CONFIG } from "../../model/layout.js";
import type { Plan } from "../../model/plan.js";
import type { Project } from "../../model/project.js";
import { create } from "../../snapshot/edits.js";
import { isWithin } from "../../snapshot/snapshot.js";

/** Points `decisions.folders` at the folders found. The result is those that were not guarded before. */
export async function guardFolders({ files, config }: Project, found: string[]): Promise<Plan<string[]>> {
  const guarded = config.decisions.folders;
  // Guarding the root would make a record of every numbered file in the repository.
  const folders = found.filter((folder) => folder !== "" && folder !== ".");
  const result = folders.filter(
    (folder) => !guarded.includes(folder) && !guarded.concat(folders).some((each) => isBelow(each, folder)),
  );
  const file = await findConfigFile(files);
  const { decisions } = file?.data ?? {};
  const listed = isRecord(decisions) && Array.isArray(decisions.folders) ? decisions.folders.length : undefined;
  if (folders.length === 0 || (listed !== undefined && result.length === 0)) return { edits: [], result };

  // A list replaces the default one, so the first to be written has to repeat it.
  const inUse = guarded.filter((each) => folders.some((folder) => isWithin(each, folder)));
  const added = listed === undefined ? unique(inUse.concat(result, guarded)) : result;
  const edit = file
    ? rewrite(file.document, withFolders(file.document, added, listed))
    : create(CONFIG, jsonText({ decisions: { folders: added } }));
  return { edits: [edit], result };
}

const isBelow = (folder: string, path: string): boolean => path !== folder && isWithin(folder, path);

function withFolders({ path, text }: Document, added: string[], listed: number | undefined): string {
  if (path.endsWith(".json") || isRecord(parseJson(text).value)) {
    const key = [...(path === "package.json" ? ["specwarden"] : []), "decisions", "folders"];
    if (listed === undefined) return setJson(text, key, added);
    return added.reduce((edited, folder, index) => setJson(edited, [...key, listed + index], folder), text);
  }
  const edited = appendToYamlList(text, "decisions", "folders", added);
  if (edited !== undefined) return edited;
  throw refusal("config-invalid", "decisions.folders cannot be edited here without rewriting the file.", {
    path,
    fix: `Add these to it, then run the command again: ${added.join(", ")}`,
  });
}
