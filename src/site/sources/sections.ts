import { groupBy } from "../../base/lib/collections.js";
import { hrefBetween, type Passage, type SitePage } from "../page.js";
import { badge, escaped, list } from "../pages/markup.js";

export const FRONT_PAGE = "index.html";

/** How many pages of a section the navigation shows, so that a page's size does not grow with the site's. */
export const MOST_NEIGHBOURS = 15;

export interface Section {
  name: string;
  /** Where the section's name leads. */
  index: SitePage;
  /** Without the index. */
  pages: SitePage[];
  /** Lists every page, where the navigation cannot. */
  listing?: SitePage;
}

/** Gives a path that no page has yet, even where file names ignore case. */
export type Claim = (stem: string) => string;

export function pathClaims(pages: SitePage[]): Claim {
  const taken = new Set(pages.map(({ path }) => path.toLowerCase()));
  return (stem) => {
    let path = `${stem}.html`;
    for (let n = 2; taken.has(path); n++) path = `${stem}-${n}.html`;
    taken.add(path);
    return path;
  };
}

export const linkTo = (from: string, to: { path: string; title: string }): string =>
  `<a href="${escaped(hrefBetween(from, to.path))}">${escaped(to.title)}</a>`;

/** A page that has no source. What follows its title is made when it is read. */
export function madePage(path: string, title: string, section: string, make: () => Iterable<string>): SitePage {
  function* passages(): Generator<Passage> {
    yield { html: `<h1>${escaped(title)}</h1>`, text: "", headings: [] };
    for (const html of make()) yield { html, text: "", headings: [] };
  }
  return { path, title, section, body: { passages, hasDiagram: false }, backlinks: [] };
}

const ORDER = ["Overview", "Capabilities", "Increments", "Decisions", "Planning"];
const rank = (name: string): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);

export const sectionsOf = (pages: SitePage[], claim: Claim): Section[] =>
  [...groupBy(pages, (page) => page.section)]
    .map(([name, members]) => section(name, members, claim))
    .sort((a, b) => rank(a.name) - rank(b.name));

function section(name: string, members: SitePage[], claim: Claim): Section {
  const stem =
    name
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "pages";
  const own =
    members.find(({ path }) => path === FRONT_PAGE) ??
    members.find(({ path }) => path === `${stem}.html` || path === `${stem}/index.html`) ??
    members.find(({ title, artifact }) => !artifact && title.toLowerCase() === name.toLowerCase());
  const pages = members.filter((page) => page !== own);
  if (own && pages.length <= MOST_NEIGHBOURS) return { name, index: own, pages };
  const path = claim(`sections/${stem}`);
  const listing = madePage(path, own ? `${name}: all pages` : name, name, () => [byFolder(path, pages)]);
  return { name, index: own ?? listing, pages, listing };
}

const MOST_FOLDERS = 100;

function byFolder(from: string, pages: SitePage[]): string {
  const entries = (members: SitePage[]): string =>
    list(
      members.map((page) => `${linkTo(from, page)} ${page.artifact?.status ? badge(page.artifact.status) : ""}`),
      "listing",
    );
  const folders = groupBy(pages, ({ path }) => path.split("/").slice(1, -1).join(" / "));
  if (folders.size > MOST_FOLDERS && folders.size > pages.length / 2) return entries(pages);
  return [...folders]
    .sort(([a], [b]) => Number(a !== "") - Number(b !== ""))
    .map(([folder, members]) => (folder && folders.size > 1 ? `<h2>${escaped(folder)}</h2>` : "") + entries(members))
    .join("");
}
