import { cached } from "../../base/lib/collections.js";
import { sha256 } from "../../base/lib/digest.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Project } from "../../base/project/project.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { answersHold, type Lookups, type Notes, noting } from "../sources/lookups.js";
import { type Places, placesOf } from "../sources/places.js";
import { type Source, stampOf } from "../sources/source.js";
import { type Anchors, anchorsOf } from "./draft.js";
import { siteImage } from "./images.js";
import { type Rendered, render } from "./render.js";

/** What is known of a page for as long as its source stays the same. */
interface Known {
  stamp: string;
  /** Only if another page has linked into it. */
  anchors?: Anchors;
  /** With what it was told about the rest of the project. */
  last?: { rendered: Rendered; notes: Notes; digest: string };
}

/** By the page's path. Kept between rebuilds, so that an unchanged page is neither parsed nor rendered again. */
export type Memo = Map<string, Known>;

export interface Renderer {
  places: Places;
  /** Those of the pages rendered so far, by their path in the site. */
  images: Map<string, Buffer>;
  /** The digest is for telling when a page changes, so there is none without a memo. */
  render(page: Source): Promise<{ rendered: Rendered; digest?: string }>;
}

/** Renders the pages of one build, one at a time and in any order. */
export function rendererOf(
  project: Project,
  pages: Source[],
  artifacts: Artifact[],
  { public: isPublic, memo }: { public: boolean; memo?: Memo },
): Renderer {
  const byPath = new Map(pages.map((page) => [page.path, page]));
  const all: Memo = memo ?? new Map();
  for (const path of all.keys()) if (!byPath.has(path)) all.delete(path);

  function knownOf(page: Source): Known {
    const [known, stamp] = [all.get(page.path), memo ? stampOf(page) : ""];
    if (known?.stamp === stamp) return known;
    const fresh = { stamp };
    all.set(page.path, fresh);
    return fresh;
  }

  // Few pages are linked into, so parsing those twice costs less than keeping the anchors of all.
  function anchorsIn(page: Source): Anchors {
    const known = knownOf(page);
    known.anchors ??= anchorsOf(page);
    return known.anchors;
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
    exists: (path) => exists(project.files, path),
  };

  async function renderUnlessKnown(page: Source): Promise<NonNullable<Known["last"]>> {
    const known = knownOf(page);
    const { last } = known;
    if (last && (await answersHold(last.notes, page.file, lookups))) return last;
    const noted = noting(lookups);
    const rendered = await render(page, isPublic, noted.lookups);
    known.last = { rendered, notes: noted.notes(), digest: sha256(JSON.stringify(rendered.passages)) };
    return known.last;
  }

  return {
    places,
    images,
    render: memo ? renderUnlessKnown : async (page) => ({ rendered: await render(page, isPublic, lookups) }),
  };
}

async function addImage(project: Project, file: string, images: Map<string, Buffer>): Promise<string | undefined> {
  const bytes = project.ignores(file) ? undefined : await project.files.read(file);
  const image = bytes && siteImage(file, bytes);
  if (image) images.set(image.path, image.bytes);
  return image?.path;
}
