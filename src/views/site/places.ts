import { cached, groupBy } from "../../collections.js";
import type { Artifact } from "../../model/artifact.js";
import { looseKey } from "../../model/graph-names.js";
import { INCREMENTS } from "../../model/layout.js";
import { isWithin, nameOf, parentOf } from "../../snapshot/snapshot.js";
import { isFolderPage } from "./documents.js";
import { anchorOf, type Draft } from "./draft.js";
import type { Source } from "./source.js";

export type Drafted = Source & {
  draft: Draft;
  /** If it has this, its draft may hold only the title until this is called. */
  parse?(): Promise<void>;
};

export interface Place {
  page: Drafted;
  /** The `id` of an element in it. */
  anchor?: string;
}

/** Where in the site each thing of the repository is. */
export interface Places {
  ofArtifact(artifact: Artifact): Place | undefined;
  /** Where a file holds many artifacts, the link's label tells which is meant. */
  ofFile(path: string, label: string): Place | undefined;
  /** Of several with one ID, only a neighbour of `from` is a safe guess. */
  ofId(id: string, from: string): Place | undefined;
}

/** `auth` and `0007` are IDs too, but in a sentence they are more often a word and a number. */
const isDistinct = (id: string): boolean => /[A-Za-z]/.test(id) && /[\d_]/.test(id);

export function placesOf(pages: Drafted[], artifacts: Artifact[]): Places {
  const own = new Map(pages.map((page) => [page.artifact, page]));
  const byFile = new Map<string, Drafted>();
  const claim = (path: string | undefined, page: Drafted): unknown =>
    !path || byFile.has(path) || byFile.set(path, page);
  for (const page of pages) claim(page.file, page);
  for (const page of pages) claim(page.artifact?.path, page);
  for (const page of pages) if (isFolderPage(page.file)) claim(parentOf(page.file), page);
  const wholes = groupBy(pages, ({ artifact }) => artifact && parentOf(artifact.path));
  for (const [folder, [page, other]] of wholes) if (page && !other) claim(folder, page);

  // A sealed record cannot have its link mended when the increment moves to another shelf.
  const increments = new Map(pages.map((page) => [page.artifact?.kind === "increment" && page.artifact.id, page]));
  function pageOf(path: string): Drafted | undefined {
    const folder = path.replace(/\/(?:(?:spec|plan|tasks)\.md|metadata\.json)$/, "");
    const increment = isWithin(INCREMENTS, folder) ? (byFile.get(folder) ?? increments.get(nameOf(folder))) : undefined;
    return byFile.get(path) ?? increment;
  }

  function ofArtifact(artifact: Artifact): Place | undefined {
    const whole = own.get(artifact);
    if (whole) return { page: whole };
    const page = pageOf(artifact.path);
    const name = artifact.kind === "requirement" ? artifact.title : artifact.id.slice(artifact.id.lastIndexOf("/") + 1);
    return page && { page, anchor: page.draft.anchors.get(anchorOf(name)) };
  }

  const labelOf = ({ id, kind, title }: Artifact): string =>
    kind === "requirement" ? `${id.split("/")[0]}: ${title}` : id;
  const byPath = groupBy(artifacts, ({ path }) => path);
  const labels = new Map<string, Map<string, Artifact>>();
  const names = artifacts.flatMap((artifact) =>
    [artifact.id, ...(artifact.aliases ?? []).filter((alias) => /^[A-Z]+-\d+$/.test(alias))]
      .filter(isDistinct)
      .map((id) => ({ id, artifact })),
  );
  const byId = groupBy(names, ({ id }) => id);
  const byKey = groupBy(
    names.filter(({ id }) => /^[A-Z]+-\d+$/.test(id)),
    ({ id }) => looseKey(id),
  );

  return {
    ofArtifact,
    ofFile(path, label) {
      const byLabel = cached(labels, path, () => new Map(byPath.get(path)?.map((each) => [labelOf(each), each])));
      const meant = byLabel.get(label) ?? byLabel.get(label.split(": ", 1)[0] ?? "");
      const page = pageOf(path);
      return meant ? ofArtifact(meant) : page && { page };
    },
    ofId(id, from) {
      const all = byId.get(id) ?? (/^[A-Z]+-\d+$/.test(id) ? byKey.get(looseKey(id)) : undefined) ?? [];
      const near = ({ artifact }: (typeof all)[number]): boolean => parentOf(artifact.path) === parentOf(from);
      const [only, other] = all.length > 1 ? all.slice(0, 50).filter(near) : all;
      return only && !other ? ofArtifact(only.artifact) : undefined;
    },
  };
}
