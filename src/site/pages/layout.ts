import { type Heading, hrefBetween, type SitePage } from "../page.js";
import { fitted } from "../render/body.js";
import { FRONT_PAGE, linkTo, type Section } from "../sources/sections.js";
import { badge, escaped, list } from "./markup.js";
import { cards, navigation, onThisPage, type Place, previousAndNext } from "./navigation.js";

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
export function* layout(place: Place, frame: Frame): Generator<string> {
  const { page } = place;
  const root = "../".repeat(page.path.split("/").length - 1) || "./";
  const isFront = page.path === FRONT_PAGE;
  const title = page.title === frame.name ? frame.name : `${page.title} · ${frame.name}`;
  yield `<!doctype html>
<html lang="en" data-root="${root}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="${root}assets/icon.svg" type="image/svg+xml">
<link rel="stylesheet" href="${root}assets/style.css">
<link rel="stylesheet" href="${root}assets/explore.css">
<script src="${root}assets/main.js"></script>
<script defer src="${root}assets/search.js"></script>
${page.body.hasDiagram ? `<script defer src="${root}assets/mermaid.js"></script>\n` : ""}</head>
<body>
<header class="top">
<a class="skip" href="#sw:content">Skip to the content</a>
<a class="name" href="${root}${FRONT_PAGE}">${escaped(frame.name)}</a>
<div id="search"></div>
${THEME_SWITCH}
<a class="menu" href="#sw:menu">Menu</a>
</header>
<div class="columns">
<main id="sw:content" tabindex="-1"${isFront ? ' class="front"' : ""}>
${notices(page)}<article>`;
  const headings: Heading[][] = [];
  for (const passage of page.body.passages()) {
    yield fitted(passage.html, headings.length === 0 ? lead(place, frame) : "");
    headings.push(passage.headings);
  }
  yield `</article>
${linkedFrom(page)}${previousAndNext(place)}
</main>
${onThisPage(headings.flat())}
<nav class="sections" id="sw:menu" aria-label="Sections" tabindex="-1">${navigation(place, frame.sections, frame.timeline)}</nav>
</div>
</body>
</html>
`;
}

const note = (html: string): string => `<p class="notice" role="note">${html}</p>`;

function notices({ path, artifact, notice = [] }: SitePage): string {
  const isDeadEnd = artifact?.status === "superseded" && !notice.some(({ label }) => label.startsWith("Superseded"));
  const onward = notice.map(({ label, to }) =>
    note(`<strong>${escaped(label)}</strong> ${to.map((each) => linkTo(path, each)).join(", ")}`),
  );
  return (isDeadEnd ? note("<strong>Superseded.</strong> This record no longer applies.") : "") + onward.join("");
}

/** What follows a page's title. */
function lead({ page, section }: Place, frame: Frame): string {
  const { sections, timeline } = frame;
  const onward = timeline && linkTo(page.path, { path: timeline.path, title: "See the decisions on a timeline" });
  if (page.path === FRONT_PAGE) return cards(sections);
  return onward && page === section.index && section.name === timeline?.section
    ? `<p>${onward}</p>`
    : facts(page, frame);
}

function facts({ path, artifact }: SitePage, { graph }: Frame): string {
  if (!artifact) return "";
  const { id, kind, status, date } = artifact;
  const inGraph = graph && `${hrefBetween(path, graph)}#${encodeURIComponent(id)}`;
  const items = [
    status && badge(status),
    `<span class="kind">${escaped(kind)}</span> ${escaped(id)}`,
    date && escaped(date),
    inGraph && `<a href="${escaped(inGraph)}">Show in the graph</a>`,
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
