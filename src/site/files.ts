import { readFileSync } from "node:fs";
import { packagePath } from "../package.js";
import type { SiteContent, SiteFiles, SitePage } from "./page.js";
import { graphPage } from "./pages/graph.js";
import { type Frame, layout } from "./pages/layout.js";
import { list } from "./pages/markup.js";
import { timelinePage } from "./pages/timeline.js";
import { searchFiles } from "./search/build-index.js";
import { FRONT_PAGE, linkTo, MOST_NEIGHBOURS, madePage, pathClaims, sectionsOf } from "./sources/sections.js";

const ASSETS = ["style.css", "explore.css", "main.js", "search.js", "icon.svg", "LICENSES.txt"];

const builtAsset = (name: string): Buffer => readFileSync(packagePath(`dist/site/${name}`));

/** Every file of the site. None is made until it is asked for. */
export function siteFiles(content: SiteContent, asset = builtAsset): SiteFiles {
  const graph = content.graph && graphPage(content.graph);
  const pages = [...frontPageIfMissing(content), ...content.pages, ...(graph ? [graph.page] : [])];
  const claim = pathClaims(pages);
  const timeline = timelinePage(pages, claim);
  const sections = sectionsOf(timeline ? [timeline, ...pages] : pages, claim);
  const frame: Frame = { name: content.name, sections, timeline, graph: graph?.page.path };

  const files: SiteFiles = new Map([...searchFiles(content), ...(graph?.files ?? [])]);
  for (const [path, bytes] of content.images) files.set(path, () => [bytes]);
  for (const section of sections) {
    for (const page of new Set([section.index, section.listing ?? section.index])) {
      files.set(page.path, () => layout({ page, section, at: -1 }, frame));
    }
    for (const [at, page] of section.pages.entries()) files.set(page.path, () => layout({ page, section, at }, frame));
  }
  const assets = [
    ...ASSETS,
    ...(timeline ? ["timeline.css"] : []),
    ...(graph ? ["graph.js"] : []),
    ...(pages.some(({ body }) => body.hasDiagram) ? ["mermaid.js"] : []),
  ];
  for (const name of assets) files.set(`assets/${name}`, () => [asset(name)]);
  return files;
}

function frontPageIfMissing({ name, pages }: SiteContent): SitePage[] {
  if (pages.some(({ path }) => path === FRONT_PAGE)) return [];
  const links = pages.slice(0, MOST_NEIGHBOURS).map((page) => linkTo(FRONT_PAGE, page));
  const body = links.length > 0 ? list(links, "listing") : "<p>Nothing has been published yet.</p>";
  return [madePage(FRONT_PAGE, name, "Overview", () => [body])];
}
