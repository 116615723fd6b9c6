import { cached, groupBy } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { INCREMENTS } from "../../base/project/paths.js";
import { isWithin, nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { looseKey } from "../../graph/names.js";
import { type Anchors, anchorOf } from "../render/draft.js";
import { isFolderPage } from "./documents.js";
import type { Source } from "./source.js";

/** A page, and perhaps the `id` of an element in it. */
export type Place = Pick<Source, "path" | "file" | "form"> & { anchor?: string };

export const topOf = ({ path, file, form }: Source): Place => ({ path, file, form });

/** Where in the site each thing of the repository is. */
export interface Places {
  /** The page that is an artifact's own, or else shows it. */
  pageOf(artifact: Artifact): Source | undefined;
  /** Where a file holds many artifacts, the link's label tells which is meant. */
  ofFile(path: string, label: string): Place | undefined;
  /** Of several with one ID, only a neighbour of `from` is a safe guess. */
  ofId(id: string, from: string): Place | undefined;
}

/** `auth` and `0007` are IDs too, but in a sentence they are more often a word and a number. */
const isDistinct = (id: string): boolean => /[A-Za-z]/.test(id) && /[\d_]/.test(id);

const isNumbered = (id: string): boolean => /^[A-Z]+-\d+$/.test(id);

const labelOf = ({ id, kind, title }: Artifact): string =>
  kind === "requirement" ? `${id.split("/")[0]}: ${title}` : id;

export function placesOf(pages: Source[], artifacts: Artifact[], anchorsIn: (page: Source) => Anchors): Places {
  const own = new Map(pages.map((page) => [page.artifact, page]));
  const pageAt = pageFinder(pages);
  const pageOf = (artifact: Artifact): Source | undefined => own.get(artifact) ?? pageAt(artifact.path);

  function ofArtifact(artifact: Artifact): Place | undefined {
    const page = pageOf(artifact);
    if (!page || own.has(artifact)) return page && topOf(page);
    const name = artifact.kind === "requirement" ? artifact.title : artifact.id.slice(artifact.id.lastIndexOf("/") + 1);
    return { ...topOf(page), anchor: anchorsIn(page).get(anchorOf(name)) };
  }

  const withId = idFinder(artifacts);
  const byPath = groupBy(artifacts, ({ path }) => path);
  const labels = new Map<string, Map<string, Artifact>>();

  return {
    pageOf,
    ofFile(path, label) {
      const held = byPath.get(path);
      const byLabel = held && cached(labels, path, () => new Map(held.map((each) => [labelOf(each), each])));
      const meant = byLabel?.get(label) ?? byLabel?.get(label.split(": ", 1)[0] ?? "");
      const page = pageAt(path);
      return meant ? ofArtifact(meant) : page && topOf(page);
    },
    ofId(id, from) {
      const all = withId(id);
      if (all.length === 0) return undefined;
      const near = ({ path }: Artifact): boolean => parentOf(path) === parentOf(from);
      const [only, other] = all.length > 1 ? all.slice(0, 50).filter(near) : all;
      return only && !other ? ofArtifact(only) : undefined;
    },
  };
}

/** Finds the page that shows a file or a folder. */
function pageFinder(pages: Source[]): (path: string) => Source | undefined {
  const byFile = new Map<string, Source>();
  const claim = (path: string | undefined, page: Source): unknown =>
    !path || byFile.has(path) || byFile.set(path, page);
  for (const page of pages) claim(page.file, page);
  for (const page of pages) claim(page.artifact?.path, page);
  for (const page of pages) if (isFolderPage(page.file)) claim(parentOf(page.file), page);
  const wholes = groupBy(pages, ({ artifact }) => artifact && parentOf(artifact.path));
  for (const [folder, [page, other]] of wholes) if (page && !other) claim(folder, page);

  // A sealed record cannot have its link mended when the increment moves to another shelf.
  const increments = new Map(pages.map((page) => [page.artifact?.kind === "increment" && page.artifact.id, page]));
  return (path) => {
    const folder = path.replace(/\/(?:(?:spec|plan|tasks)\.md|metadata\.json)$/, "");
    const increment = isWithin(INCREMENTS, folder) ? (byFile.get(folder) ?? increments.get(nameOf(folder))) : undefined;
    return byFile.get(path) ?? increment;
  };
}

/** Finds the artifacts that a word in a sentence can mean. */
function idFinder(artifacts: Artifact[]): (id: string) => Artifact[] {
  const names = artifacts.flatMap((artifact) =>
    [artifact.id, ...(artifact.aliases ?? []).filter(isNumbered)].filter(isDistinct).map((id) => ({ id, artifact })),
  );
  const byId = groupBy(names, ({ id }) => id);
  const byKey = groupBy(
    names.filter(({ id }) => isNumbered(id)),
    ({ id }) => looseKey(id),
  );
  return (id) => {
    const found = byId.get(id) ?? (isNumbered(id) ? byKey.get(looseKey(id)) : undefined) ?? [];
    return found.map(({ artifact }) => artifact);
  };
}
