import { filesContaining } from "../base/git/files.js";
import { contributingCommits } from "../base/git/history/blame.js";
import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { refusal, shellQuote } from "../base/lib/findings.js";
import { readDocument, rewrite } from "../base/project/documents.js";
import { INCREMENTS } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { type Edit, move, preview } from "../base/snapshot/edits.js";
import { childOf, exists, isWithin, nameOf, parentOf } from "../base/snapshot/snapshot.js";
import { fromMarkdown, toMarkdown } from "../base/text/markdown/inline.js";
import { outline } from "../base/text/markdown/outline.js";
import { headingLine } from "../base/text/markdown/tidy.js";
import { patchLines, replaceLine } from "../base/text/text.js";
import { requireOwnLayout, requireReadableMetadata, setMetadata } from "../documents/increments/actions/status.js";
import { type IncrementFolder, incrementFolderOf, incrementFolders } from "../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement, loadIncrement } from "../documents/increments/increments.js";
import { setTitle } from "../documents/increments/spec/titles.js";
import { numberOf } from "../documents/increments/trailers.js";
import { hasLivingDocs } from "./archive.js";
import { withFields } from "./open/inc.js";
import { draftOf } from "./open/request.js";
import { holderOfIncrement } from "./renumber/collision.js";
import { updateReferences } from "./renumber/references.js";
import { carryWaivers, sealingTrees } from "./renumber/renumber.js";
import { andThen, withLivingDocs } from "./steps.js";

export interface Renamed {
  from: string;
  to: string;
  /** The files whose text follows the new name. */
  updated: string[];
}

/** Gives an increment a new title and folder name. Its number stays. */
export async function planRename(
  repo: Repository,
  project: Project,
  request: { id: string; title: string; slug?: string },
): Promise<Plan<Renamed>> {
  const increment = await findIncrement(project, request.id);
  requireOwnLayout(increment, "renamed", `Rename its folder:  git mv ${shellQuote(increment.path)} NEW-PATH`);
  requireReadableMetadata(increment);
  const { title, slug } = draftOf(request.title, { slug: request.slug });
  const to = childOf(parentOf(increment.path), `${numberOf(increment)}-${slug}`);
  const retitled = { edits: await retitle(project, increment, title), result: undefined };
  const plan = await andThen(project, retitled, async (after): Promise<Plan<Renamed>> => {
    if (to === increment.path) return { edits: [], result: { from: to, to, updated: [] } };
    const followed = await followFolder(repo, after, increment, to);
    return { ...followed, edits: [move(increment.path, to), ...followed.edits] };
  });
  const whole = await andThen(project, plan, (after) => correctIds(after, plan.result));
  return whole.edits.length > 0 && (await hasLivingDocs(project)) ? withLivingDocs(project, whole) : whole;
}

async function retitle(project: Project, increment: LoadedIncrement, title: string): Promise<Edit[]> {
  const { specFile, metadata, path } = increment;
  if (title === increment.title) return [];
  const spec = specFile && setTitle(specFile.text, title);
  if (specFile && spec === undefined) {
    const fix = "Change its heading and front matter by hand, then run this again.";
    throw refusal("unreadable", "The title cannot be changed here safely.", { path: specFile.path, fix });
  }
  const headings = await collect(["plan.md", "tasks.md"], async (name) => {
    const file = await readDocument(project.files, `${path}/${name}`);
    const [top] = outline(file?.text ?? "").headings;
    const heading = top?.level === 1 && !top.underlined ? fromMarkdown(top.text) : "";
    if (!file || !top || !` ${heading}`.endsWith(` ${increment.title}`)) return undefined;
    const line = `# ${toMarkdown(heading.slice(0, -increment.title.length) + title)}`;
    return rewrite(file, patchLines(file.text, [replaceLine(top.at, headingLine(line))]));
  });
  return [
    ...(specFile && spec !== undefined ? [rewrite(specFile, spec)] : []),
    ...headings,
    ...(metadata.title !== undefined || !specFile ? [setMetadata(increment, { title })] : []),
  ];
}

/** The edits that make every reference to an increment's folder lead to `to`, once it is there. */
async function followFolder(
  repo: Repository,
  project: Project,
  from: IncrementFolder,
  to: string,
): Promise<Plan<Renamed>> {
  const name = nameOf(to);
  const renaming = { item: holderOfIncrement(from), rivals: [], outsiders: [], number: from.number, name };
  const moved = (path: string): string => (isWithin(from.path, path) ? to + path.slice(from.path.length) : path);
  const commits = await contributingCommits(repo);
  const sides = await sealingTrees(repo, project, commits);
  // After a rename by hand, the folder has moved already.
  const moves = (await exists(project.files, to)) ? [] : [move(from.path, to)];
  const after = { ...project, files: (await preview(project.files, moves)).files };
  const { edits, findings } = await updateReferences(
    { renaming, moved, before: project, after, sides, interpret: async () => "other" },
    await filesContaining(repo, String(from.number)),
  );
  const waivers = await carryWaivers(repo, project, commits, renaming);
  const updated = edits.map(({ path }) => path);
  return { edits: edits.concat(waivers), findings, result: { from: from.path, to, updated } };
}

/** The fields in which an increment names itself. They may hold any earlier name, or a bare number. */
async function correctIds(project: Project, result: Renamed): Promise<Plan<Renamed>> {
  const increment = await loadIncrement(project, incrementFolderOf(result.to) as IncrementFolder);
  const { id, specFile, fields } = increment;
  const edits = formerName(increment) ? [setMetadata(increment, { id })] : [];
  const stated =
    typeof fields.increment === "string" ? incrementFolderOf(`${INCREMENTS}/${fields.increment}`) : undefined;
  if (specFile && stated?.slug && stated.id !== id) {
    edits.push(rewrite(specFile, withFields(specFile.text, { increment: id })));
  }
  return { edits, result };
}

/** The folder that metadata.json says an increment is in, if that is another. Some tools write only the number. */
export function formerName({ id, path, metadata }: LoadedIncrement): IncrementFolder | undefined {
  if (typeof metadata.id !== "string" || metadata.id === id || metadata.id.includes("/")) return undefined;
  const stated = incrementFolderOf(childOf(parentOf(path), metadata.id));
  return stated?.slug ? stated : undefined;
}

/** Makes metadata and references follow a folder that was renamed by hand. A copy of another only gets its own ID. */
export async function planFollowRenamed(repo: Repository, project: Project, path: string): Promise<Plan<Renamed>> {
  const increment = await loadIncrement(project, incrementFolderOf(path) as IncrementFolder);
  const from = formerName(increment);
  const result = { from: from?.path ?? path, to: path, updated: [] };
  const isCopy = (await incrementFolders(project)).some(({ id }) => id === from?.id);
  const followed = from && !isCopy ? await followFolder(repo, project, from, path) : { edits: [], result };
  return andThen(project, followed, correctIds);
}
