import { KINDS } from "../../base/project/kinds.js";
import { type Heading, hrefBetween, type SitePage } from "../page.js";
import { FRONT_PAGE, linkTo, MOST_NEIGHBOURS, type Section } from "../sources/sections.js";
import { escaped, list } from "./markup.js";

/** Where a page stands: `at` counts in its section's pages, and is -1 for an index. */
export interface Place {
  page: SitePage;
  section: Section;
  at: number;
}

/** Every section, and in the page's own section the pages around it. A `pinned` first page always shows. */
export function navigation({ page, section, at }: Place, sections: Section[], pinned?: SitePage): string {
  const link = (to: SitePage, label = to.title): string =>
    `<a href="${escaped(hrefBetween(page.path, to.path))}"${to === page ? ' aria-current="page"' : ""}>${escaped(label)}</a>`;
  const { pages, listing } = section;
  const first = Math.max(0, Math.min(at - Math.floor(MOST_NEIGHBOURS / 2), pages.length - MOST_NEIGHBOURS));
  const near = pages.slice(first, first + MOST_NEIGHBOURS).map((each) => link(each));
  if (listing && pages.length > near.length) near.push(link(listing, `All ${pages.length} pages…`));
  if (first > 0 && pinned && pages[0] === pinned) near.unshift(link(pinned));
  return list(sections.map((each) => link(each.index, each.name) + (each === section && near[0] ? list(near) : "")));
}

export function onThisPage(headings: Heading[]): string {
  const levels = headings.filter(({ level }) => level === 2 || level === 3);
  const shown = levels.length > 40 ? levels.filter(({ level }) => level === 2) : levels;
  if (shown.length < 2) return "";
  const links = shown.map(
    ({ id, text, level }) =>
      `<a class="level-${level}" href="#${escaped(encodeURIComponent(id))}">${escaped(text)}</a>`,
  );
  return `<nav class="contents" aria-label="On this page"><p>On this page</p>${list(links)}</nav>`;
}

export function previousAndNext({ page, section, at }: Place): string {
  if (at < 0) return "";
  const step = (to: SitePage | undefined, rel: string, label: string): string =>
    to
      ? `<a rel="${rel}" href="${escaped(hrefBetween(page.path, to.path))}"><small>${label}</small>${escaped(to.title)}</a>`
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
