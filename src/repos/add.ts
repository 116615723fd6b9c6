import { join, relative, resolve } from "node:path";
import { withoutCredentials } from "../base/git/remotes/client.js";
import { assertCloneable } from "../base/git/remotes/clone.js";
import { askGit } from "../base/git/run.js";
import { isRecord } from "../base/lib/collections.js";
import { badInput, refusal } from "../base/lib/findings.js";
import { loadConfig } from "../base/project/config/config.js";
import { appendToConfigList, cannotEditConfig } from "../base/project/config/edit.js";
import { type ConfigFile, findConfigFile } from "../base/project/config/file.js";
import type { Plan } from "../base/project/plan.js";
import { type Project, projectOf } from "../base/project/project.js";
import { type Edit, preview } from "../base/snapshot/edits.js";
import { isRepositoryAt, isVacant } from "../base/snapshot/nested.js";
import { normalizePath } from "../base/snapshot/snapshot.js";
import { assertInside } from "../base/snapshot/write/disk.js";
import { childrenOf } from "./children.js";

export interface NewRepo {
  /** An address to clone from, or the folder of a repository that is already inside this one. */
  source: string;
  id?: string;
  path?: string;
  prefix?: string;
}

type Entry = { id: string; path: string; prefix?: string; githubUrl?: string };

async function entryFor(root: string, cwd: string, request: NewRepo): Promise<Entry> {
  const { source, prefix } = request;
  const folder = normalizePath(relative(root, resolve(cwd, source)));
  const isNested = isRepositoryAt(root, folder) && request.path === undefined;
  const origin = isNested ? await askGit(join(root, folder), ["config", "--get", "remote.origin.url"]) : undefined;
  if (!isNested) assertCloneable(source);
  if (withoutCredentials(source) !== source) {
    throw badInput("repo-url", "This address holds a user or a token, and the configuration is committed.", {
      fix: `Leave them to git's credential helper, and add ${withoutCredentials(source)}`,
    });
  }
  // A clone is made from the root, wherever this was typed.
  const address = source.startsWith(".") ? folder : source;
  const githubUrl = isNested ? origin && withoutCredentials(origin) : address;
  const name = (isNested ? folder : source).split(/[\\/:]/).findLast((part) => part !== "" && part !== ".git");
  const id = request.id ?? name?.replace(/\.git$/, "") ?? "";
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(id)) {
    throw badInput("usage", `"${id}" cannot be an ID.`, { fix: "Give one with --id: letters, digits, . _ and -" });
  }
  const path = isNested ? folder : normalizePath(request.path ?? `repositories/${id}`);
  return { id, path, ...(prefix && { prefix }), ...(githubUrl && { githubUrl }) };
}

/** Adds an entry to `umbrella.childRepos`. */
export async function addRepo(project: Project, root: string, cwd: string, request: NewRepo): Promise<Plan<Entry>> {
  const entry = await entryFor(root, cwd, request);
  const { id, path } = entry;
  if (/\p{Cc}/u.test(path)) throw badInput("usage", "A path cannot hold control characters.");
  assertInside(root, [path]);
  const taken = childrenOf(root, project).find(
    (child) => child.configured && (child.id.toLowerCase() === id.toLowerCase() || child.path === path),
  );
  if (taken) {
    throw refusal("repo-exists", `${taken.id} is already listed, at ${taken.path}.`, {
      fix: "For another repository, give --id and --path.",
    });
  }
  if (!isRepositoryAt(root, path) && !isVacant(root, path)) {
    const fix = "Make it one with git init, or choose another place with --path.";
    throw refusal("repo-occupied", "This is there already, and is not a git repository.", { path, fix });
  }
  const file = await findConfigFile(project.files);
  const edits = [addEntry(file, entry)];
  const { files } = await preview(project.files, edits);
  const readBack = childrenOf(root, projectOf(files, await loadConfig(files))).find((child) => child.path === path);
  if (entry.prefix && !readBack?.prefix) {
    throw badInput("usage", `"${entry.prefix}" cannot be a prefix.`, {
      fix: "Use a letter, then letters and digits: BE",
    });
  }
  return { edits, result: entry };
}

function addEntry(file: ConfigFile | undefined, entry: Entry): Edit {
  const key: [string, string] = ["umbrella", "childRepos"];
  const fix = `Add this to it: ${JSON.stringify(entry)}`;
  const umbrella = file?.data.umbrella;
  const hasOtherShape = isRecord(umbrella) ? umbrella.childRepos && !Array.isArray(umbrella.childRepos) : umbrella;
  if (file && hasOtherShape) throw cannotEditConfig(file.document, key, fix);
  return appendToConfigList(file, key, [entry], fix);
}
