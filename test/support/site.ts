import { posix } from "node:path";
import { siteContent } from "../../src/site/content.js";
import { passagesIn } from "../../src/site/page.js";
import { projectWith } from "./fixtures.js";

/** Every file of a site as text, by its path. */
export const allMade = (files) => new Map([...files].map(([path, make]) => [path, String(make())]));

export const bodyWith = ({ html = "", text = "", headings = [], hasDiagram = false }) => ({
  titleHtml: "<h1>Title</h1>",
  html,
  passages: JSON.stringify([["", text]]),
  headings,
  hasDiagram,
});

/** A page with its body written out. */
export const writtenOut = ({ body, ...page }) => ({
  ...page,
  html: body.titleHtml + body.html,
  text: passagesIn(body)
    .map(([, text]) => text)
    .join(" "),
  headings: body.headings,
  passages: passagesIn(body),
});

/** The content of the site of some files, with its pages by path in `at`. */
export async function siteOf(files, options = {}) {
  const site = await siteContent(await projectWith(files), { public: false, name: "Shop", ...options });
  const pages = site.pages.map(writtenOut);
  return { ...site, pages, at: Object.fromEntries(pages.map((page) => [page.path, page])) };
}

export function deadLinks({ pages, at, images }) {
  return pages.flatMap(({ path, html }) =>
    [...html.matchAll(/<(?:a|img) [^>]*?(?:href|src)="([^"]*)"/g)].flatMap(([, href]) => {
      if (/^(?:https?|mailto|data):/.test(href)) return [];
      const [file, anchor] = href.split("#").map(decodeURIComponent);
      const target = file ? posix.join(posix.dirname(path), file) : path;
      const found = images.has(target) || (anchor ? at[target]?.html.includes(`id="${anchor}"`) : at[target]);
      return found ? [] : `${path}: ${href}`;
    }),
  );
}
