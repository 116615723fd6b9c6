import { branchTips, worktrees } from "../../../base/git/refs.js";
import type { Repository } from "../../../base/git/repository.js";
import { collect, groupBy, unique } from "../../../base/lib/collections.js";
import { badInput } from "../../../base/lib/findings.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { commitSnapshot } from "../../../base/snapshot/commit.js";
import { nameOf } from "../../../base/snapshot/snapshot.js";
import { worktreeSnapshot } from "../../../base/snapshot/worktree.js";
import { escapeRegExp } from "../../../base/text/text.js";
import { allNeeds, type Need, readNeeds } from "../needs.js";
import type { NeedsSettings } from "../settings.js";

/** What the ID of a new need depends on. */
export interface IdRequest {
  type: string;
  /** The file that it goes into. */
  path: string;
  /** The IDs that it links to. */
  links: string[];
  module?: string;
}

/** What `{TYPE}` stands for: the declared prefix without its separator. */
const typeWord = ({ prefixes }: NeedsSettings, type: string): string =>
  prefixes.get(type)?.replace(/[-_]$/, "") ?? (type === "decision" ? "DEC" : type.toUpperCase());

/** The one given, else that of a linked need, else that of the needs in the same file, else the file's name. */
function moduleFor(scheme: string, needs: Need[], { module, links, path }: IdRequest): string {
  const parts: Record<string, string> = { "{TYPE}": "\\w+?", "{MODULE}": "(.+)", "{NUMBER}": "\\d+" };
  const pattern = scheme.split(/(\{\w+\})/).map((part) => parts[part] ?? escapeRegExp(part));
  const matcher = new RegExp(`^${pattern.join("")}$`);
  const neighbours = needs.filter((need) => need.path === path).map(({ id }) => id);
  const known = [...links, ...neighbours.reverse()].map((id) => matcher.exec(id)?.[1]).find(Boolean);
  const word =
    module ??
    known ??
    nameOf(path)
      .replace(/\.rst$/i, "")
      .replace(/\W/g, "_");
  if (/^[\w-]+$/.test(word)) return known === word ? word : word.toUpperCase();
  throw badInput("usage", `"${word}" cannot be part of an ID.`, { fix: "Use letters and digits:  --module BRAKE" });
}

/** What stands before and after the number: by the scheme, else the declared prefix, else like most others of the type. */
function frameOf(settings: NeedsSettings, needs: Need[], request: IdRequest): string[] {
  const { idScheme, prefixes } = settings;
  const { type } = request;
  if (idScheme) {
    const module = idScheme.includes("{MODULE}") ? moduleFor(idScheme, needs, request) : "";
    return idScheme.replaceAll("{TYPE}", typeWord(settings, type)).replaceAll("{MODULE}", module).split("{NUMBER}");
  }
  const used = needs.flatMap(({ name, id }) => (name === type ? (/^(.*\D)\d+$/.exec(id)?.[1] ?? []) : []));
  const [commonest] = [...groupBy(used, String).values()].sort((a, b) => b.length - a.length);
  return [prefixes.get(type) ?? commonest?.[0] ?? `${typeWord(settings, type)}_`];
}

/** One above the highest here, and in the files of that type on any branch or worktree. */
export async function nextNeedId(
  repo: Repository,
  project: Project,
  settings: NeedsSettings,
  request: IdRequest,
): Promise<string> {
  const { needs } = await allNeeds(project);
  const paths = unique([request.path, ...needs.filter(({ name }) => name === request.type).map(({ path }) => path)]);
  const trees = [
    ...unique(await branchTips(repo)).map((tip) => commitSnapshot(repo.objects, tip)),
    ...(await worktrees(repo)).map(({ root }) => worktreeSnapshot(root)),
  ];
  // A broken branch or somebody else's locked worktree must not stop work here.
  const elsewhere = await collect(trees, (files) =>
    readNeeds(projectOf(files, project.config), settings, paths).catch(() => undefined),
  );
  const [before = "", after = ""] = frameOf(settings, needs, request);
  const numbered = new RegExp(`^${escapeRegExp(before)}(\\d{1,15})${escapeRegExp(after)}$`);
  let highest = "000";
  for (const { id } of [needs, ...elsewhere.map((each) => each.needs)].flat()) {
    const digits = numbered.exec(id)?.[1];
    if (digits && Number(digits) > Number(highest)) highest = digits;
  }
  return before + String(Number(highest) + 1).padStart(highest.length, "0") + after;
}
