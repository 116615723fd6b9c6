import { groupBy } from "../../base/lib/collections.js";
import { FRONT_PAGE, type SitePage } from "../page.js";
import { badge, escapeHtml, linkTo, list } from "./markup.js";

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
export type PathClaimer = (stem: string) => string;

export function pathClaimer(pages: SitePage[]): PathClaimer {
  const taken = new Set(pages.map(({ path }) => path.toLowerCase()));
  return (stem) => {
    let path = `${stem}.html`;
    for (let n = 2; taken.has(path); n++) path = `${stem}-${n}.html`;
    taken.add(path);
    return path;
  };
}

/** A page that has no source. */
export function generatedPage(path: string, title: string, section: string, html: string): SitePage {
  const body = { titleHtml: `<h1>${escapeHtml(title)}</h1>`, html, headings: [], passages: "[]", hasDiagram: false };
  return { path, title, section, body, backlinks: [] };
}

const ORDER = ["Overview", "Capabilities", "Increments", "Decisions", "Planning"];
const rank = (name: string): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);

export const sectionsOf = (pages: SitePage[], claim: PathClaimer): Section[] =>
  [...groupBy(pages, (page) => page.section)]
    .map(([name, members]) => toSection(name, members, claim))
    .sort((a, b) => rank(a.name) - rank(b.name));

function toSection(name: string, members: SitePage[], claim: PathClaimer): Section {
  const stem = name.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  const own =
    members.find(({ path }) => path === FRONT_PAGE) ??
    members.find(({ path }) => path === `${stem}.html` || path === `${stem}/index.html`) ??
    members.find(({ title, artifact }) => !artifact && title.toLowerCase() === name.toLowerCase());
  const pages = members.filter((page) => page !== own);
  if (own && pages.length <= MOST_NEIGHBOURS) return { name, index: own, pages };
  const path = claim(`sections/${stem}`);
  const listing = generatedPage(path, own ? `${name}: all pages` : name, name, byFolder(path, pages));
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
    .map(([folder, members]) => (folder && folders.size > 1 ? `<h2>${escapeHtml(folder)}</h2>` : "") + entries(members))
    .join("");
}
