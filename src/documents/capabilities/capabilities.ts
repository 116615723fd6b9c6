import { collect, compareText, groupBy } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { HOME } from "../../base/project/paths.js";
import { once, type Project } from "../../base/project/project.js";
import { exists, walk } from "../../base/snapshot/snapshot.js";
import { type Fields, readFrontMatter, textField } from "../../base/text/front-matter.js";
import { fromMarkdown, slugOf } from "../../base/text/markdown/inline.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { isPlainUtf8, oneLine } from "../../base/text/text.js";
import {
  findUnreadHeadings,
  findWeaknesses,
  nameKey,
  type RequirementBlock,
  readRequirements,
} from "./read/requirements.js";

export const OPENSPEC_HOMES = ["openspec", "docs/openspec"];
const FOLDERS = [...OPENSPEC_HOMES, HOME].map((home) => `${home}/specs`);
const SPEC = "/spec.md";

export interface Requirement extends RequirementBlock {
  /** `capability/slug-of-name`. */
  id: string;
}

export interface Capability {
  /** Its folder below `specs/`. */
  id: string;
  /** The path of its spec.md. */
  path: string;
  title: string;
  /** `SPEC-0003`, where the heading starts with that. */
  alias?: string;
  /** In lower case, if the file gives one. */
  status?: string;
  fields: Fields;
  file: Document;
  doc: Outline;
  requirements: Requirement[];
  problems: Finding[];
}

/** The capabilities that a `specs/` folder has a spec.md for, at any depth. */
export const specsIn = async (project: Project, folder: string): Promise<{ id: string; path: string }[]> =>
  (await walk(project.files, folder))
    .filter((path) => path.endsWith(SPEC) && path !== folder + SPEC && !project.ignores(path))
    .map((path) => ({ id: path.slice(folder.length + 1, -SPEC.length), path }));

/** Where each capability's spec.md lies. None is read. */
export const capabilityPlaces = once(async (project) =>
  (await collect(FOLDERS, (folder) => specsIn(project, folder))).flat(),
);

/** The capability that a name means. Case and Unicode form differ between file systems, so they do not count. */
export async function findCapabilityId(project: Project, name: string): Promise<string | undefined> {
  if (name.split("/").some((part) => /^\.{0,2}$/.test(part))) return undefined;
  for (const folder of FOLDERS) if (await exists(project.files, `${folder}/${name}${SPEC}`)) return name;
  return (await capabilityPlaces(project)).find(({ id }) => nameKey(id) === nameKey(name))?.id;
}

/** Where a new capability goes: with OpenSpec's, if the repository has those. */
export async function capabilityFolder({ files, ignores }: Project): Promise<string> {
  for (const home of OPENSPEC_HOMES) {
    // Git keeps no empty `specs/`, so OpenSpec's other files count too.
    const inUse = (await files.list(home)).some(({ name }) =>
      /^(?:specs|changes|config\.ya?ml|project\.md)$/.test(name),
    );
    if (inUse && !ignores(`${home}/specs`)) return `${home}/specs`;
  }
  return `${HOME}/specs`;
}

export const requirementId = (capability: string, name: string): string =>
  `${capability}/${slugOf(name) || "requirement"}`;

function withIds(capability: string, blocks: RequirementBlock[]): Requirement[] {
  const counts = new Map<string, number>();
  return blocks.map((block) => {
    const id = requirementId(capability, block.name);
    const count = (counts.get(id) ?? 0) + 1;
    counts.set(id, count);
    return { ...block, id: count > 1 ? `${id}~${count}` : id };
  });
}

/** The latest reading of each file. `sw check --all` reads a spec twice: as git holds it, and on disk. */
const parsed = new Map<string, Capability>();

const isPlain = (file: Document): boolean => isPlainUtf8(file) && !file.oversized;

export function toCapability(id: string, file: Document): Capability {
  const known = parsed.get(file.path);
  const isSame = known?.id === id && known.file.text === file.text && [file, known.file].every(isPlain);
  const capability = isSame ? known : parseCapability(id, file);
  parsed.set(file.path, capability);
  // `allCapabilities` adds to the problems.
  return { ...capability, problems: [...capability.problems] };
}

function parseCapability(id: string, file: Document): Capability {
  const { path } = file;
  const doc = outline(file.text);
  const { fields, problems } = readFrontMatter(doc);
  const requirements = withIds(id, readRequirements(doc));
  const heading = fromMarkdown(doc.headings.find(({ level }) => level === 1)?.text ?? "");
  const [lead = "", alias] = /^(SPEC-\d+)[ :]*/.exec(heading) ?? [];
  const opening = doc.visible.slice(0, doc.headings.find(({ level }) => level > 1)?.at);
  const stated = opening.map((line) => /^(?:[-*+] )?\*{0,2}status[*:]{1,3} *(\w+)/i.exec(line)?.[1]).find(Boolean);
  const unread = [...doc.problems, ...problems, ...findUnreadHeadings(doc, requirements)];
  return {
    id,
    path,
    title: heading.slice(lead.length).replace(/ Specification$/, "") || oneLine(textField(fields.title) ?? id),
    alias,
    status: oneLine(textField(fields.status) ?? stated ?? "").toLowerCase() || undefined,
    fields,
    file,
    doc,
    requirements,
    problems: [...file.problems, ...unread.map((problem) => unreadable(path, problem))],
  };
}

/** The spec.md of a capability, from the first folder that has one. No other capability is read. */
export async function capabilityFile(project: Project, id: string): Promise<Document | undefined> {
  const paths = FOLDERS.map((folder) => `${folder}/${id}${SPEC}`).filter((path) => !project.ignores(path));
  return (await collect(paths, (path) => readDocument(project.files, path)))[0];
}

/** Every capability, by ID. */
export const allCapabilities = once(async (project): Promise<Capability[]> => {
  const found = await collect(await capabilityPlaces(project), async ({ id, path }) => {
    const file = await readDocument(project.files, path);
    return file && toCapability(id, file);
  });
  for (const [first, ...others] of groupBy(found, ({ id }) => id).values()) {
    for (const { id, path, problems } of others) {
      const message = `${id} is also specified in ${first?.path}, and deltas are folded into that one.`;
      problems.push(warning("duplicate-capability", message, { path, fix: "Merge the two, or rename one folder." }));
    }
  }
  return found.sort((a, b) => compareText(a.id, b.id));
});

/** Warnings for the requirements of one file that could not be tested as they are written. */
export const weakRequirements = (path: string, doc: Outline, requirements: RequirementBlock[]): Finding[] =>
  requirements
    .flatMap((requirement) => findWeaknesses(doc, requirement))
    .map(({ rule, message, ...details }) => warning(rule, message, { path, ...details }));

/** Whether a change lies in an OpenSpec folder of its own, as in a package of a monorepo, whose specs are not read. */
export const hasOwnCapabilities = ({ layout, path }: { layout: string; path: string }): boolean =>
  layout === "openspec" && !OPENSPEC_HOMES.some((home) => path.startsWith(`${home}/changes/`));
