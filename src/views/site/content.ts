import { setImmediate } from "node:timers/promises";
import { cached } from "../../collections.js";
import { type Finding, warning } from "../../findings.js";
import { allDecisions } from "../../model/decisions.js";
import { graphOf } from "../../model/graph.js";
import type { Project } from "../../model/project.js";
import { publicSources } from "./documents.js";
import { type Draft, draftKey, draftOf } from "./draft.js";
import type { SiteContent, SitePage } from "./page.js";
import { type Drafted, placesOf } from "./places.js";
import { renderBody } from "./render.js";
import type { Source } from "./source.js";
import { allSources } from "./sources.js";
import { noticeOf, pageLink, siteGraph, uniqueIds } from "./ties.js";

interface Options {
  public: boolean;
  name: string;
  /** Kept between rebuilds, so that unchanged Markdown is not parsed again. */
  memo?: Map<string, unknown>;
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

  const pages: SitePage[] = [];
  for (const page of drafted) {
    const { path, section, artifact, draft } = page;
    const linked = new Set<Drafted>();
    const body = await renderBody({ project, isPublic, places, page, images, findings, linked });
    for (const to of linked) noteLink(page, to);
    const about = artifact && {
      artifact: {
        id: ids.get(artifact) ?? artifact.id,
        kind: artifact.kind,
        status: artifact.status,
        date: dates.get(artifact.path),
      },
      notice: graph && noticeOf(graph, places, artifact),
    };
    pages.push({ path, title: draft.title, section, ...about, ...body, headings: draft.headings, backlinks: [] });
    await setImmediate();
  }
  for (const page of pages) page.backlinks = [...(incoming.get(page.path) ?? [])].map(pageLink);
  return { name, pages, images, graph: graph ? siteGraph(graph, places, ids) : { nodes: [], edges: [] }, findings };
}

/** Yields after each page, so that a server goes on answering and Ctrl-C is heard. */
async function draftAll(sources: Source[], { memo, onProgress }: Options): Promise<Drafted[]> {
  const known = memo?.get("drafts") as Map<string, Draft> | undefined;
  const drafts = new Map<string, Draft>();
  const drafted: Drafted[] = [];
  for (const source of sources) {
    const key = draftKey(source);
    const draft = known?.get(key) ?? (await draftOf(source));
    drafts.set(key, draft);
    drafted.push({ ...source, draft });
    onProgress?.(drafted.length, sources.length);
    await setImmediate();
  }
  memo?.set("drafts", drafts);
  return drafted;
}

function problemsOf({ file, problems = [], draft }: Drafted): Finding[] {
  if (!draft.tooHard) return problems;
  const message = "This is too large or too deeply marked up to render, so it is shown as plain text.";
  return [...problems, warning("unreadable", message, { path: file, fix: "Split it into smaller documents." })];
}
