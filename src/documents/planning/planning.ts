import { collect, compareText, groupBy } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import type { Artifact, Link, Source } from "../../base/project/artifact.js";
import { type Document, readDocument, unreadable } from "../../base/project/documents.js";
import { frontMatterLinks } from "../../base/project/kinds.js";
import { once, type Project } from "../../base/project/project.js";
import { hasEnded } from "../../base/project/statuses.js";
import { childOf, nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { listField } from "../../base/text/front-matter.js";
import { type Outline, outline } from "../../base/text/markdown/outline.js";
import { MARKDOWN } from "../decisions/read/file-name.js";
import { foldersOfKinds, isResolved, PLANNING_KINDS, type PlanningKind } from "./kinds.js";
import { type PlanningName, type PlanningText, readPlanning, readPlanningName, sourceIssueOf } from "./read.js";

/** A file, or a folder with its attachments, whose name is that of a planning artifact. */
interface Place {
  name: PlanningName;
  /** The folder of its kind, such as `docs/epic`. */
  top: string;
  /** What moves at a change of phase: the file, or its own folder. */
  unit: string;
  isFolder: boolean;
}

export interface PlanningDocument extends PlanningText, Omit<Place, "name"> {
  kind: PlanningKind;
  path: string;
  document: Document;
  outline: Outline;
}

/** Looks in the folder of a kind and in its phase folders. Symbolic links only mirror the hierarchy, so they are skipped. */
async function placesIn(project: Project, top: string, folder = top): Promise<Place[]> {
  const found = await collect(await project.files.list(folder), async (entry): Promise<Place[] | undefined> => {
    const unit = childOf(folder, entry.name);
    const isFolder = entry.kind === "folder";
    if (entry.kind === "other" || project.ignores(unit)) return undefined;
    const name = readPlanningName(entry.name);
    if (name) return isFolder || MARKDOWN.test(unit) ? [{ name, top, unit, isFolder }] : undefined;
    return isFolder && folder === top ? placesIn(project, top, unit) : undefined;
  });
  return found.flat();
}

/** The file with the folder's name, or else the first with its ID: a retitled artifact often has two names. */
async function mainFile({ files }: Project, { unit, name }: Place): Promise<string> {
  const own = (await files.list(unit))
    .filter((entry) => entry.kind === "file" && MARKDOWN.test(entry.name))
    .map((entry) => entry.name)
    .filter((file) => readPlanningName(file)?.id === name.id);
  const usual = `${nameOf(unit)}.md`;
  return childOf(unit, own.includes(usual) ? usual : (own[0] ?? usual));
}

async function load(project: Project, { name, ...place }: Place, path: string): Promise<PlanningDocument | undefined> {
  const document = await readDocument(project.files, path);
  if (!document) return undefined;
  const doc = outline(document.text);
  const above = parentOf(place.unit);
  const text = readPlanning(doc, name, above === place.top ? undefined : nameOf(above));
  return { ...text, ...place, kind: name.kind, path, document, outline: doc };
}

/** The visions, epics and the rest, by kind and number. */
export const allPlanning = once((project) =>
  planningOfKinds(
    project,
    PLANNING_KINDS.map(({ name }) => name),
  ),
);

/** What lies in the folders of some kinds. No other folder is read. */
export async function planningOfKinds(
  project: Project,
  kinds: string[],
): Promise<{ documents: PlanningDocument[]; problems: Finding[] }> {
  const places = (await collect(foldersOfKinds(kinds), (top) => placesIn(project, top))).flat();
  const loaded = await collect(places, async (place) => {
    const path = place.isFolder ? await mainFile(project, place) : place.unit;
    return project.ignores(path) ? undefined : { place, found: await load(project, place, path) };
  });
  const rank = ({ kind }: PlanningDocument): number => PLANNING_KINDS.indexOf(kind);
  const documents = loaded
    .flatMap(({ found }) => found ?? [])
    .sort((a, b) => rank(a) - rank(b) || a.number - b.number || compareText(a.path, b.path));
  const problems = loaded.flatMap(({ place, found }) =>
    found
      ? found.document.problems.concat(found.problems.map((each) => unreadable(found.path, each)))
      : missingMainFile(place),
  );
  return { documents, problems: problems.concat(duplicates(documents)) };
}

const missingMainFile = ({ name, unit }: Place): Finding =>
  unreadable(unit, {
    message: `This folder is named for ${name.id} but holds no document of that name.`,
    fix: `Name its main file ${nameOf(unit)}.md.`,
  });

function duplicates(documents: PlanningDocument[]): Finding[] {
  const holders = groupBy(documents, ({ kind, number }) => `${kind.name} ${number}`);
  return [...holders.values()].flatMap(([first, ...others]) =>
    others.map(({ id, path }) =>
      warning("unique-number", `${id} is also the ID of ${first?.path}.`, {
        path,
        fix: "Give one of them a free number, in its name and in its `artifact` field.",
      }),
    ),
  );
}

/** Gives each link the first line of the front matter that names its target. */
function withLines(links: Link[], { lines, bodyAt }: Outline): Link[] {
  const words = lines
    .slice(0, bodyAt)
    .flatMap((text, at) => text.split(/[\s,"'[\]]+/).map((word) => [word, at + 1] as const));
  const lineOf = new Map(words.reverse());
  return links.map((link) => ({ ...link, line: link.line ?? lineOf.get(link.target) }));
}

const toArtifact = ({ id, kind, title, status, path, priority, fields, outline: doc }: PlanningDocument): Artifact => ({
  id,
  kind: kind.name,
  title,
  status,
  path,
  text: doc.lines.slice(doc.bodyAt).join("\n").trim(),
  resolved: isResolved(kind, status),
  closed: hasEnded(status),
  links: withLines(frontMatterLinks(fields), doc),
  covers: listField(fields.covers),
  sourceIssue: sourceIssueOf(fields),
  priority,
});

export const planningSource: Source = async (project) => {
  const { documents, problems } = await allPlanning(project);
  return { artifacts: documents.map(toArtifact), problems };
};
