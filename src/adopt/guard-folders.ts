import { isRecord, unique } from "../base/lib/collections.js";
import { appendToConfigList } from "../base/project/config/edit.js";
import { findConfigFile } from "../base/project/config/file.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { isWithin } from "../base/snapshot/snapshot.js";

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
  const hasList = isRecord(decisions) && Array.isArray(decisions.folders);
  if (folders.length === 0 || (hasList && result.length === 0)) return { edits: [], result };

  // A list replaces the default one, so the first to be written has to repeat it.
  const inUse = guarded.filter((each) => folders.some((folder) => isWithin(each, folder)));
  const added = hasList ? result : unique(inUse.concat(result, guarded));
  const fix = `Add these to it, then run the command again: ${added.join(", ")}`;
  return { edits: [appendToConfigList(file, ["decisions", "folders"], added, fix)], result };
}

const isBelow = (folder: string, path: string): boolean => path !== folder && isWithin(folder, path);
