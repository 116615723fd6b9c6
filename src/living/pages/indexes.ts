import { compareText, groupBy } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { linkType } from "../../base/project/kinds.js";
import { capitalize, section, table, text } from "../../base/text/markdown/write.js";
import type { Contents } from "../contents.js";
import { INTENT_INDEX, NEEDS_INDEX, type Page, PLANNING_INDEX, page } from "../page.js";
import { familyOf, nearestParent } from "../relations.js";
import { artifactLink, artifactLinks, artifactStatus, globs, nameFirstFew } from "../text/mentions.js";

const INDEXES = [
  ["planning", PLANNING_INDEX, "Planning artifacts"],
  ["needs", NEEDS_INDEX, "Needs"],
  ["intent", INTENT_INDEX, "Intent"],
] as const;

const HEADINGS = new Map([
  ["intent", "Elements"],
  ["intent-decision", "Decisions"],
]);

/** An intent decision's text is its rationale, and then a paragraph on who decided and from what. */
const rationaleOf = ({ kind, text: words = "" }: Artifact): string =>
  kind === "intent-decision" ? text(words.replace(/\nSource: .*/g, "")) : "";

/** A page for each format that the project uses, with a table for each kind. */
export function indexes(contents: Contents): Page[] {
  const families = groupBy(contents.graph.artifacts, familyOf);
  return INDEXES.flatMap(([family, path, title]) => {
    const sections = [...groupBy(families.get(family) ?? [], ({ kind }) => kind)].map(([kind, some]) =>
      section(2, HEADINGS.get(kind) ?? text(capitalize(kind)), kindTable(contents, path, some)),
    );
    return sections.length > 0 ? [page(path, title, sections)] : [];
  });
}

function kindTable(contents: Contents, path: string, artifacts: Artifact[]): string {
  const { graph } = contents;
  const rows = artifacts.toSorted(byId).map((artifact) => {
    const parent = nearestParent(graph, artifact);
    const edges = graph.outOf(artifact).filter(({ type }) => type !== "parent");
    const links = [...groupBy(edges, ({ type }) => type)].map(([type, some]) => {
      const ids = nameFirstFew(
        some.map(({ to }) => to),
        (to) => contents.sourceLink(text(to.id), path, to.path),
      );
      return `${text(capitalize(linkType(type).forwards))}: ${ids}`;
    });
    return [
      artifactLink(contents, path, artifact),
      artifactStatus(contents, artifact),
      artifactLinks(contents, path, parent ? [parent] : []),
      links.join("; "),
      globs(artifact.covers),
      rationaleOf(artifact),
    ];
  });
  return table(["Artifact", "Status", "Parent", "Links", "Code", "Rationale"], rows);
}

/** By ID rather than by path, so that a row stays put when its file moves to another phase. */
export const byId = (a: Artifact, b: Artifact): number => compareText(padded(a.id), padded(b.id));

const padded = (id: string): string => id.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
