import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { graphPage } from "../../src/site/pages/graph.js";
import { unpacked, whole } from "../support/site.js";

const node = (id, kind = "increment", title = id) => ({ id, kind, title, status: "active", page: `${id}.html` });

function built(nodes, links = []) {
  const at = (id) => nodes.findIndex((each) => each.id === id);
  const edges = links.map((link) => link.split(" ")).map(([from, type, to]) => ({ from: at(from), type, to: at(to) }));
  const { page, files } = graphPage({ nodes: () => nodes, edges: () => edges });
  const [script, browser] = [whole(files.get("assets/graph-data.js")()), {}];
  runInNewContext(script, browser);
  return { html: unpacked(page).html, script, ...browser.siteData.graph };
}

test("a large graph loses nothing between its parts", () => {
  const ids = Array.from({ length: 300 }, (_, n) => `n${n}`);
  const { nodes, html } = built(
    ids.map((id) => node(id)),
    ids.map((id) => `${id} parent n0`),
  );
  expect(nodes.map(([id]) => id)).toEqual(ids);
  expect(nodes[0].at(-1).map((step) => ids[step[2]])).toEqual(ids.slice(1));
  expect(html.match(/^<li id=/gm)).toHaveLength(300);
});

test("a link shows from both ends, once, on the side that its type gives", () => {
  const links = ["b supersedes a", "a superseded-by b", "b blocks c", "b related d", "b related b"];
  const { nodes, html } = built(
    ["a", "b", "c", "d"].map((id) => node(id)),
    links,
  );
  expect(nodes.map((each) => each.at(-1).map((step) => step.join(" ")))).toEqual([
    ["down superseded by 1"],
    ["up supersedes 0", "down needed by 2", "related related to 3"],
    ["up depends on 1"],
    ["related related to 1"],
  ]);
  expect(html).toContain('superseded by <a href="b.html">b</a>');
});

test("the start is tied to other artifacts, not merely rich in tasks", () => {
  const tasks = ["t1", "t2", "t3", "t4", "t5"];
  const { start } = built(
    [...["big", "a", "b", "c"].map((id) => node(id)), ...tasks.map((id) => node(id, "task"))],
    ["b depends-on a", "c depends-on b", ...tasks.map((id) => `${id} parent big`)],
  );
  expect(start).toBe(2);
});

test("IDs, titles and file names stay text", () => {
  const title = "</script><img src=x>";
  const { html, script, nodes } = built([node('javascript:"><img>', "spec", title)]);
  expect(script).not.toContain("<");
  expect(html).not.toMatch(/<img|href="javascript:/);
  expect(nodes[0][2]).toBe(title);
});
