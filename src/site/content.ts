import { cached } from "../base/lib/collections.js";
import { type Finding, warning } from "../base/lib/findings.js";
import type { Artifact } from "../base/project/artifact.js";
import type { Project } from "../base/project/project.js";
import { type Graph, graphOf } from "../graph/graph.js";
import type { Body, SiteContent, SitePage } from "./page.js";
import { givenTitle } from "./render/draft.js";
import type { Rendered } from "./render/render.js";
import { type Memo, type Renderer, rendererOf } from "./render/renderer.js";
import { publicSources } from "./sources/documents.js";
import { isIndexView, type Source, stampOf } from "./sources/source.js";
import { allSources } from "./sources/sources.js";
import { edgesBetweenPages, idMaker, noticeOf, pageLink, siteGraph } from "./sources/ties.js";

interface Options {
  public: boolean;
  name: string;
  memo?: Memo;
  /** Leaves the indexes to their `finish`. */
  deferIndexes?: boolean;
  /** Counts the pages rendered, which is most of the work. */
  onProgress?(done: number, total: number): void;
}

/** A copy of the project has results of its own, so all that was loaded on the way here can be dropped. */
async function readSources({ ...project }: Project, options: Options): Promise<{ graph?: Graph; sources: Source[] }> {
  if (options.public) return { sources: await publicSources(project, options.name) };
  const graph = await graphOf(project);
  return { graph, sources: await allSources(project, graph) };
}

/** Every page of the site, without its layout. Only one page's tree is in memory at a time. */
export async function siteContent(project: Project, options: Options): Promise<SiteContent> {
  const { name, deferIndexes, onProgress } = options;
  const { graph, sources } = await readSources(project, options);
  const renderer = rendererOf(project, sources, graph?.artifacts ?? [], options);
  const pages = new Map<Source, SitePage>();
  const done = new Map<Source, Rendered>();
  for (const source of sources) {
    if (deferIndexes && isIndexView(source)) pages.set(source, deferredPage(source, renderer));
    else {
      const { rendered, digest } = await renderer.render(source);
      done.set(source, rendered);
      pages.set(source, pageWith(source, rendered.title, bodyOf(rendered, digest)));
    }
    onProgress?.(pages.size, sources.length);
  }

  const pageOf = (artifact: Artifact): SitePage | undefined => {
    const source = renderer.places.pageOf(artifact);
    return source && pages.get(source);
  };
  if (graph) describeArtifacts(graph, pages, pageOf);
  addBacklinks(pages, done, graph ? edgesBetweenPages(graph, renderer.places) : []);
  return {
    name,
    pages: [...pages.values()],
    images: renderer.images,
    graph: graph && siteGraph(graph, pageOf),
    problems: graph?.problems ?? [],
    findings: [...done].flatMap(problemsOf).concat([...done.values()].flatMap(({ findings }) => findings)),
  };
}

const pageWith = ({ path, section }: Source, title: string, body: Body): SitePage => ({
  path,
  title,
  section,
  body,
  backlinks: [],
});

const bodyOf = ({ passages, hasDiagram }: Rendered, digest?: string): Body => ({
  passages: () => passages,
  hasDiagram,
  digest,
});

function deferredPage(source: Source, renderer: Renderer): SitePage {
  const digest = source.isEcho ? undefined : stampOf(source);
  const page = pageWith(source, givenTitle(source), { passages: () => [], hasDiagram: false, digest });
  let finished: Promise<void> | undefined;
  const finish = async (): Promise<void> => {
    page.body = bodyOf((await renderer.render(source)).rendered);
  };
  page.finish = () => (finished ??= finish());
  return page;
}

function describeArtifacts(
  graph: Graph,
  pages: Map<Source, SitePage>,
  pageOf: (artifact: Artifact) => SitePage | undefined,
): void {
  const idOf = idMaker();
  const ids = new Map(graph.artifacts.map((artifact) => [artifact, idOf(artifact)]));
  for (const [{ artifact, date }, page] of pages) {
    if (!artifact) continue;
    const { id, kind, status } = artifact;
    page.artifact = { id: ids.get(artifact) ?? id, kind, status, date };
    page.notice = noticeOf(graph, pageOf, artifact);
  }
}

/** What the graph says comes first, and then the links in the text. */
function addBacklinks(
  pages: Map<Source, SitePage>,
  done: Map<Source, Rendered>,
  edges: Iterable<[from: Source, to: Source]>,
): void {
  const incoming = new Map<string, Set<SitePage>>();
  const note = (from: Source, to: string): void => {
    const page = pages.get(from);
    if (page && from.path !== to && !from.isIndex) cached(incoming, to, () => new Set()).add(page);
  };
  for (const [from, to] of edges) note(from, to.path);
  for (const [from, { linked }] of done) for (const to of linked) note(from, to);
  for (const page of pages.values()) page.backlinks = [...(incoming.get(page.path) ?? [])].map(pageLink);
}

function problemsOf([{ file, problems = [] }, { tooHard }]: [Source, Rendered]): Finding[] {
  if (!tooHard) return problems;
  const message = "This is too large or too deeply marked up to render, so it is shown as plain text.";
  return [...problems, warning("unreadable", message, { path: file, fix: "Split it into smaller documents." })];
}
