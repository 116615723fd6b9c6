import { readFileSync } from "node:fs";
import { packagePath } from "../../package.js";
import { graphPage } from "./graph-page.js";
import { type Frame, layout } from "./layout.js";
import { list } from "./markup.js";
import type { SiteContent, SitePage } from "./page.js";
import { searchFiles } from "./search-index.js";
import { FRONT_PAGE, linkTo, MOST_NEIGHBOURS, madePage, pathClaims, sectionsOf } from "./sections.js";
import { timelinePage } from "./timeline.js";

const ASSETS = ["style.css", "explore.css", "main.js", "search.js", "icon.svg", "LICENSES.txt"];

const builtAsset = (name: string): Buffer => readFileSync(packagePath(`dist/site/${name}`));

/** Every file of the site, by path. */
export function siteFiles(content: SiteContent, asset = builtAsset): Map<string, string | Buffer> {
  const made = [...fileMakers(content, asset)].map(([path, make]) => [path, make()] as const);
  return new Map([...searchFiles(content), ...made]);
}

/** How to make each file but those of the search, which need the text of every page. */
export function fileMakers(content: SiteContent, asset = builtAsset): Map<string, () => string | Buffer> {
  const graph = graphPage(content);
  const pages = [...frontPageIfMissing(content), ...content.pages, ...(graph ? [graph.page] : [])];
  const claim = pathClaims(pages);
  const timeline = timelinePage(pages, claim);
  const sections = sectionsOf(timeline ? [timeline, ...pages] : pages, claim);
  const frame: Frame = {
    name: content.name,
    sections,
    timeline,
    graph: graph && {
      path: graph.page.path,
      ids: content.graphOutline?.ids ?? new Set(content.graph.nodes.map(({ id }) => id)),
    },
  };

  const files = new Map<string, () => string | Buffer>(graph?.files);
  for (const [path, bytes] of content.images) files.set(path, () => bytes);
  for (const section of sections) {
    for (const page of new Set([section.index, section.listing ?? section.index])) {
      files.set(page.path, () => layout({ page, section, at: -1 }, frame));
    }
    for (const [at, page] of section.pages.entries()) files.set(page.path, () => layout({ page, section, at }, frame));
  }
  for (const name of ASSETS) files.set(`assets/${name}`, () => asset(name));
  if (timeline) files.set("assets/timeline.css", () => asset("timeline.css"));
  if (graph) files.set("assets/graph.js", () => asset("graph.js"));
  if (pages.some(({ hasDiagram }) => hasDiagram)) files.set("assets/mermaid.js", () => asset("mermaid.js"));
  return files;
}

function frontPageIfMissing({ name, pages }: SiteContent): SitePage[] {
  if (pages.some(({ path }) => path === FRONT_PAGE)) return [];
  const links = pages.slice(0, MOST_NEIGHBOURS).map((page) => linkTo(FRONT_PAGE, page));
  const body = links.length > 0 ? list(links, "listing") : "<p>Nothing has been published yet.</p>";
  return [madePage(FRONT_PAGE, name, "Overview", body)];
}
