import { setImmediate } from "node:timers/promises";
import { cached } from "../../collections.js";
import { type Finding, warning } from "../../findings.js";
import { allDecisions } from "../../model/decisions.js";
import { graphOf } from "../../model/graph.js";
import type { Project } from "../../model/project.js";
import { publicSources } from "./documents.js";
import { type Draft, draftOf, isSameSource, type Pieces, pendingDraft } from "./draft.js";
import { type KeptBody, keptBody, stillHolds } from "./kept-bodies.js";
import type { SiteContent, SitePage } from "./page.js";
import { type Drafted, placesOf } from "./places.js";
import { renderBody } from "./render.js";
import type { Source } from "./source.js";
import { allSources } from "./sources.js";
import { noticeOf, pageLink, siteGraph, uniqueIds } from "./ties.js";

interface Options {
  public: boolean;
  name: string;
  /** Kept between rebuilds, so that an unchanged page is neither parsed nor rendered again. */
  memo?: Map<string, unknown>;
  /** Leaves the indexes, which are long and change with nearly every edit, to their `finish`. */
  deferIndexes?: boolean;
  /** Counts the pages parsed, which is most of the work. */
  onProgress?(done: number, total: number): void;
}

/** Every page of the site, without its layout. */
export async function siteContent(project: Project, options: Options): Promise<SiteContent> {
  const { name, public: isPublic } = options;
  const graph = isPublic ? undefined : await graphOf(project);
  const drafted = await draftAll(await (graph ? allSources(project, graph) : publicSources(project, name)), options);
  const places = placesOf(drafted, graph?.artifacts ?? []);
  const ids = uniqueIds(graph?.artifacts ?? []);
  const dates = new Map((graph ? await allDecisions(project) : []).map(({ path, date }) => [path, date ?? undefined]));
  const images = new Map<string, Buffer>();
  const findings = drafted.flatMap(problemsOf);

  const incoming = new Map<string, Set<Drafted>>();
  const noteLink = (from?: Drafted, to?: Drafted): void => {
    if (from && to && from !== to && !from.isIndex) cached(incoming, to.path, () => new Set()).add(from);
  };
  for (const { from, to } of graph?.edges ?? []) noteLink(places.ofArtifact(from)?.page, places.ofArtifact(to)?.page);

  const byPath = new Map(drafted.map((page) => [page.path, page]));
  const known = options.memo?.get("bodies") as Map<string, KeptBody> | undefined;
  const bodies = new Map<string, KeptBody>();
  async function bodyOf(page: Drafted): Promise<KeptBody["body"]> {
    const linking = { project, isPublic, places, page, images };
    if (!options.memo) {
      const linked = new Set<Drafted>();
      const body = await renderBody({ ...linking, findings, linked });
      for (const to of linked) noteLink(page, to);
      await setImmediate();
      return body;
    }
    const last = known?.get(page.path);
    const kept = last && stillHolds(last, page, places) ? last : await keptBody(linking);
    if (kept !== last) await setImmediate();
    bodies.set(page.path, kept);
    for (const finding of kept.findings) findings.push(finding);
    for (const to of kept.linked) noteLink(page, byPath.get(to));
    return kept.body;
  }

  const pages: SitePage[] = [];
  for (const page of drafted) {
    const { path, section, artifact, draft, parse } = page;
    const body = parse ? { html: "", text: "", hasDiagram: false } : await bodyOf(page);
    const about = artifact && {
      artifact: {
        id: ids.get(artifact) ?? artifact.id,
        kind: artifact.kind,
        status: artifact.status,
        date: dates.get(artifact.path),
      },
      notice: graph && noticeOf(graph, places, artifact),
    };
    const made: SitePage = {
      path,
      title: draft.title,
      section,
      ...about,
      ...body,
      headings: draft.headings,
      backlinks: [],
    };
    if (parse) {
      const finish = async (): Promise<void> => {
        await parse();
        Object.assign(made, await bodyOf(page), { headings: page.draft.headings });
      };
      let finished: Promise<void> | undefined;
      made.pending = { markdown: page.markdown, finish: () => (finished ??= finish()) };
    }
    pages.push(made);
  }
  options.memo?.set("bodies", bodies);
  for (const page of pages) page.backlinks = [...(incoming.get(page.path) ?? [])].map(pageLink);
  let shown: SiteContent["graph"] | undefined;
  return {
    name,
    pages,
    images,
    findings,
    graphOutline: graph && {
      ids: new Set(pages.flatMap(({ artifact }) => artifact?.id ?? [])),
      artifacts: graph.artifacts.length,
      edges: graph.edges.length,
    },
    get graph() {
      shown ??= graph ? siteGraph(graph, places, ids) : { nodes: [], edges: [] };
      return shown;
    },
  };
}

/** Yields after each page that it parses, so that a server goes on answering and Ctrl-C is heard. */
async function draftAll(sources: Source[], { memo, deferIndexes, onProgress }: Options): Promise<Drafted[]> {
  const known = memo?.get("drafts") as Map<string, { source: Source; draft: Draft }> | undefined;
  const drafts: NonNullable<typeof known> = new Map();
  const piecesOf = (path: string): Pieces | undefined =>
    memo && (cached(memo, `pieces of ${path}`, () => new Map()) as Pieces);
  const drafted: Drafted[] = [];
  for (const source of sources) {
    const last = known?.get(source.path);
    const kept = last && isSameSource(last.source, source) ? last.draft : undefined;
    const page: Drafted = { ...source, draft: kept ?? pendingDraft(source) };
    const parse = async (): Promise<void> => {
      page.draft = kept ?? (await draftOf(source, source.isIndex ? piecesOf(source.path) : undefined));
      drafts.set(source.path, { source, draft: page.draft });
    };
    let parsed: Promise<void> | undefined;
    const isDeferred = deferIndexes && source.isIndex && source.form === "view";
    if (isDeferred) page.parse = () => (parsed ??= parse());
    if (kept || !isDeferred) await parse();
    drafted.push(page);
    onProgress?.(drafted.length, sources.length);
    if (!kept) await setImmediate();
  }
  memo?.set("drafts", drafts);
  return drafted;
}

function problemsOf({ file, problems = [], draft }: Drafted): Finding[] {
  if (!draft.tooHard) return problems;
  const message = "This is too large or too deeply marked up to render, so it is shown as plain text.";
  return [...problems, warning("unreadable", message, { path: file, fix: "Split it into smaller documents." })];
}
