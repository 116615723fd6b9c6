import { type Finding, warning } from "../../base/lib/findings.js";
import { kindOf, parentOf, type Snapshot } from "../../base/snapshot/snapshot.js";

/** What keeps a file from being written: a link on the way, a file in place of a folder, or a folder in its own. */
export async function obstacleTo(files: Snapshot, path: string): Promise<string | undefined> {
  for (let at = path; at !== ""; at = parentOf(at)) {
    const kind = await kindOf(files, at);
    if (kind) return kind === (at === path ? "file" : "folder") ? undefined : at;
  }
  return undefined;
}

export const skippedFileWarning = (path: string): Finding =>
  warning(
    "agent-file-skipped",
    "This is a link, or not the kind of file that the agent expects, so it is left alone.",
    {
      path,
      fix: "If the agent gets Specwarden's instructions another way, do nothing. Else move it away and run:  sw init",
    },
  );
