import { mergeText } from "../base/git/merge-text.js";
import { warning } from "../base/lib/findings.js";
import { readDocument, rewrite } from "../base/project/documents.js";
import type { Plan } from "../base/project/plan.js";
import { create } from "../base/snapshot/edits.js";
import { exists, kindOf, type Snapshot } from "../base/snapshot/snapshot.js";
import { lineEndOf } from "../base/text/text.js";
import { fingerprint, type InstalledFile, installedText, type Manifest, withUnixEnds } from "./manifest.js";

export interface FileUpdate {
  path: string;
  status: "current" | "created" | "updated" | "merged" | "replaced" | "removed" | "deleted" | "unmanaged";
  /** Where the user's text went, if it was replaced. */
  backup?: string;
}

/** Plans how one installed file gets to this version without losing what the user wrote in it. */
export async function updateFile(files: Snapshot, file: InstalledFile, manifest: Manifest): Promise<Plan<FileUpdate>> {
  const { path } = file;
  const leaveAs = (status: FileUpdate["status"]): Plan<FileUpdate> => ({ edits: [], result: { path, status } });
  const hash = manifest.files?.[path];
  if (!(await exists(files, path))) {
    return hash ? leaveAs("deleted") : { edits: [create(path, file.text)], result: { path, status: "created" } };
  }
  const document = (await kindOf(files, path)) === "other" ? undefined : await readDocument(files, path);
  if (!document || !(hash || (file.mark && document.text.includes(file.mark)))) return leaveAs("unmanaged");

  const theirs = withUnixEnds(document.text);
  const fresh = withUnixEnds(file.text);
  if (theirs === fresh || hash === fingerprint(fresh)) return leaveAs("current");
  const replaceWith = (text: string, status: FileUpdate["status"]): Plan<FileUpdate> => ({
    edits: [rewrite(document, text.replaceAll("\n", lineEndOf(document.text)))],
    result: { path, status },
  });
  if (hash === fingerprint(theirs)) return replaceWith(fresh, "updated");

  // Their setting goes into all three texts, where it cannot conflict with our own value on that line.
  const base = installedText(manifest, path);
  const line = file.setting?.exec(theirs)?.[0];
  const own = line && line !== file.setting?.exec(base ?? fresh)?.[0] ? line : undefined;
  const withSetting = (text: string): string => (own && file.setting ? text.replace(file.setting, () => own) : text);
  const fix = "Change it yourself if it names an older Specwarden.";
  const differs = own && own !== file.setting?.exec(fresh)?.[0];
  const findings = differs ? [warning("update-setting", `Your setting was kept: ${own}`, { path, fix })] : [];

  const merged = base === undefined ? undefined : await mergeText(withSetting(base), theirs, withSetting(fresh));
  if ((merged ?? withSetting(fresh)) === theirs) return { ...leaveAs("current"), findings };
  if (merged !== undefined) return { ...replaceWith(merged, "merged"), findings };

  if (file.yields) {
    const message = "Your text could not be merged with the new one, so it stays as it is.";
    const fix = "To take the new text, delete the file and run:  sw init";
    return { ...leaveAs("unmanaged"), findings: [warning("update-conflict", message, { path, fix })] };
  }

  const backup = await freeName(files, `${path}.bak`);
  const message = `Your changes could not be merged with the new text. Your file is kept as ${backup}.`;
  return {
    edits: [create(backup, document.bytes), ...replaceWith(withSetting(fresh), "replaced").edits],
    findings: [
      ...findings,
      warning("update-conflict", message, { path, fix: "Copy over what you still need, then delete the backup." }),
    ],
    result: { path, status: "replaced", backup },
  };
}

async function freeName(files: Snapshot, name: string): Promise<string> {
  let path = name;
  for (let copy = 2; await exists(files, path); copy++) path = `${name}${copy}`;
  return path;
}
