import { createHash } from "node:crypto";
import { siteFiles } from "../files.js";
import type { SiteContent } from "../page.js";
import { isSearchFile } from "../search/build-index.js";
import { countPages } from "../site.js";
import type { ServedFiles } from "./server.js";

/** A hash of what the files are made of, since most of the files themselves are never made. */
function versionOf({ name, pages, images, graph }: SiteContent): string {
  const hash = createHash("sha256").update(
    JSON.stringify([name, [...images.keys()], graph.flatMap(({ steps }) => steps).length]),
  );
  for (const { path, title, section, artifact, backlinks, notices, body } of pages) {
    hash.update(JSON.stringify([path, title, section, artifact, backlinks, notices, body.digest]));
  }
  return hash.digest("hex").slice(0, 16);
}

/** The files of a site whose indexes may be unfinished. Each is finished when a file needs it. */
export function onDemand(
  content: SiteContent,
  asset?: Parameters<typeof siteFiles>[1],
): ServedFiles & { pages: number } {
  const unfinished = content.pages.filter(({ finish }) => finish);
  let files = siteFiles(content, asset);
  let allFinished: Promise<void> | undefined;
  async function finishAll(): Promise<void> {
    for (const page of unfinished) await page.finish?.();
    files = siteFiles(content, asset);
  }
  return {
    version: versionOf(content),
    pages: countPages(files.keys()),
    has: (path) => files.has(path),
    async get(path) {
      await unfinished.find((page) => page.path === path)?.finish?.();
      // The search needs every page, and an unfinished one may be the only one with some image or a diagram.
      if (isSearchFile(path) || (!files.has(path) && /^(?:assets|images)\//.test(path))) {
        allFinished ??= finishAll();
        await allFinished;
      }
      return files.get(path)?.();
    },
  };
}
