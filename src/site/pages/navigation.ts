import { KINDS } from "../../base/project/kinds.js";
import { capitalize, shortenText } from "../../base/text/markdown/write.js";
import { FRONT_PAGE, type Heading, hrefBetween, type SitePage } from "../page.js";
import { escapeHtml, linkTo, list } from "./markup.js";
import { MOST_NEIGHBOURS, type Section } from "./sections.js";

/** Where a page is in the navigation. */
export interface Position {
  page: SitePage;
  section: Section;
  /** Counts in the section's pages, and is -1 for an index. An increment's documents share the increment's. */
  at: number;
  /** An increment's page and its documents, if the page is one of them. */
  tabs: SitePage[];
}

function menuLink(from: SitePage, to: SitePage, label: string): string {
  let current = "";
  if (to === from) current = ' aria-current="page"';
  else if (to.path === from.parent?.path) current = ' aria-current="true"';
  return `<a href="${escapeHtml(hrefBetween(from.path, to.path))}"${current}>${escapeHtml(label)}</a>`;
}

const MOST_TABS = 6;

function tabLabel({ parent }: SitePage): string {
  if (!parent) return "Summary";
  const stem = parent.tab.replace(/\.\w+$/, "");
  return /^[a-z]+$/.test(stem) ? capitalize(stem) : shortenText(stem, 40);
}

/** The way from an increment's page to its documents and back. The summary lists them all. */
export function documentTabs({ page, tabs }: Position): string {
  const [summary] = tabs;
  if (!summary || tabs.length < 2) return "";
  const shown = tabs.slice(0, MOST_TABS);
  if (!shown.includes(page)) shown.splice(-1, 1, page);
  const links = shown.map((to) => menuLink(page, to, tabLabel(to)));
  if (tabs.length > shown.length) {
    const href = hrefBetween(
      page.path,
      summary.path,
      summary.body.headings.findLast(({ text }) => text === "Documents")?.id,
    );
    links.push(`<a href="${escapeHtml(href)}">${tabs.length - shown.length} more…</a>`);
  }
  const owner = page.parent ? `<p>${linkTo(page.path, summary)}</p>` : "";
  return `<nav class="tabs" aria-label="Documents of the increment">${list(links)}${owner}</nav>`;
}

/** Every section, and in the page's own section the pages around it. A `pinned` first page always shows. */
export function navigation({ page, section, at }: Position, sections: Section[], pinned?: SitePage): string {
  const link = (to: SitePage, label = to.title): string => menuLink(page, to, label);
  const { pages, listing } = section;
  const first = Math.max(0, Math.min(at - Math.floor(MOST_NEIGHBOURS / 2), pages.length - MOST_NEIGHBOURS));
  const near = pages.slice(first, first + MOST_NEIGHBOURS).map((each) => link(each));
  if (listing && pages.length > near.length) near.push(link(listing, `All ${pages.length} pages…`));
  if (first > 0 && pinned && pages[0] === pinned) near.unshift(link(pinned));
  return list(sections.map((each) => link(each.index, each.name) + (each === section && near[0] ? list(near) : "")));
}

const MOST_HEADINGS = 1000;

export function onThisPage(headings: Heading[]): string {
  const levels = headings.filter(({ level }) => level === 2 || level === 3);
  const shown = levels.length > 40 ? levels.filter(({ level }) => level === 2) : levels;
  if (shown.length < 2 || shown.length > MOST_HEADINGS) return "";
  const links = shown.map(
    ({ id, text, level }) =>
      `<a class="level-${level}" href="#${escapeHtml(encodeURIComponent(id))}">${escapeHtml(shortenText(text, 100))}</a>`,
  );
  return `<nav class="contents" aria-label="On this page"><p>On this page</p>${list(links)}</nav>`;
}

export function previousAndNext({ page, section, at }: Position): string {
  if (at < 0 || page.parent) return "";
  const step = (to: SitePage | undefined, rel: string, label: string): string =>
    to
      ? `<a rel="${rel}" href="${escapeHtml(hrefBetween(page.path, to.path))}"><small>${label}</small>${escapeHtml(to.title)}</a>`
      : "";
  const steps = step(section.pages[at - 1], "prev", "Previous") + step(section.pages[at + 1], "next", "Next");
  return steps && `<nav class="steps" aria-label="Previous and next">${steps}</nav>`;
}

const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

/** The front page's way into each section. */
export function cards(sections: Section[]): string {
  const others = sections.filter(({ index }) => index.path !== FRONT_PAGE);
  const card = ({ name, index, pages }: Section): string => {
    const artifacts = pages.flatMap(({ artifact }) => artifact ?? []);
    const kind = KINDS.find((each) => artifacts[0] && artifacts.every(({ kind }) => kind === each.name));
    const size = kind ? counted(artifacts.length, kind.name, kind.plural) : counted(pages.length || 1, "page", "pages");
    return `${linkTo(FRONT_PAGE, { path: index.path, title: name })}<small>${size}</small>`;
  };
  return others.length > 0 ? list(others.map(card), "cards") : "";
}
