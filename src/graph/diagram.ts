import { groupBy } from "../base/lib/collections.js";
import { type Artifact, type ArtifactSummary, summarizeArtifact } from "../base/project/artifact.js";
import { mermaidLabel } from "../base/text/markdown/write.js";
import { oneLine } from "../base/text/text.js";
import type { Graph } from "./graph.js";
import { stepsFrom, walk } from "./walk.js";

export interface Diagram {
  /** `key` is the ID, with the place added where two artifacts share one. Edges name keys. */
  nodes: (ArtifactSummary & { key: string })[];
  edges: { from: string; to: string; type: string }[];
}

/** An artifact with all above and below it, and what it is directly related to. */
export function connectedArtifacts(graph: Graph, centre: Artifact): Artifact[] {
  const steps = [...stepsFrom(graph, centre), ...walk(graph, centre, "up"), ...walk(graph, centre, "down")];
  return [...new Set([centre, ...steps.map(({ artifact }) => artifact)])];
}

export function diagramOf(graph: Graph, artifacts: Artifact[]): Diagram {
  const byId = groupBy(artifacts, ({ id }) => id);
  const keyOf = ({ id, path, line }: Artifact): string =>
    byId.get(id)?.length === 1 ? id : `${id} ${path}${line ? `:${line}` : ""}`;
  const shown = new Set(artifacts);
  return {
    nodes: artifacts.map((each) => ({ ...summarizeArtifact(each), key: keyOf(each) })),
    edges: graph.edges
      .filter(({ from, to }) => shown.has(from) && shown.has(to))
      .map(({ from, to, type }) => ({ from: keyOf(from), to: keyOf(to), type })),
  };
}

const LONGEST_TITLE = 80;

const plain = (text: string): string => oneLine(text).replace(/\p{Cc}/gu, "\ufffd");

function labelOf({ id, title }: ArtifactSummary): string {
  const cut = title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE).replace(/\p{Cs}/gu, "")}…` : title;
  return plain(cut === "" || cut === id ? id : `${id}: ${cut}`);
}

export function asMermaid({ nodes, edges }: Diagram): string {
  // An ID could be a keyword such as `end`, so nodes are numbered.
  const names = new Map(nodes.map(({ key }, at) => [key, `n${at + 1}`]));
  return [
    "flowchart BT",
    ...nodes.map((node) => `  ${names.get(node.key)}[${mermaidLabel(labelOf(node))}]`),
    ...edges.map(({ from, to, type }) => `  ${names.get(from)} -->|${mermaidLabel(plain(type))}| ${names.get(to)}`),
  ].join("\n");
}

/** Graphviz reads escapes such as `\N`, and HTML entities, inside quotes. */
const quoted = (text: string): string => `"${plain(text).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;

export const asDot = ({ nodes, edges }: Diagram): string =>
  [
    "digraph specwarden {",
    "  rankdir=BT;",
    "  node [shape=box];",
    ...nodes.map((node) => `  ${quoted(node.key)} [label=${quoted(labelOf(node))}];`),
    ...edges.map(({ from, to, type }) => `  ${quoted(from)} -> ${quoted(to)} [label=${quoted(type)}];`),
    "}",
  ].join("\n");
