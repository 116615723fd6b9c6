import { join, relative, resolve } from "node:path";
import { isRecord } from "../collections.js";
import { badInput, refusal } from "../findings.js";
import { jsonText, parseJson, setJson } from "../formats/json.js";
import { appendToYamlList } from "../formats/yaml-edit.js";
import { withoutCredentials } from "../git/client.js";
import { assertCloneable } from "../git/clone.js";
import { askGit } from "../git/run.js";
import { childrenOf } from "../model/children.js";
import { loadConfig } from "../model/config.js";
import { type ConfigFile, findConfigFile } from "../model/config-file.js";
import { rewrite } from "../model/documents.js";
import { CONFIG } from "../model/layout.js";
import type { Plan } from "../model/plan.js";
import { type Project, projectOf } from "../model/project.js";
import { assertInside } from "../snapshot/disk.js";
import { create, preview } from "../snapshot/edits.js";
import { isRepositoryAt, isVacant } from "../snapshot/nested.js";
import { tidyPath } from "../snapshot/snapshot.js";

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
  const folder = tidyPath(relative(root, resolve(cwd, source)));
  const here = isRepositoryAt(root, folder) && request.path === undefined;
  const origin = here ? await askGit(join(root, folder), ["config", "--get", "remote.origin.url"]) : undefined;
  if (!here) assertCloneable(source);
  if (withoutCredentials(source) !== source) {
    throw badInput("repo-url", "This address holds a user or a token, and the configuration is committed.", {
      fix: `Leave them to git's credential helper, and add ${withoutCredentials(source)}`,
    });
  }
  // A clone is made from the root, wherever this was typed.
  const address = source.startsWith(".") ? folder : source;
  const githubUrl = here ? origin && withoutCredentials(origin) : address;
  const name = (here ? folder : source).split(/[\\/:]/).findLast((part) => part !== "" && part !== ".git");
  const id = request.id ?? name?.replace(/\.git$/, "") ?? "";
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(id)) {
    throw badInput("usage", `"${id}" cannot be an ID.`, { fix: "Give one with --id: letters, digits, . _ and -" });
  }
  const path = here ? folder : tidyPath(request.path ?? `repositories/${id}`);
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
  const edits = [
    file
      ? rewrite(file.document, withEntry(file, entry))
      : create(CONFIG, jsonText({ umbrella: { childRepos: [entry] } })),
  ];
  const { files } = await preview(project.files, edits);
  const readBack = childrenOf(root, projectOf(files, await loadConfig(files))).find((child) => child.path === path);
  if (entry.prefix && !readBack?.prefix) {
    throw badInput("usage", `"${entry.prefix}" cannot be a prefix.`, {
      fix: "Use a letter, then letters and digits: BE",
    });
  }
  return { edits, result: entry };
}

function withEntry({ document: { path, text }, data: { umbrella } }: ConfigFile, entry: Entry): string {
  const listed = isRecord(umbrella) ? umbrella.childRepos : umbrella;
  const byHand = refusal("config-invalid", "umbrella.childRepos cannot be edited here without rewriting the file.", {
    path,
    fix: `Add this to it: ${JSON.stringify(entry)}`,
  });
  if (listed && !(isRecord(umbrella) && Array.isArray(listed))) throw byHand;
  if (path.endsWith(".json") || isRecord(parseJson(text).value)) {
    const key = [...(path === "package.json" ? ["specwarden"] : []), "umbrella", "childRepos"];
    return Array.isArray(listed) ? setJson(text, [...key, listed.length], entry) : setJson(text, key, [entry]);
  }
  const edited = appendToYamlList(text, "umbrella", "childRepos", [entry]);
  if (edited === undefined) throw byHand;
  return edited;
}
