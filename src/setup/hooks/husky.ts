import { refusal } from "../../base/lib/findings.js";
import { create, type Edit, remove, write } from "../../base/snapshot/edits.js";
import { exists, kindOf, type Snapshot } from "../../base/snapshot/snapshot.js";
import { packageText } from "../../package.js";
import { CLIENT_HOOKS, TRAILER_HOOK } from "./files.js";
import { callsGuard, HUSKY_CALL, HUSKY_GUARD, isHuskyCall } from "./recognize.js";

const LINE = `${HUSKY_CALL} # Keep this first: it runs the lines below, then Specwarden's rules.\n`;
const ATTRIBUTES = "# sh cannot read scripts with Windows line ends. Written by Specwarden.\n* text=auto eol=lf\n";

/** Whether no command of the user's comes before the call. */
export const startsWithCall = (script: string): boolean =>
  isHuskyCall(script.split("\n").find((line) => !/^\s*(?:#|$)/.test(line)) ?? "");

const withoutCall = (script: string): string =>
  script
    .split(/(?<=\n)/)
    .filter((line) => !isHuskyCall(line))
    .join("");

/** The script with the call as its first command. */
export function withCall(script: string): string {
  if (callsGuard(script)) return script;
  const rest = withoutCall(script);
  const at = rest.startsWith("#!") ? rest.indexOf("\n") + 1 : 0;
  return rest.slice(0, at) + LINE + rest.slice(at);
}

/** The files that husky's folder needs, and that are committed. */
export const huskyFiles = (folder: string, trailers = false): string[] =>
  [HUSKY_GUARD, ".gitattributes", ...scriptNames(trailers)].map((name) => `${folder}/${name}`);

const scriptNames = (trailers: boolean): string[] => (trailers ? [...CLIENT_HOOKS, TRAILER_HOOK] : CLIENT_HOOKS);

/** Those of them that are wholly ours. */
export const huskySupport = (folder: string): { path: string; text: string; mark?: string }[] => [
  { path: `${folder}/${HUSKY_GUARD}`, text: packageText("hooks/guard.sh"), mark: "\n# specwarden:guard " },
  { path: `${folder}/.gitattributes`, text: ATTRIBUTES },
];

// Latin-1 maps bytes to characters one to one, so a script in any encoding is written back as it was.
const readScript = async (files: Snapshot, path: string): Promise<string | undefined> =>
  (await files.read(path))?.toString("latin1");
const writeScript = (path: string, script: string): Edit => write(path, Buffer.from(script, "latin1"));

export async function joinHuskyScripts(files: Snapshot, folder: string, trailers: boolean): Promise<Edit[]> {
  for (const path of [folder, `${folder}/_`, ...huskyFiles(folder, trailers)]) {
    if ((await kindOf(files, path)) !== "other") continue;
    const fix = "Leave husky's files alone and use plain git hooks:  sw init --hooks git";
    throw refusal("file-exists", "This is a symbolic link, and nothing is written through one.", { path, fix });
  }
  const edits: Edit[] = [];
  for (const { path, text } of huskySupport(folder)) if (!(await exists(files, path))) edits.push(create(path, text));
  for (const path of scriptNames(trailers).map((name) => `${folder}/${name}`)) {
    const script = await readScript(files, path);
    if (script === undefined) edits.push(create(path, LINE));
    else if (!callsGuard(script)) edits.push(writeScript(path, withCall(script)));
  }
  return trailers ? edits : [...edits, ...(await leave(files, [`${folder}/${TRAILER_HOOK}`]))];
}

export const leaveHuskyScripts = (files: Snapshot, folder: string): Promise<Edit[]> =>
  leave(files, huskyFiles(folder, true));

async function leave(files: Snapshot, paths: string[]): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const path of paths) {
    const text = await readScript(files, path);
    if (text === undefined) continue;
    const rest = path.endsWith(HUSKY_GUARD) || text === ATTRIBUTES ? "" : withoutCall(text);
    if (rest !== text) edits.push(rest === "" ? remove(path) : writeScript(path, rest));
  }
  return edits;
}
