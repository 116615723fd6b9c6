import { posix } from "node:path";
import { cached, collect, compareText, groupBy, unique } from "../../base/lib/collections.js";
import { once, type Project } from "../../base/project/project.js";
import { isWithin, nameOf, parentOf, walk } from "../../base/snapshot/snapshot.js";
import { isTemplateOrIndex, MARKDOWN, readDecisionName, SWAIN_NAME } from "./read/file-name.js";

/** What a path alone says about a record. */
export interface RecordName {
  id: string;
  path: string;
  /** The folder within which numbers are unique. */
  folder: string;
  number: number | undefined;
  /** Equal for one number however it is padded: "7", "3-7". The file's stem, if it is dated or has no number. */
  key: string;
}

const PHASE = /^(?:proposed|active|retired|superseded|abandoned)$/i;

/** Undefined for a path that cannot be a record. A file without a number is one only if it also has a status. */
export function recordNameOf(project: Project, path: string): RecordName | undefined {
  if (!MARKDOWN.test(path)) return undefined;
  let root: string | undefined;
  for (const folder of project.config.decisions.folders) {
    if (folder.length > (root?.length ?? -1) && path !== folder && isWithin(folder, path)) root = folder;
  }
  const name = nameOf(path);
  if (root === undefined || isTemplateOrIndex(name) || project.ignores(path)) return undefined;
  const { id, number, key } = readDecisionName(name);
  const folders = path
    .slice(root.length + 1)
    .split("/")
    .slice(0, -1);
  // A swain record may be a folder, which holds it under the same name beside its attachments.
  if (folders.at(-1) === name.replace(MARKDOWN, "") && SWAIN_NAME.test(name)) folders.pop();
  if (folders.some((folder) => SWAIN_NAME.test(folder))) return undefined;
  if (!number && folders.some((folder) => /^[._]?templates?$/i.test(folder))) return undefined;
  if (PHASE.test(folders.at(-1) ?? "")) folders.pop();
  return { id, path, folder: [root, ...folders].join("/"), number, key };
}

/** Whether two files are named alike but for their numbers. */
export const sameSlug = (one: string, other: string): boolean =>
  nameOf(one).replace(/\d+/, "") === nameOf(other).replace(/\d+/, "");

/** Of the files that went in a commit, the one that came back at `path`, renumbered or renamed. */
export const formerPath = (project: Project, gone: string[], path: string): string | undefined =>
  gone.find((old) => sameSlug(old, path)) ??
  gone.find((old) => recordNameOf(project, old)?.key === recordNameOf(project, path)?.key);

const inOrder = (a: RecordName, b: RecordName): number =>
  compareText(a.folder, b.folder) ||
  (a.number ?? Number.MAX_VALUE) - (b.number ?? Number.MAX_VALUE) ||
  compareText(a.id, b.id) ||
  compareText(a.path, b.path);

/** The records among the paths that `find` gives for each decision folder. */
async function namesFound(project: Project, find: (folder: string) => Promise<string[]>): Promise<RecordName[]> {
  const paths = unique((await collect(project.config.decisions.folders, find)).flat());
  return paths.flatMap((path) => recordNameOf(project, path) ?? []).sort(inOrder);
}

/** By folder, then by number. */
export const recordNames = once((project) => namesFound(project, (folder) => walk(project.files, folder)));

const namesByKey = once(async (project) => groupBy(await recordNames(project), ({ key }) => key));
const searches = once(() => new Map<string, Promise<RecordName[]>>());
const MOST_SEARCHES = 8;

/** The records with a key, in any folder. A commit asks for a few, and then only names with those digits are read. */
export async function recordsWithKey(project: Project, key: string): Promise<RecordName[]> {
  const digits = /^\d+/.exec(key)?.[0];
  const done = searches(project);
  if (!digits || (done.size === MOST_SEARCHES && !done.has(digits))) return (await namesByKey(project)).get(key) ?? [];
  const search = async (folder: string): Promise<string[]> =>
    (await walk(project.files, folder)).filter((path) => nameOf(path).includes(digits));
  return (await cached(done, digits, () => namesFound(project, search))).filter((name) => name.key === key);
}

/** A link's target without its backslashes and percent escapes. */
export const unescapedTarget = (target: string): string =>
  target
    .replace(/\\(?=[()])/g, "")
    .replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());

/** The path that a pointer's target would have as a link. */
function linkedPath(from: RecordName, target: string): string {
  const path = unescapedTarget(target.replace(/[#?].*/s, ""));
  return posix.join(path.startsWith("/") ? "." : parentOf(from.path), path).replace(/\/$/, "");
}

/** The file name or ID that a pointer's target ends in. */
export const targetName = (from: RecordName, target: string): string => nameOf(linkedPath(from, target));

/** Every record that a pointer could mean, the likeliest first. There are several only where a number is used twice. */
export const pointerTargets = once(findTargets, (from, target) => `${from.path}\0${target}`);

async function findTargets(project: Project, from: RecordName, target: string): Promise<RecordName[]> {
  const path = linkedPath(from, target);
  const name = nameOf(path);
  // A link to a picture or to another kind of document is not mended by a record that shares its number.
  if (/\.(?:png|jpe?g|svg|gif|pdf|txt|json|ya?ml)$/i.test(name)) return [];
  const { key, slug } = readDecisionName(name);
  const candidates = await recordsWithKey(project, key);
  const folder = target.includes("/") ? recordNameOf(project, `${path.replace(MARKDOWN, "")}.md`)?.folder : from.folder;
  // Links outlive renames and moves, so the number is enough where nothing better matches.
  const tests: ((each: RecordName) => boolean)[] = [
    (each) => each.path === path,
    (each) => slug !== "" && each.folder === folder && readDecisionName(nameOf(each.path)).slug === slug,
    (each) => slug !== "" && readDecisionName(nameOf(each.path)).slug === slug,
    (each) => each.folder === folder && each.path !== from.path,
    (each) => folder !== undefined && each.path !== from.path && !candidates.some((other) => other.path === from.path),
    (each) => each.folder === folder && (slug === "" || candidates.length === 1),
  ];
  return tests.map((test) => candidates.filter(test)).find((found) => found.length > 0) ?? [];
}

export const resolvePointer = async (
  project: Project,
  from: RecordName,
  target: string,
): Promise<RecordName | undefined> => (await pointerTargets(project, from, target))[0];
