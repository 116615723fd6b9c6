import { cached } from "../../base/lib/collections.js";
import { sha256 } from "../../base/lib/digest.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { childOf, exists, nameOf, parentOf, type Snapshot } from "../../base/snapshot/snapshot.js";
import { type Places, placesOf } from "../sources/places.js";
import { digestOf, type Source } from "../sources/source.js";
import { type Anchors, anchorsOf } from "./anchors.js";
import { siteImage } from "./images.js";
import { answersHold, type LookupLog, type Lookups, withLog } from "./lookups.js";
import { type Rendered, render } from "./render.js";

interface CacheEntry {
  anchors?: Anchors;
  /** It can be used again for as long as the lookups in its log give the same answers. */
  last?: { rendered: Rendered; log: LookupLog };
}

/**
 * Rendered pages, by the digest of their source. The preview keeps it between builds, so that a save renders the few
 * pages that it changed, and not all of them.
 */
export type RenderCache = Map<string, CacheEntry>;

export interface Renderer {
  places: Places;
  /** Those of the pages rendered so far, by their path in the site. */
  images: Map<string, Buffer>;
  render(page: Source): Promise<Rendered>;
}

/** Renders the pages of one build, one at a time and in any order. */
export function createRenderer(
  project: Project,
  pages: Source[],
  artifacts: Artifact[],
  { public: isPublic, cache }: { public: boolean; cache?: RenderCache },
): Renderer {
  const entries = cache ? takeEntries(cache, pages) : new Map<Source, CacheEntry>();
  const entryOf = (page: Source): CacheEntry => cached(entries, page, () => ({}));
  const byPath = new Map(pages.map((page) => [page.path, page]));

  // A page that is linked into before its own turn is parsed twice. Few are.
  function anchorsIn(page: Source): Anchors {
    const entry = entryOf(page);
    entry.anchors ??= anchorsOf(page);
    return entry.anchors;
  }

  const places = placesOf(pages, artifacts, anchorsIn);
  const images = new Map<string, Buffer>();
  const imagePaths = new Map<string, Promise<string | undefined>>();
  const lookups: Lookups = {
    ofFile: places.ofFile,
    ofId: places.ofId,
    anchor(path, name) {
      const page = byPath.get(path);
      return page && anchorsIn(page).get(name);
    },
    image: (path) => cached(imagePaths, path, () => addImage(project, path, images)),
    exists: async (path) => (await findPath(project.files, path)) !== undefined,
  };

  async function renderPage(page: Source): Promise<Rendered> {
    const entry = entryOf(page);
    if (entry.last && (await answersHold(entry.last.log, page.file, lookups))) return entry.last.rendered;
    const log: LookupLog = { answers: new Map(), unknownIds: new Set() };
    const rendered = await render(page, isPublic, cache ? withLog(lookups, log) : lookups);
    entry.anchors = rendered.anchors;
    if (cache) {
      rendered.body.digest = sha256(rendered.body.titleHtml + rendered.body.html);
      entry.last = { rendered, log };
    }
    return rendered;
  }

  return { places, images, render: renderPage };
}

/** Each page's entry in the cache, which then holds no others. */
function takeEntries(cache: RenderCache, pages: Source[]): Map<Source, CacheEntry> {
  const earlier = new Map(cache);
  cache.clear();
  return new Map(
    pages.map((page) => {
      const digest = digestOf(page);
      return [page, cached(cache, digest, () => earlier.get(digest) ?? {})];
    }),
  );
}

/** A path as the tree spells it. A link often has `é` as one character where a Mac stored two. */
async function findPath(files: Snapshot, path: string): Promise<string | undefined> {
  if (await exists(files, path)) return path;
  if (!/\P{ASCII}/u.test(path)) return undefined;
  const folder = await findPath(files, parentOf(path));
  if (folder === undefined) return undefined;
  const wanted = nameOf(path).normalize("NFC");
  const entry = (await files.list(folder)).find(({ name }) => name.normalize("NFC") === wanted);
  return entry && childOf(folder, entry.name);
}

async function addImage(project: Project, path: string, images: Map<string, Buffer>): Promise<string | undefined> {
  const file = await findPath(project.files, path);
  const bytes = file === undefined || project.ignores(file) ? undefined : await project.files.read(file, Infinity);
  const image = bytes && siteImage(path, bytes);
  if (image) images.set(image.path, image.bytes);
  return image?.path;
}
