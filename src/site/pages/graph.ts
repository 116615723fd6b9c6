import { cached, groupBy } from "../../base/lib/collections.js";
import { roleOf } from "../../base/project/kinds.js";
import { dataScript } from "../data-script.js";
import { type GraphNode, hrefBetween, type SiteFiles, type SiteGraph, type SitePage } from "../page.js";
import { madePage } from "../sources/sections.js";
import { type Step, stepsAmong } from "./graph-steps.js";
import { escaped } from "./markup.js";

const PATH = "graph.html";

/** What it takes to name any node from any other, by their numbers. */
interface Linked {
  ids: string[];
  hrefs: string[];
  isPart: boolean[];
  stepsFrom(node: number): Step[];
}

/** graph.html, whose hash picks the centre. Its script hides the plain list. */
export function graphPage(graph: SiteGraph): { page: SitePage; files: SiteFiles } {
  let known: Linked | undefined;
  const linked = (): Linked => (known ??= link(graph));
  return {
    page: madePage(PATH, "Graph", "Overview", () => plainList(graph, linked())),
    files: new Map([["assets/graph-data.js", () => dataScript("graph", data(graph, linked()))]]),
  };
}

function link(graph: SiteGraph): Linked {
  const [ids, hrefs, isPart]: [string[], string[], boolean[]] = [[], [], []];
  const byPage = new Map<string, string>();
  for (const node of graph.nodes()) {
    ids.push(node.id);
    hrefs.push(cached(byPage, node.page, () => hrefBetween(PATH, node.page)));
    isPart.push(roleOf(node) === "part");
  }
  return { ids, hrefs, isPart, stepsFrom: stepsAmong(ids.length, graph.edges()) };
}

const NODES_AT_ONCE = 100;

/** The text of every node, joined, and given a few nodes at a time. */
function* joined(
  graph: SiteGraph,
  between: string,
  textOf: (node: GraphNode, at: number) => string,
): Generator<string> {
  let [text, at] = ["", 0];
  for (const node of graph.nodes()) {
    text += (at > 0 ? between : "") + textOf(node, at);
    if (++at % NODES_AT_ONCE > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}

function* data(graph: SiteGraph, linked: Linked): Generator<string> {
  yield `{"start":${startOf(linked)},"nodes":[`;
  yield* joined(graph, ",", ({ id, kind, title, status }, at) =>
    JSON.stringify([id, kind, title, status, linked.hrefs[at], linked.stepsFrom(at)]),
  );
  yield "]}";
}

/** The artifact that shows the most. Links on both sides beat many on one; parts and "related" count for little. */
function startOf({ isPart, stepsFrom }: Linked): number {
  const scores = isPart.map((part, node) => {
    if (part) return -1;
    const steps = stepsFrom(node);
    const count = (side: Step[0], parts = false): number =>
      Math.sqrt(Math.min(6, steps.filter((step) => step[0] === side && isPart[step[2]] === parts).length));
    return count("up") + count("down") + 0.3 * (count("down", true) + count("related"));
  });
  return scores.indexOf(scores.reduce((a, b) => Math.max(a, b)));
}

function* plainList(graph: SiteGraph, { ids, hrefs, stepsFrom }: Linked): Generator<string> {
  const linkTo = (node: number): string => `<a href="${escaped(hrefs[node] ?? "")}">${escaped(ids[node] ?? "")}</a>`;
  yield `
<div id="graph"></div>
<script src="assets/graph-data.js"></script>
<script src="assets/graph.js"></script>
<div id="graph-list"><ul>
`;
  yield* joined(graph, "\n", ({ id, kind, title, status }, at) => {
    const links = [...groupBy(stepsFrom(at), ([, words]) => words)].map(
      ([words, steps]) => `<li>${escaped(words)} ${steps.map((step) => linkTo(step[2])).join(", ")}</li>`,
    );
    const facts = escaped(`${title} (${[kind, status].filter(Boolean).join(", ")})`);
    return `<li id="${escaped(id)}">${linkTo(at)} ${facts}${links.length > 0 ? `<ul>${links.join("")}</ul>` : ""}</li>`;
  });
  yield "\n</ul></div>";
}
