import { readFileSync } from "node:fs";
import { groupBy } from "../base/lib/collections.js";
import { packagePath } from "../package.js";
import { graphPage } from "./explorer/page.js";
import { FRONT_PAGE, type SiteContent, type SiteFiles, type SitePage } from "./page.js";
import { type Frame, layout } from "./pages/layout.js";
import { linkTo, list } from "./pages/markup.js";
import { generatedPage, MOST_NEIGHBOURS, pathClaimer, sectionsOf } from "./pages/sections.js";
import { timelinePage } from "./pages/timeline.js";
import { searchFiles } from "./search/build-index.js";

const ASSETS = ["style.css", "explore.css", "main.js", "search.js", "icon.svg", "LICENSES.txt"];

const builtAsset = (name: string): Buffer => readFileSync(packagePath(`dist/site/${name}`));

/** Every file of the site. None is made until it is asked for. */
export function siteFiles(content: SiteContent, asset = builtAsset): SiteFiles {
  const graph = content.graph.length > 0 ? graphPage(content.graph) : undefined;
  const pages = [...frontPageIfMissing(content), ...content.pages, ...(graph ? [graph.page] : [])];
  const claim = pathClaimer(pages);
  const timeline = timelinePage(pages, claim);
  const byParent = groupBy(timeline ? [timeline, ...pages] : pages, ({ parent }) => parent?.path);
  const sections = sectionsOf(byParent.get(undefined) ?? [], claim);
  const frame: Frame = { name: content.name, sections, timeline, graph: graph?.page.path };

  const files: SiteFiles = new Map([...searchFiles(content), ...(graph?.files ?? [])]);
  for (const [path, bytes] of content.images) files.set(path, () => bytes);
  for (const section of sections) {
    for (const page of [section.index, section.listing ?? section.index]) {
      files.set(page.path, () => layout({ page, section, at: -1, tabs: [] }, frame));
    }
    for (const [at, first] of section.pages.entries()) {
      const tabs = [first, ...(byParent.get(first.path) ?? [])];
      for (const page of tabs) files.set(page.path, () => layout({ page, section, at, tabs }, frame));
    }
  }
  const assets = [
    ...ASSETS,
    ...(timeline ? ["timeline.css"] : []),
    ...(graph ? ["graph.js"] : []),
    ...(pages.some(({ body }) => body.hasDiagram) ? ["mermaid.js"] : []),
  ];
  for (const name of assets) files.set(`assets/${name}`, () => asset(name));
  return files;
}

function frontPageIfMissing({ name, pages }: SiteContent): SitePage[] {
  if (pages.some(({ path }) => path === FRONT_PAGE)) return [];
  const links = pages.slice(0, MOST_NEIGHBOURS).map((page) => linkTo(FRONT_PAGE, page));
  const html = links.length > 0 ? list(links, "listing") : "<p>Nothing has been published yet.</p>";
  return [generatedPage(FRONT_PAGE, name, "Overview", html)];
}
