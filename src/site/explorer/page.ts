import { cached, groupBy } from "../../base/lib/collections.js";
import { roleOf } from "../../base/project/kinds.js";
import { dataScript } from "../data-script.js";
import type { GraphNode, GraphStep, SiteFiles, SitePage } from "../page.js";
import { escapeHtml, list } from "../pages/markup.js";
import { generatedPage } from "../pages/sections.js";
import { shardKey, shardName } from "./shards.js";

const NODES_PER_SHARD = 200;
/** For a reader without JavaScript. Each artifact's own page also says what links to it. */
const MOST_LISTED = 100;
const MOST_LINKS_LISTED = 20;

/** graph.html, which shows the neighbourhood of the node that its hash names, and the files of its data. */
export function graphPage(nodes: GraphNode[]): { page: SitePage; files: SiteFiles } {
  const wholes = new Map(nodes.filter((node) => roleOf(node) !== "part").map((node) => [node.id, node]));
  const shardCount = Math.ceil(nodes.length / NODES_PER_SHARD);
  const names = new Map<string, string>();
  const shards = groupBy(nodes, ({ id }) => cached(names, shardKey(id), () => shardName(id, shardCount)));

  const files: SiteFiles = new Map();
  const addData = (name: string, data: () => unknown): unknown =>
    files.set(`assets/${name}.js`, () => dataScript(name, data()));
  // An empty one is written too, since the page may look in it for an ID that is mistyped.
  for (let at = 0; at < shardCount; at++) addData(`graph/${at}`, () => shards.get(`graph/${at}`) ?? []);
  addData("graph/names", () => [...wholes.values()].map(({ id, title, kind }) => ({ id, title, kind })));

  const html = `
<div id="graph" data-start="${escapeHtml(startOf(wholes) ?? "")}" data-shards="${shardCount}"></div>
<script src="assets/graph.js"></script>
<div id="graph-list">${plainList(wholes)}</div>`;
  return { page: generatedPage("graph.html", "Graph", "Overview", html), files };
}

/** The artifact that shows the most. Links on both sides beat many on one; parts and "related" count for little. */
function startOf(wholes: Map<string, GraphNode>): string | undefined {
  let best = { id: undefined as string | undefined, score: -1 };
  for (const { id, steps } of wholes.values()) {
    function weight(side: GraphStep[0], toWholes = true): number {
      const count = steps.filter(([each, , to]) => each === side && wholes.has(to) === toWholes).length;
      return Math.sqrt(Math.min(6, count));
    }
    const score = weight("up") + weight("down") + 0.3 * (weight("down", false) + weight("related"));
    if (score > best.score) best = { id, score };
  }
  return best.id;
}

function plainList(wholes: Map<string, GraphNode>): string {
  const linkTo = (id: string): string => `<a href="${escapeHtml(wholes.get(id)?.href ?? "")}">${escapeHtml(id)}</a>`;
  const items = [...wholes.values()].slice(0, MOST_LISTED).map(({ id, kind, title, status, steps }) => {
    const shown = steps.filter(([, , to]) => wholes.has(to)).slice(0, MOST_LINKS_LISTED);
    const links = shown.map(([, words, to]) => `${escapeHtml(words)} ${linkTo(to)}`);
    const facts = escapeHtml(`${title} (${[kind, status].filter(Boolean).join(", ")})`);
    return `${linkTo(id)} ${facts}${links.length > 0 ? list(links) : ""}`;
  });
  const rest = wholes.size - items.length;
  return list(items) + (rest > 0 ? `<p>And ${rest} more. The graph needs JavaScript to show them.</p>` : "");
}
