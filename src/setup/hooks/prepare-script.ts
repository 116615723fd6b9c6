import { isUtf8 } from "node:buffer";
import { isRecord } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import { type Edit, write } from "../../base/snapshot/edits.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";
import { parseJson } from "../../base/text/json.js";
import { setJson } from "../../base/text/json-edit.js";
import { findDependency } from "../package-manager.js";

const PACKAGE = "package.json";

/** It must pass where there is no repository or no dev dependency, as in a container build, in sh and in cmd.exe. */
const INSTALL = "specwarden hooks install || exit 0";

export const installsHooks = (script: string): boolean => /\b(?:sw|specwarden) hooks install\b/.test(script);

/** Ours goes last, after any `husky`, unless the script ends in a way that nothing can follow. */
export function withInstall(script: string): string {
  if (installsHooks(script)) return script;
  if (script.trim() === "") return INSTALL;
  return /#|[;&]$/.test(script.trim()) ? `(${INSTALL}) && ${script}` : `${script} && (${INSTALL})`;
}

export const withoutInstall = (script: string): string =>
  script === INSTALL ? "" : script.replace(` && (${INSTALL})`, "").replace(`(${INSTALL}) && `, "");

/** The scripts that a package manager runs after installing a clone. Yarn 2 and later run only the second. */
export const INSTALL_SCRIPTS = ["prepare", "postinstall"];

/** Lets a colleague's `npm install` set the hooks up, where that installs Specwarden. */
export async function addPrepareScript(files: Snapshot): Promise<Edit[]> {
  const dependency = await findDependency(files);
  // A package.json that cannot be read is reported, whatever it depends on.
  if (!dependency) return changeScripts(files, [], withInstall);
  return changeScripts(files, [dependency.manager === "yarn-modern" ? "postinstall" : "prepare"], withInstall);
}

export const removePrepareScript = (files: Snapshot): Promise<Edit[]> =>
  changeScripts(files, INSTALL_SCRIPTS, withoutInstall);

/** A package's `postinstall` also runs for those who install it, which its authors should know. */
export function postinstallNotes(edits: Edit[]): string[] {
  const edit = edits.find(({ path }) => path === PACKAGE);
  const { value } = parseJson(edit?.kind === "write" ? edit.content.toString().trim() : "");
  if (!isRecord(value) || value.private === true || !isRecord(value.scripts)) return [];
  if (!installsHooks(String(value.scripts.postinstall))) return [];
  return [
    "Yarn runs no prepare script, so postinstall installs the hooks. It does nothing for those who install your package.\nTo keep it out of what you publish, use pinst.",
  ];
}

async function changeScripts(files: Snapshot, names: string[], change: (script: string) => string): Promise<Edit[]> {
  const bytes = await files.read(PACKAGE);
  if (!bytes?.includes("specwarden")) return [];
  // A name saved in a legacy code page is written back byte for byte.
  const encoding = isUtf8(bytes) ? "utf8" : "latin1";
  const whole = bytes.toString(encoding);
  const mark = whole.startsWith("\ufeff") ? "\ufeff" : "";
  const text = whole.slice(mark.length);
  const { value, problem } = parseJson(text);
  if (problem) throw badInput("unreadable", problem.message, { path: PACKAGE, line: problem.line, fix: problem.fix });
  const scripts = isRecord(value) ? (value.scripts === undefined ? {} : value.scripts) : undefined;
  if (!isRecord(scripts)) return [];
  let changed = text;
  let count = Object.keys(scripts).length;
  for (const name of names) {
    const was = typeof scripts[name] === "string" ? scripts[name] : "";
    const now = change(was);
    if (now === was) continue;
    const emptied = now === "" && --count === 0;
    changed = setJson(changed, emptied ? ["scripts"] : ["scripts", name], now || undefined);
  }
  return changed === text ? [] : [write(PACKAGE, Buffer.from(mark + changed, encoding))];
}
