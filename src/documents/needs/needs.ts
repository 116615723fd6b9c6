import { collect, isRecord } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { childOf } from "../../base/snapshot/snapshot.js";
import { type Directive, optionOf, readDirectives } from "../../base/text/rst.js";
import { holdsNoSources, isNeedsSource, SPHINX_ROOTS } from "./places.js";
import { type NeedsSettings, needsSettings } from "./settings.js";

export interface Need extends Directive {
  /** Empty if the directive gives none. */
  id: string;
  path: string;
  /** None if it was read from a built needs.json, which cannot be edited. */
  line?: number;
}

export interface Needs {
  needs: Need[];
  problems: Finding[];
}

export const needsIn = ({ text, path }: Document, { directives }: NeedsSettings): Need[] =>
  readDirectives(text, (name) => directives.has(name)).map((directive) => ({
    ...directive,
    id: optionOf(directive, "id"),
    path,
    line: directive.at + 1,
  }));

/** The IDs in a link option. Conditions and dynamic functions, both in brackets, are for Sphinx to work out. */
export function idsIn(value: string): string[] {
  let depth = 0;
  const plain = value.replace(/[[\]]|[^[\]]+/g, (part) => {
    if (part === "[") depth++;
    const shown = depth === 0 ? part : " ";
    if (part === "]" && depth > 0) depth--;
    return shown;
  });
  return plain.split(/[\s,;|]+/).filter(Boolean);
}

export const linksOf = (need: Directive, option: string): string[] => idsIn(optionOf(need, option));

async function filesBelow(project: Project, folder: string): Promise<string[]> {
  const found = await collect(await project.files.list(folder), async ({ name, kind }) => {
    const path = childOf(folder, name);
    if (project.ignores(path)) return undefined;
    if (kind === "folder") return holdsNoSources(name) ? undefined : filesBelow(project, path);
    return name === "needs.json" || isNeedsSource(path, project) ? [path] : undefined;
  });
  return found.flat();
}

const candidates = once((project) => filesBelow(project, ""));

/** The needs in some .rst files, or in all of them. */
export async function readNeeds(project: Project, settings: NeedsSettings, paths?: string[]): Promise<Needs> {
  const sources = (paths ?? (await candidates(project))).filter((path) => isNeedsSource(path, project));
  const documents = await collect(sources, (path) => readDocument(project.files, path));
  return {
    needs: documents.flatMap((document) => needsIn(document, settings)),
    problems: documents.flatMap(({ problems }) => problems),
  };
}

const BUILT = SPHINX_ROOTS.flatMap((root) =>
  ["_build", "build"].flatMap((build) =>
    ["needs/", "html/", ""].map((builder) => childOf(root, `${build}/${builder}needs.json`)),
  ),
);

const isText = (value: unknown): value is string => typeof value === "string";

/** The needs of a built needs.json's current version, as the directives that they came from. Undefined for other JSON. */
function readBuiltNeeds(json: unknown): Directive[] | undefined {
  if (!isRecord(json) || !isRecord(json.versions)) return undefined;
  const version = json.versions[String(json.current_version)] ?? Object.values(json.versions).at(-1);
  if (!isRecord(version) || !isRecord(version.needs)) return undefined;
  return Object.entries(version.needs).flatMap(([id, need]) => {
    if (!isRecord(need) || !isText(need.type)) return [];
    const options = Object.entries({ id, ...need }).map(([name, value]) => ({
      name,
      value: [value].flat().filter(isText).join(", "),
      at: 0,
      end: 0,
    }));
    const title = isText(need.title) ? need.title : "";
    const content = need.content || need.description;
    const body = isText(content) && content ? [content] : [];
    return { name: need.type.toLowerCase(), title, at: 0, optionsEnd: 0, options, body };
  });
}

async function builtNeeds(project: Project): Promise<Needs> {
  const problems: Finding[] = [];
  const tracked = (await candidates(project)).filter((path) => path.endsWith(".json"));
  for (const path of [...tracked, ...BUILT.filter((each) => !project.ignores(each))]) {
    const document = await readDocument(project.files, path);
    if (!document) continue;
    const built = readBuiltNeeds(tryParseJson(document.text));
    if (built) return { needs: built.map((each) => ({ ...each, id: optionOf(each, "id"), path })), problems };
    const problem = { message: "This is not a needs.json as sphinx-needs builds it.", fix: "Build it again." };
    problems.push(...(document.oversized ? document.problems : [unreadable(path, problem)]));
  }
  return { needs: [], problems };
}

function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const missingId = ({ path, line, name }: Need): Finding =>
  unreadable(path, { line, message: `This ${name} has no ID, so it is left out.`, fix: "Give it an :id: option." });

/** Every need that has an ID. A build may be stale, so it is used only if the sources hold nothing but decisions. */
export const allNeeds = once(async (project): Promise<Needs> => {
  const settings = await needsSettings(project);
  if (!settings) return { needs: [], problems: [] };
  const { needs, problems } = await readNeeds(project, settings);
  const built = needs.every(({ name }) => name === "decision") ? await builtNeeds(project) : undefined;
  const written = new Set(needs.map(({ id }) => id));
  return {
    needs: [...needs, ...(built?.needs ?? []).filter(({ id }) => !written.has(id))].filter(({ id }) => id),
    problems: [settings.problems, problems, needs.filter(({ id }) => !id).map(missingId), built?.problems ?? []].flat(),
  };
});
