import type { Artifact } from "../base/project/artifact.js";
import type { Project } from "../base/project/project.js";
import { link } from "../base/text/markdown/write.js";
import { allDecisions, type LinkedDecision } from "../documents/decisions/decisions.js";
import { type NamedProject, projectsOf } from "../documents/increments/projects/projects.js";
import { type ConfirmationFinder, confirmationFinder } from "../graph/confirmations.js";
import type { Graph } from "../graph/graph.js";
import { graphForPages } from "./graph-for-pages.js";
import { type IncrementSummary, summarizeIncrements } from "./increment-summaries.js";

export interface PagedIncrement extends IncrementSummary {
  /** The path of its page, which stays the same when the increment moves to another shelf. */
  page: string;
  /** Its number as its folder writes it: `0007`, `0004E`. Empty if it has none. */
  label: string;
}

/** What the pages are made from. */
export interface Contents {
  increments: PagedIncrement[];
  decisions: LinkedDecision[];
  projects: NamedProject[];
  graph: Graph;
  /** The living folder, from which links to sources start. */
  folder: string;
  /** An increment as the pages know it and as the graph does. */
  incrementOf(artifact: Artifact): PagedIncrement | undefined;
  artifactOf(increment: PagedIncrement): Artifact | undefined;
  confirmationOf: ConfirmationFinder;
  /** A link on a page to a file of the repository. */
  sourceLink(label: string, page: string, path: string): string;
}

/** In characters of up to four bytes, so that a page's name fits any file system. */
const LONGEST_NAME = 60;

function labelOf({ id, number, layout }: IncrementSummary): string {
  if (layout !== "specweave" && number === 0) return "";
  return /^\d+[a-z]?(?=-|$)/i.exec(id)?.[0] ?? String(number);
}

export async function contentsOf(project: Project): Promise<Contents> {
  const graph = await graphForPages(project);
  const [increments, decisions] = await Promise.all([summarizeIncrements(project), allDecisions(project)]);
  const taken = new Map<string, number>();
  const paged = increments.map((increment) => {
    // OpenSpec puts a date before the name of a change that it archives.
    const name = [...(increment.layout === "openspec" ? increment.slug : increment.id)].slice(0, LONGEST_NAME).join("");
    // Two shelves can hold one name, and some file systems do not tell case apart.
    const count = (taken.get(name.toLowerCase()) ?? 0) + 1;
    taken.set(name.toLowerCase(), count);
    return { label: labelOf(increment), page: `increments/${name}${count > 1 ? `~${count}` : ""}.md`, ...increment };
  });
  const byPath = new Map(paged.map((increment) => [increment.path, increment]));
  const nodes = new Map(graph.artifacts.filter(({ path }) => byPath.has(path)).map((each) => [each.path, each]));
  const { folder } = project.config.living;
  return {
    increments: paged,
    decisions,
    projects: projectsOf(project),
    graph,
    folder,
    incrementOf: ({ path }) => byPath.get(path),
    artifactOf: ({ path }) => nodes.get(path),
    confirmationOf: await confirmationFinder(project),
    sourceLink: (label, page, path) => link(label, `${folder}/${page}`, path),
  };
}
