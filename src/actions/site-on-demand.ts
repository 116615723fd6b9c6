import { createHash } from "node:crypto";
import { reusable } from "../reuse.js";
import { fileMakers } from "../views/site/files.js";
import type { SiteContent } from "../views/site/page.js";
import { searchFiles } from "../views/site/search-index.js";
import { countPages } from "./site.js";
import type { ServedFiles } from "./site-server.js";

const digests = reusable();

/** From what the files are made of, since most are never made. */
function versionOf({ name, pages, images, graphOutline }: SiteContent): string {
  const hash = createHash("sha256").update(JSON.stringify([name, [...images.keys()], graphOutline]));
  for (const { path, title, section, artifact, backlinks, notice, pending, html, headings } of pages) {
    hash.update(JSON.stringify([path, title, section, artifact, backlinks, notice]));
    const body = pending?.markdown ?? html;
    hash.update(digests(headings, [body], () => createHash("sha256").update(body).digest()));
  }
  return hash.digest("hex").slice(0, 16);
}

/** The files of `siteFiles`, each made when it is asked for. */
export function onDemand(
  content: SiteContent,
  asset?: Parameters<typeof fileMakers>[1],
): ServedFiles & { pages: number } {
  const pending = new Map(content.pages.map((page) => [page.path, page.pending]));
  let makers = fileMakers(content, asset);
  let search: Map<string, string> | undefined;
  return {
    version: versionOf(content),
    pages: countPages(makers.keys()),
    async get(path) {
      await pending.get(path)?.finish();
      if (makers.has(path) || !/^(?:assets|images)\//.test(path)) return makers.get(path)?.();
      // The search needs every page, and an unfinished one may be the only one with some image or a diagram.
      for (const each of pending.values()) await each?.finish();
      if (!search) [search, makers] = [searchFiles(content), fileMakers(content, asset)];
      return search.get(path) ?? makers.get(path)?.();
    },
  };
}
