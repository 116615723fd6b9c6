import { posix } from "node:path";
import { cached, groupBy } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { INCREMENTS } from "../../base/project/paths.js";
import { isWithin, parentOf } from "../../base/snapshot/snapshot.js";
import { looseKey } from "../../graph/names.js";
import { type Anchors, anchorOf, partAnchor } from "../render/anchors.js";
import { isFolderPage, PUBLIC_DOCS } from "./documents.js";
import type { Source } from "./source.js";

/** A page, and perhaps the `id` of an element in it. */
export type Place = Pick<Source, "path" | "file" | "form"> & { anchor?: string };

export const topOf = ({ path, file, form }: Source): Place => ({ path, file, form });

/** Where in the site each thing of the repository is. */
export interface Places {
  /** The page that is an artifact's own, or else shows it. */
  pageOf(artifact: Artifact): Source | undefined;
  ofArtifact(artifact: Artifact): Place | undefined;
  /** Where a file holds many artifacts, the link's label tells which is meant. */
  ofFile(path: string, label: string): Place | undefined;
  /** Of several with one ID, only a neighbour of `from` is a safe guess. */
  ofId(id: string, from: string): Place | undefined;
}

/** `auth` and `0007` are IDs too, but in a sentence they are more often a word and a number. */
const isDistinct = (id: string): boolean => /[A-Za-z]/.test(id) && /[\d_]/.test(id);

const isNumbered = (id: string): boolean => /^[A-Z]+-\d+$/.test(id);

/** How the living docs name an artifact in a link. */
const labelOf = ({ id, kind, title }: Artifact): string =>
  kind === "requirement" ? `${id.split("/")[0]}: ${title}` : id;

const MOST_CANDIDATES = 50;

export function placesOf(pages: Source[], artifacts: Artifact[], anchorsIn: (page: Source) => Anchors): Places {
  const ownPages = new Map(pages.map((page) => [page.artifact, page]));
  const pageAt = pageFinder(pages);

  function pageOf(artifact: Artifact): Source | undefined {
    const page = ownPages.get(artifact) ?? pageAt(artifact.path);
    // An increment's own page shows every one of its stories, criteria and tasks, however its files write them.
    return page?.parent?.page ?? page;
  }

  function ofArtifact(artifact: Artifact): Place | undefined {
    const page = pageOf(artifact);
    if (!page || ownPages.has(artifact)) return page && topOf(page);
    const { id, kind, title } = artifact;
    const name = kind === "requirement" ? anchorOf(title) : partAnchor(id.slice(id.lastIndexOf("/") + 1));
    return { ...topOf(page), anchor: anchorsIn(page).get(name) };
  }

  const withId = idFinder(artifacts);
  const byPath = groupBy(artifacts, ({ path }) => path);
  const labels = new Map<string, Map<string, Artifact>>();

  return {
    pageOf,
    ofArtifact,
    ofFile(path, label) {
      const held = byPath.get(path);
      const byLabel = held && cached(labels, path, () => new Map(held.map((each) => [labelOf(each), each])));
      const meant = byLabel?.get(label) ?? byLabel?.get(label.split(": ", 1)[0] ?? "");
      if (meant) return ofArtifact(meant);
      const page = pageAt(path);
      return page && topOf(page);
    },
    ofId(id, from) {
      const all = withId(id);
      const isNear = ({ path }: Artifact): boolean => parentOf(path) === parentOf(from);
      const [only, other] = all.length > 1 ? all.slice(0, MOST_CANDIDATES).filter(isNear) : all;
      return only && !other ? ofArtifact(only) : undefined;
    },
  };
}

const withoutExtension = (path: string): string => path.replace(/\.(?:mdx?|markdown|adoc|rst)$/i, "");

/** The paths by which other site generators know a document: no extension, no number for its order, or its slug. */
function aliasesOf({ file, slug }: Source): string[] {
  const stem = withoutExtension(file);
  const paths = isFolderPage(file) ? [stem, parentOf(file)] : [stem];
  if (slug) paths.push(posix.join(slug.startsWith("/") ? PUBLIC_DOCS : parentOf(file), slug).replace(/\/$/, ""));
  const unnumbered = isWithin(PUBLIC_DOCS, file) ? paths.map((path) => path.replace(/\/\d{1,3}[-_.](?=\D)/g, "/")) : [];
  return [...paths, ...unnumbered];
}

/** Finds the page that shows a file or a folder. A name is the same in any Unicode form. */
function pageFinder(pages: Source[]): (path: string) => Source | undefined {
  const byPath = new Map<string, Source>();
  const add = (path: string, page: Source): Source => cached(byPath, path.normalize("NFC"), () => page);
  const exact = new Map(pages.toReversed().map((page) => [page.file, page]));
  // The first page to be added under a path keeps it.
  for (const page of pages) add(page.file, page);
  for (const page of pages) if (page.artifact) add(page.artifact.path, page);
  for (const page of pages) for (const alias of aliasesOf(page)) add(alias, page);
  const byFolder = groupBy(pages, ({ artifact }) => artifact && parentOf(artifact.path));
  for (const [folder, [page, other]] of byFolder) if (folder && page && !other) add(folder, page);

  const increments = new Map(
    pages.flatMap((page) => (page.artifact?.kind === "increment" ? [[page.artifact.id, page]] : [])),
  );
  const find = (path: string): Source | undefined => exact.get(path) ?? byPath.get(path.normalize("NFC"));

  /** A sealed record cannot have its link mended when an increment moves to another shelf. */
  function inMovedIncrement(path: string): Source | undefined {
    const [, id = "", inside = ""] = /^\/(?:_\w+\/)?([^/]+)(.*)$/s.exec(path.slice(INCREMENTS.length)) ?? [];
    const page = increments.get(id);
    if (!page?.artifact) return undefined;
    return find(page.artifact.path + inside) ?? (inside === "/metadata.json" ? page : undefined);
  }

  return (path) =>
    find(path) ??
    find(path.replace(/\.html$/, "")) ??
    (isWithin(INCREMENTS, path) ? inMovedIncrement(path) : undefined);
}

/** Finds the artifacts that a word in a sentence can mean. */
function idFinder(artifacts: Artifact[]): (id: string) => Artifact[] {
  const byId = new Map<string, Artifact[]>();
  const byKey = new Map<string, Artifact[]>();
  for (const artifact of artifacts) {
    for (const id of [artifact.id, ...(artifact.aliases ?? []).filter(isNumbered)].filter(isDistinct)) {
      cached(byId, id, () => []).push(artifact);
      if (isNumbered(id)) cached(byKey, looseKey(id), () => []).push(artifact);
    }
  }
  // Every increment's pages ask for T-001, so the answer is added to the index.
  return (id) => byId.get(id) ?? (isNumbered(id) ? cached(byId, id, () => byKey.get(looseKey(id)) ?? []) : []);
}
