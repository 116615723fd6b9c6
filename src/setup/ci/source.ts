import { isAbsolute, join, resolve } from "node:path";
import { askGit } from "../../base/git/run.js";
import { isRecord } from "../../base/lib/collections.js";
import { badInput, type Finding, formatFixOptions, warning } from "../../base/lib/findings.js";
import { pathFrom } from "../../base/lib/paths.js";
import { readDocument, rewrite } from "../../base/project/documents.js";
import { type Edit, write } from "../../base/snapshot/edits.js";
import { kindOf, type Snapshot } from "../../base/snapshot/snapshot.js";
import { parseJson } from "../../base/text/json.js";
import { packagePath } from "../../package.js";
import { pathExists, textAt } from "../hooks/files.js";
import { findDependency } from "../package-manager.js";

/** The line of a pipeline that says where npm gets Specwarden. */
export const SOURCE_LINE = /SPECWARDEN_SOURCE: .*/;

const TARBALL = /\.(?:tgz|tar\.gz)$/;
const REMOTE = /^(?:https:|git\+(?:https|ssh):|github:|gitlab:|bitbucket:|git@|[\w-][\w.-]*\/[\w.-]+(?:#|$))/;
/** Anyone could publish this name, because we do not hold it. */
const UNHELD_NAME = /^(?:npm:)?(?:specwarden|specweave|sw)(?:@(?![a-z+]+:).*)?$/;

const holdsCredentials = (spec: string): boolean => /https?:\/\/[^/]*@|:\/\/[^/@]*:[^/@]*@/.test(spec);
const isPath = (spec: string): boolean =>
  /^(?:file:|\.{0,2}\/)/.test(spec) || (TARBALL.test(spec) && !spec.includes(":"));

/** A tarball as a path from the root, if the repository holds it and git does not ignore it. */
async function tarballIn(root: string, file: string): Promise<string | undefined> {
  const path = pathFrom(root, file);
  if (!TARBALL.test(path) || path.startsWith("../") || isAbsolute(path) || !pathExists(file)) return undefined;
  const listed = await askGit(root, ["ls-files", "--cached", "--others", "--exclude-standard", "--", path]);
  return listed ? `./${path}` : undefined;
}

/** A dependency as a pipeline would install it, if it could. `folder` is where its path starts. */
async function reachable(root: string, folder: string, spec: unknown): Promise<string | undefined> {
  if (typeof spec !== "string" || holdsCredentials(spec)) return undefined;
  if (isPath(spec)) return tarballIn(root, resolve(folder, spec.replace(/^file:/, "")));
  // The team has published it under a name of its own.
  if (spec.startsWith("npm:")) return UNHELD_NAME.test(spec) ? undefined : spec.slice("npm:".length);
  if (/^https:.*\/specwarden\/-\//.test(spec)) return undefined;
  // Yarn's way to name a commit, and its git URLs, are not npm's.
  const url = spec.replace("#commit=", "#").replace(/^https:.*\.git(?:#.*)?$/, "git+$&");
  return REMOTE.test(url) ? url : undefined;
}

/** What an npm lock file says that Specwarden was installed from. For a git URL it names the commit. */
function lockedSource(lockFile: string): unknown {
  const { value } = parseJson(textAt(lockFile));
  const entry = isRecord(value) && isRecord(value.packages) ? value.packages["node_modules/specwarden"] : undefined;
  return isRecord(entry) ? entry.resolved : undefined;
}

async function projectSource(root: string, files: Snapshot): Promise<string | undefined> {
  const source = await reachable(root, root, (await findDependency(files))?.spec);
  const commit = /^git\+.*(#[0-9a-f]{40,})$/.exec(String(lockedSource(join(root, "package-lock.json"))))?.[1];
  return source && commit && REMOTE.test(source) ? source.replace(/#.*|$/, commit) : source;
}

/** Where the running Specwarden came from: npm's record of it or, for a clone, its remote and a commit that is there. */
async function installationSource(root: string): Promise<string | undefined> {
  const home = packagePath("");
  if (!pathExists(join(home, ".git"))) {
    return reachable(root, resolve(home, "../.."), lockedSource(resolve(home, "../.package-lock.json")));
  }
  const url = await askGit(home, ["remote", "get-url", "origin"]);
  const commit = await askGit(home, ["merge-base", "HEAD", "@{upstream}"]);
  if (!url || !commit) return undefined;
  return reachable(root, root, `${url.replace(/^(?:https|ssh):/, "git+$&")}#${commit}`);
}

async function writtenSource(files: Snapshot, pipelines: string[]): Promise<string | undefined> {
  for (const path of pipelines) {
    const line = SOURCE_LINE.exec((await readDocument(files, path))?.text ?? "")?.[0] ?? "";
    const source = /: +["']?([^\s"']+)/.exec(line)?.[1];
    if (source && !UNHELD_NAME.test(source)) return source;
  }
  return undefined;
}

/** The source for pipelines where none was chosen. "" if there is nothing that they could reach. */
export const defaultSource = async (root: string, files: Snapshot, pipelines: string[]): Promise<string> =>
  (await projectSource(root, files)) ??
  (await writtenSource(files, pipelines)) ??
  (await installationSource(root)) ??
  "";

/** Reads the value of `--source`. A tarball's path is taken from the current folder. */
export async function parseSource(root: string, cwd: string, typed: string): Promise<string> {
  const fix = "Give a tarball in this repository, a tarball's URL, a git URL or a package of your own.";
  // Each service would expand a variable in the value, and npm would take a leading dash for an option.
  if (!/^[^\s\p{Cc}$"'-][^\p{Cc}$"']*$/u.test(typed))
    throw badInput("usage", "--source is not something that npm can install.", { fix });
  if (holdsCredentials(typed)) {
    throw badInput("usage", "This address holds a user or a token, and the pipeline is committed.", {
      fix: "Leave them out, and give the pipeline access in the service's settings.",
    });
  }
  if (!isPath(typed)) return typed;
  const file = resolve(cwd, typed.replace(/^file:/, ""));
  const tarball = await tarballIn(root, file);
  if (tarball) return tarball;
  // A runner of the team's own may have it in the same place.
  if (isAbsolute(typed) && pathFrom(root, file).startsWith("../")) return typed;
  throw badInput("usage", `${typed} is not a tarball that this repository can commit.`, {
    fix: "Copy the tarball here, for example to tools/, and see that .gitignore does not list it.",
  });
}

/** The edits, with the source also set in each pipeline that is there already. */
export async function withSource(files: Snapshot, pipelines: string[], source: string, edits: Edit[]): Promise<Edit[]> {
  const setLine = (text: string): string =>
    text.replace(SOURCE_LINE, () => `SPECWARDEN_SOURCE: ${JSON.stringify(source)}`);
  const changed = edits.map((edit) =>
    edit.kind === "write" && pipelines.includes(edit.path) ? write(edit.path, setLine(edit.content.toString())) : edit,
  );
  for (const path of pipelines) {
    if (edits.some((edit) => edit.path === path) || (await kindOf(files, path)) !== "file") continue;
    const document = await readDocument(files, path);
    if (document && setLine(document.text) !== document.text) changed.push(rewrite(document, setLine(document.text)));
  }
  return changed;
}

/** Warnings for the pipelines that install nothing, or a name that is not ours. */
export async function sourceProblems(files: Snapshot, pipelines: string[]): Promise<Finding[]> {
  const fix = formatFixOptions(
    ["Commit a tarball", "sw init --source ./tools/specwarden.tgz"],
    ["Or name a git URL", "sw init --source git+https://HOST/PATH.git#COMMIT"],
  );
  const findings: Finding[] = [];
  for (const path of pipelines) {
    const line = SOURCE_LINE.exec((await readDocument(files, path))?.text ?? "")?.[0];
    if (line === undefined) continue;
    const source = /: +["']?([^\s"']+)/.exec(line)?.[1] ?? "";
    if (source === "") {
      const message =
        "This pipeline will fail: Specwarden is not on npm, and nothing here names a copy that CI can reach.";
      findings.push(warning("ci-source", message, { path, fix }));
    } else if (UNHELD_NAME.test(source)) {
      const message = `This pipeline installs ${source}. On the public registry, anyone could publish under that name.`;
      findings.push(warning("ci-source", message, { path, fix }));
    }
  }
  return findings;
}
