import { cached } from "../base/lib/collections.js";
import type { Finding } from "../base/lib/findings.js";
import type { Artifact } from "../base/project/artifact.js";
import type { Project } from "../base/project/project.js";
import { shortenText } from "../base/text/markdown/write.js";
import { type Applicability, readApplicability } from "../graph/applicability.js";
import { type Graph, graphOf } from "../graph/graph.js";
import { graphNodes, uniqueIds } from "./explorer/nodes.js";
import { type Body, type GraphNode, pageLink, type SiteContent, type SitePage } from "./page.js";
import { givenTitle } from "./render/anchors.js";
import type { Rendered } from "./render/render.js";
import { createRenderer, type RenderCache, type Renderer } from "./render/renderer.js";
import { publicSources } from "./sources/documents.js";
import { noticeFinder, SUPERSEDED_BY } from "./sources/notices.js";
import type { Places } from "./sources/places.js";
import { digestOf, LONGEST_TITLE, type Source } from "./sources/source.js";
import { allSources } from "./sources/sources.js";

export interface ContentOptions {
  public: boolean;
  name: string;
  cache?: RenderCache;
  /** Leaves the indexes to their `finish`. They are long, and change with nearly every edit. */
  deferIndexes?: boolean;
  /** Counts the pages rendered, which is most of the work. */
  onProgress?(done: number, total: number): void;
}

interface Model {
  graph: Graph;
  applicability: Applicability;
}

async function readSources(project: Project, options: ContentOptions): Promise<{ sources: Source[]; model?: Model }> {
  if (options.public) return { sources: await publicSources(project, options.name) };
  // A project keeps what was worked out from it. What this copy keeps is freed before any page is rendered.
  const reader = { ...project };
  const graph = await graphOf(reader);
  const applicability = await readApplicability(reader, graph);
  return { sources: await allSources(reader, graph), model: { graph, applicability } };
}

/** Every page of the site, without its layout. */
export async function siteContent(project: Project, options: ContentOptions): Promise<SiteContent> {
  const { name, deferIndexes, onProgress } = options;
  const { sources, model } = await readSources(project, options);
  const graph = model?.graph;
  const renderer = createRenderer(project, sources, graph?.artifacts ?? [], options);
  // The indexes come last, when the anchors that they link to are known, so that no page is parsed for those alone.
  const ordinary = sources.filter(({ isIndex }) => !isIndex);
  const due = deferIndexes ? ordinary : ordinary.concat(sources.filter(({ isIndex }) => isIndex));
  const results = new Map<Source, Rendered>();
  for (const source of due) {
    results.set(source, await renderer.render(source));
    onProgress?.(results.size, due.length);
  }
  const pages = new Map<Source, SitePage>();
  for (const source of sources) {
    const rendered = results.get(source);
    pages.set(source, rendered ? toPage(source, rendered.title, rendered.body) : deferredPage(source, renderer));
  }
  addBacklinks(pages, results, graph, renderer.places);
  return {
    name,
    pages: [...pages.values()],
    images: renderer.images,
    graph: model ? describeArtifacts(model, pages, renderer.places) : [],
    problems: graph?.problems ?? [],
    findings: [...results].flatMap(([source, rendered]) => findingsOf(source, rendered)),
  };
}

function toPage({ path, section, parent, isDraft }: Source, heading: string, body: Body): SitePage {
  // Every increment has a document headed "Tasks", so in a list it needs the increment's name.
  const title = parent
    ? `${shortenText(givenTitle(parent.page), LONGEST_TITLE)} · ${parent.tab}`
    : shortenText(heading, LONGEST_TITLE);
  return {
    path,
    title,
    section,
    body,
    backlinks: [],
    parent: parent && { path: parent.page.path, tab: parent.tab },
    notices: isDraft ? [{ label: "Draft. The public site leaves it out.", to: [] }] : [],
  };
}

/** Nobody will mend the links of a closed increment, and thousands of them would bury the other warnings. */
function findingsOf({ problems = [], parent }: Source, { findings }: Rendered): Finding[] {
  const all = [...problems, ...findings];
  return parent?.page.artifact?.closed ? all.filter(({ rule }) => rule === "unreadable") : all;
}

function deferredPage(source: Source, renderer: Renderer): SitePage {
  const empty: Body = {
    titleHtml: "",
    html: "",
    headings: [],
    passages: "[]",
    hasDiagram: false,
    digest: digestOf(source),
  };
  const page = toPage(source, givenTitle(source), empty);
  let finished: Promise<void> | undefined;
  async function finish(): Promise<void> {
    page.body = (await renderer.render(source)).body;
  }
  page.finish = () => (finished ??= finish());
  return page;
}

/** Gives each artifact's page its facts and its banner, and returns the nodes for the graph page. */
function describeArtifacts({ graph, applicability }: Model, pages: Map<Source, SitePage>, places: Places): GraphNode[] {
  const ids = uniqueIds(graph.artifacts);
  function pageOf(artifact: Artifact): SitePage | undefined {
    const source = places.pageOf(artifact);
    return source && pages.get(source);
  }
  const noticesOf = noticeFinder(graph, applicability, pageOf);
  for (const [{ artifact, date }, page] of pages) {
    if (!artifact) continue;
    const { id, kind } = artifact;
    page.notices = noticesOf(artifact);
    // A record's status has its standing in it already. A need or a planning artifact only has what it states.
    const isReplaced = page.notices.some(({ label }) => label === SUPERSEDED_BY) && artifact.status !== "rejected";
    page.artifact = { id: ids.get(artifact) ?? id, kind, status: isReplaced ? "superseded" : artifact.status, date };
  }
  return graphNodes(graph, ids, places);
}

/** What the graph says comes first, and then the links in the text. An increment and its documents count as one. */
function addBacklinks(
  pages: Map<Source, SitePage>,
  results: Map<Source, Rendered>,
  graph: Graph | undefined,
  { pageOf }: Places,
): void {
  const ownerOf = (source: Source): Source => source.parent?.page ?? source;
  const byPath = new Map([...pages.keys()].map((source) => [source.path, source]));
  const incoming = new Map<Source, Map<Source, Source>>();
  function note(from: Source | undefined, to: Source | undefined): void {
    if (!from || !to || from.isIndex || ownerOf(from) === ownerOf(to)) return;
    const byOwner = cached(incoming, to, () => new Map());
    cached(byOwner, ownerOf(from), () => from);
  }
  for (const { from, to } of graph?.edges ?? []) note(pageOf(from), pageOf(to));
  for (const [from, { linked }] of results) for (const path of linked) note(from, byPath.get(path));
  for (const [source, page] of pages) {
    const linking = [...(incoming.get(source)?.values() ?? [])];
    page.backlinks = linking.flatMap((from) => pages.get(from) ?? []).map(pageLink);
  }
}
