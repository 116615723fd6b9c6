import { isUtf8 } from "node:buffer";
import { isRecord } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import { type Edit, write } from "../../base/snapshot/edits.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";
import { parseJson, setJson } from "../../base/text/json.js";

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

/** Lets a colleague's `npm install` set the hooks up, where that installs Specwarden. */
export const addPrepareScript = (files: Snapshot): Promise<Edit[]> =>
  changePrepare(files, (script, { dependencies, devDependencies, optionalDependencies }) =>
    [dependencies, devDependencies, optionalDependencies].some((each) => isRecord(each) && "specwarden" in each)
      ? withInstall(script)
      : script,
  );

export const removePrepareScript = (files: Snapshot): Promise<Edit[]> => changePrepare(files, withoutInstall);

async function changePrepare(
  files: Snapshot,
  change: (script: string, data: Record<string, unknown>) => string,
): Promise<Edit[]> {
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
  if (!isRecord(value) || !isRecord(scripts)) return [];
  const was = typeof scripts.prepare === "string" ? scripts.prepare : "";
  const now = change(was, value);
  if (now === was) return [];
  const emptied = now === "" && Object.keys(scripts).length === 1;
  const changed = setJson(text, emptied ? ["scripts"] : ["scripts", "prepare"], now || undefined);
  return [write(PACKAGE, Buffer.from(mark + changed, encoding))];
}
