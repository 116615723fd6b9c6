import { groupBy } from "../../collections.js";
import { linkType, roleOf } from "../../model/kinds.js";
import { dataScript } from "./data-script.js";
import { escaped } from "./markup.js";
import { hrefBetween, type SiteContent, type SitePage } from "./page.js";

const PATH = "graph.html";

type Graph = SiteContent["graph"];

/** Reads as "this node WORDS the node of that number". */
type Step = [side: "up" | "down" | "related", words: string, node: number];
type GraphNode = Graph["nodes"][number] & { href: string; steps: Step[] };

/** graph.html, whose hash picks the centre. Its script hides the plain list. */
export function graphPage(
  content: Pick<SiteContent, "graph" | "graphOutline">,
): { page: SitePage; files: Map<string, () => string> } | undefined {
  if (!content.graphOutline?.ids.size && content.graph.nodes.length === 0) return undefined;
  let linked: GraphNode[] | undefined;
  const nodes = (): GraphNode[] => (linked ??= linkedNodes(content.graph));
  const data = (): string =>
    dataScript("graph", {
      start: startOf(nodes()),
      nodes: nodes().map(({ id, kind, title, status, href, steps }) => [id, kind, title, status, href, steps]),
    });
  return {
    page: {
      path: PATH,
      title: "Graph",
      section: "Overview",
      get html() {
        return [
          "<h1>Graph</h1>",
          '<div id="graph"></div>',
          '<script src="assets/graph-data.js"></script>',
          '<script src="assets/graph.js"></script>',
          `<div id="graph-list">${plainList(nodes())}</div>`,
        ].join("\n");
      },
      text: "",
      headings: [],
      backlinks: [],
      hasDiagram: false,
    },
    files: new Map([["assets/graph-data.js", data]]),
  };
}

/** Each link is seen from both ends, and once even if both ends state it. */
function linkedNodes(graph: Graph): GraphNode[] {
  const nodes = graph.nodes.map((node): GraphNode => ({ ...node, href: hrefBetween(PATH, node.page), steps: [] }));
  const numbers = new Map(nodes.map(({ id }, number) => [id, number]));
  const seen = new Set<string>();
  const add = (origin: number, step: Step): void => {
    if (seen.size < seen.add(`${origin} ${step}`).size) nodes[origin]?.steps.push(step);
  };
  for (const edge of graph.edges) {
    const [from, to] = [numbers.get(edge.from), numbers.get(edge.to)];
    if (from === undefined || to === undefined || from === to) continue;
    const { upstream, forwards, backwards } = linkType(edge.type);
    const sideOf = (end: string): Step[0] => (upstream === "neither" ? "related" : upstream === end ? "up" : "down");
    add(from, [sideOf("to"), forwards, to]);
    add(to, [sideOf("from"), backwards, from]);
  }
  return nodes;
}

/** The artifact that shows the most. Links on both sides beat many on one; parts and "related" count for little. */
function startOf(nodes: GraphNode[]): number {
  const isPart = (node: GraphNode | undefined): boolean => node !== undefined && roleOf(node) === "part";
  const scores = nodes.map((node) => {
    if (isPart(node)) return -1;
    const count = (side: Step[0], parts = false): number =>
      Math.sqrt(Math.min(6, node.steps.filter((step) => step[0] === side && isPart(nodes[step[2]]) === parts).length));
    return count("up") + count("down") + 0.3 * (count("down", true) + count("related"));
  });
  return scores.indexOf(scores.reduce((a, b) => Math.max(a, b)));
}

function plainList(nodes: GraphNode[]): string {
  const link = (node: GraphNode | undefined): string =>
    node ? `<a href="${escaped(node.href)}">${escaped(node.id)}</a>` : "";
  const item = (node: GraphNode): string => {
    const links = [...groupBy(node.steps, ([, words]) => words)].map(
      ([words, steps]) => `<li>${escaped(words)} ${steps.map((step) => link(nodes[step[2]])).join(", ")}</li>`,
    );
    const facts = escaped(`${node.title} (${[node.kind, node.status].filter(Boolean).join(", ")})`);
    return `<li id="${escaped(node.id)}">${link(node)} ${facts}${links.length > 0 ? `<ul>${links.join("")}</ul>` : ""}</li>`;
  };
  return `<ul>\n${nodes.map(item).join("\n")}\n</ul>`;
}
