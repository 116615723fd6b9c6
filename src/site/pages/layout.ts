import { FRONT_PAGE, hrefBetween, type SitePage } from "../page.js";
import { badge, escapeHtml, linkTo, list } from "./markup.js";
import { cards, documentTabs, navigation, onThisPage, type Position, previousAndNext } from "./navigation.js";
import type { Section } from "./sections.js";

/** What every page of a site shares. */
export interface Frame {
  name: string;
  sections: Section[];
  timeline?: SitePage;
  /** The path of its page. */
  graph?: string;
}

/** `file:` is named because not every browser counts a file as `'self'`. Mermaid styles its drawings inline. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' file:",
  "style-src 'self' file: 'unsafe-inline'",
  "img-src 'self' file: data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const THEME_SWITCH = `<button class="theme" type="button" aria-label="Dark theme" title="Switch between light and dark">
<svg viewBox="0 0 20 20" width="20" height="20" aria-hidden="true"><circle cx="10" cy="10" r="7.5" fill="none" stroke="currentColor" stroke-width="1.5"/><path d="M10 2.5a7.5 7.5 0 0 1 0 15z" fill="currentColor"/></svg></button>`;

/** A whole HTML document. main.js is not deferred: it sets the chosen theme before anything is painted. */
export function layout(position: Position, frame: Frame): string {
  const { page } = position;
  const root = "../".repeat(page.path.split("/").length - 1) || "./";
  const isFront = page.path === FRONT_PAGE;
  const title = page.title === frame.name ? frame.name : `${page.title} · ${frame.name}`;
  return `<!doctype html>
<html lang="en" data-root="${root}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="${root}assets/icon.svg" type="image/svg+xml">
<link rel="stylesheet" href="${root}assets/style.css">
<link rel="stylesheet" href="${root}assets/explore.css">
<script src="${root}assets/main.js"></script>
<script defer src="${root}assets/search.js"></script>
${page.body.hasDiagram ? `<script defer src="${root}assets/mermaid.js"></script>\n` : ""}</head>
<body>
<header class="top">
<a class="skip" href="#sw:content">Skip to the content</a>
<a class="name" href="${root}${FRONT_PAGE}">${escapeHtml(frame.name)}</a>
<div id="search"></div>
${THEME_SWITCH}
<a class="menu" href="#sw:menu">Menu</a>
</header>
<div class="columns">
<main id="sw:content" tabindex="-1"${isFront ? ' class="front"' : ""}>
${documentTabs(position)}${banner(page)}<article>${page.body.titleHtml}${belowTitle(position, frame)}${page.body.html}</article>
${linkedFrom(page)}${previousAndNext(position)}
</main>
${onThisPage(page.body.headings)}
<nav class="sections" id="sw:menu" aria-label="Sections" tabindex="-1">${navigation(position, frame.sections, frame.timeline)}</nav>
</div>
</body>
</html>
`;
}

function banner({ path, notices = [] }: SitePage): string {
  const lines = notices.map(
    ({ label, to }) =>
      `<p><strong>${escapeHtml(label)}</strong> ${to.map((each) => linkTo(path, each)).join(", ")}</p>`,
  );
  return lines.length > 0 ? `<div class="notice" role="note">${lines.join("")}</div>` : "";
}

function belowTitle({ page, section }: Position, frame: Frame): string {
  const { sections, timeline } = frame;
  if (page.path === FRONT_PAGE) return cards(sections);
  if (page !== section.index || section.name !== timeline?.section) return facts(page, frame);
  return `<p>${linkTo(page.path, { path: timeline.path, title: "See the decisions on a timeline" })}</p>`;
}

function facts({ path, artifact }: SitePage, { graph }: Frame): string {
  if (!artifact) return "";
  const { id, kind, status, date } = artifact;
  const inGraph = graph && hrefBetween(path, graph, id);
  const items = [
    status && badge(status),
    `<span class="kind">${escapeHtml(kind)}</span> ${escapeHtml(id)}`,
    date && escapeHtml(date),
    inGraph && `<a href="${escapeHtml(inGraph)}">Show in the graph</a>`,
  ];
  const known = items.flatMap((item) => item || []);
  return list(known, "facts");
}

const MOST_BACKLINKS = 12;

function linkedFrom({ path, backlinks }: SitePage): string {
  if (backlinks.length === 0) return "";
  const links = backlinks.map((each) => linkTo(path, each));
  const rest = links.slice(MOST_BACKLINKS);
  const more = rest.length > 0 ? `<details><summary>${rest.length} more</summary>${list(rest)}</details>` : "";
  return `<section class="backlinks"><h2>Linked from</h2>${list(links.slice(0, MOST_BACKLINKS))}${more}</section>`;
}
