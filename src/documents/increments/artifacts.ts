import { collect, groupBy, unique } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Artifact, Link, Source } from "../../base/project/artifact.js";
import type { Document } from "../../base/project/documents.js";
import { frontMatterLinks, priorityOf } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { type Fields, listField } from "../../base/text/front-matter.js";
import { outline } from "../../base/text/markdown/outline.js";
import { lineAt } from "../../base/text/text.js";
import { deltaLinks } from "../capabilities/artifacts.js";
import { deltasIn } from "../capabilities/deltas.js";
import { loadPlan } from "./files.js";
import type { IncrementFolder } from "./folders.js";
import { type LoadedIncrement, readerOf } from "./increments.js";
import { allIncrementFolders } from "./layouts/folders.js";
import { mapIncrements } from "./map-increments.js";
import { partsOf } from "./parts.js";
import { projectsOf } from "./projects/projects.js";

const numberOf = ({ number, suffix }: IncrementFolder): string => String(number).padStart(4, "0") + suffix;

/** Other tools repeat their numbers, or have none. */
const shortName = (folder: IncrementFolder): string => (folder.layout === "specweave" ? numberOf(folder) : folder.id);

const isClosed = ({ status, shelf }: LoadedIncrement): boolean =>
  status === "completed" || status === "abandoned" || shelf === "_archive";

/** The same artifacts, each with the links of its deltas, which depend on the capabilities. */
export const withDeltaLinks = (project: Project, artifacts: Artifact[]): Promise<Artifact[]> =>
  collect(artifacts, async (artifact) => {
    if (!(await exists(project.files, `${artifact.path}/specs`))) return artifact;
    const changes = await deltaLinks(project, await deltasIn(readerOf(project), artifact.path));
    return { ...artifact, links: [...artifact.links, ...changes] };
  });

export const incrementSource: Source = async (project) => {
  const folders = await allIncrementFolders(project);
  const byName = groupBy(folders, shortName);
  const prefixOf = (folder: IncrementFolder): string => {
    if (byName.get(shortName(folder))?.length === 1) return shortName(folder);
    return folder.layout === "specweave" ? folder.id : folder.path.split("/").slice(-2).join("-");
  };
  const all = await mapIncrements(project, readWithParts, "artifacts");
  // The prefix depends on the other increments.
  const artifacts = all.map(({ artifact, parts }, at) => ({
    ...artifact,
    parts: { ...parts, prefix: prefixOf(folders[at] as IncrementFolder) },
  }));
  return { artifacts: await withDeltaLinks(project, artifacts), problems: all.flatMap(({ problems }) => problems) };
};

/** What the graph needs of an increment's own files. */
interface Read {
  artifact: Artifact;
  parts: Omit<NonNullable<Artifact["parts"]>, "prefix">;
  problems: Finding[];
}

async function readWithParts(increment: LoadedIncrement, reader: Project): Promise<Read> {
  const { path, specFile, tasksFile, problems } = increment;
  const parts = {
    specPath: specFile?.path ?? `${path}/spec.md`,
    tasksPath: tasksFile?.path ?? path,
    list: partsOf(increment, projectsOf(reader)).map(({ text: _, ...part }) => part),
  };
  const artifact = await toArtifact(increment, reader);
  return { artifact, parts, problems: isClosed(increment) ? [] : problems };
}

/** An increment without its parts and its deltas. */
export async function toArtifact(increment: LoadedIncrement, reader: Project): Promise<Artifact> {
  const { id, title, status, path, slug, fields, metadata, specFile } = increment;
  const hasNumber = increment.layout === "specweave" || increment.number > 0;
  return {
    id,
    kind: "increment",
    title,
    status,
    path,
    aliases: [hasNumber ? numberOf(increment) : "", slug].filter(Boolean),
    resolved: isClosed(increment),
    closed: isClosed(increment),
    links: [
      ...linksIn(specFile, fields),
      ...linksIn(increment.metadataFile, metadata),
      ...decisionsMentioned(specFile),
      ...decisionsMentioned(await loadPlan(reader, increment)),
    ],
    covers: unique([...listField(fields.covers), ...listField(metadata.covers)]),
    priority: priorityOf(metadata) ?? priorityOf(fields),
  };
}

/** Each link is placed at its key. */
function linksIn(file: Document | undefined, fields: Fields): Link[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    const links = frontMatterLinks({ [key]: value });
    if (!file || links.length === 0) return [];
    const line = lineAt(file.text, Math.max(0, file.text.search(new RegExp(`(?<![\\w-])${key}["']? ?:`))));
    return links.map((link) => ({ ...link, path: file.path, line }));
  });
}

const LONGEST_CONTEXT = 1000;
const DECISION_ID = /(?<![A-Za-z\d])ADR[- ]?\d{1,15}(?:-0\d\d)?(?![A-Za-z\d])/g;

/** An ID in a comment or a code fence is an example, not a mention. */
function decisionsMentioned(file: Document | undefined): Link[] {
  if (!file?.text.includes("ADR")) return [];
  return outline(file.text).visible.flatMap((line, at) => {
    const targets = unique(line.match(DECISION_ID) ?? []);
    const context = line.slice(0, LONGEST_CONTEXT);
    return targets.map((target) => ({ type: "rests-on", target, path: file.path, line: at + 1, context }));
  });
}
