import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { graphPage } from "../../src/site/explorer/page.js";
import { shardName } from "../../src/site/explorer/shards.js";
import { allMade } from "../support/site.js";

const node = (id, steps = [], kind = "increment", title = id) => ({
  id,
  kind,
  title,
  status: "active",
  href: "a.html",
  steps,
});

function built(nodes) {
  const { page, files } = graphPage(nodes);
  const scripts = [...allMade(files).values()];
  const browser = {};
  for (const script of scripts) runInNewContext(script, browser);
  const [, start, shards] = /data-start="(.*?)" data-shards="(\d+)"/.exec(page.body.html);
  return { html: page.body.html, scripts, start, near: (id) => browser.siteData[shardName(id, Number(shards))] };
}

test("a node is found in one small file, however large the graph is", () => {
  const nodes = Array.from({ length: 400 }, (_, n) => [
    node(`ADR-${String(n).padStart(4, "0")}`),
    ...Array.from({ length: 9 }, (_, task) => node(`${n}/T-00${task}`, [], "task")),
  ]).flat();
  const { near, html } = built(nodes);
  expect(nodes.filter(({ id }) => !near(id).some((each) => each.id === id))).toEqual([]);
  expect(Math.max(...nodes.map(({ id }) => near(id).length))).toBeLessThan(400);
  expect(near("adr 7")).toBe(near("ADR-0007"));
  expect(html.length).toBeLessThan(10_000);
});

test("the start is linked to other artifacts, not merely rich in tasks", () => {
  const tasks = ["t1", "t2", "t3", "t4", "t5"];
  const { start } = built([
    node(
      "big",
      tasks.map((id) => ["down", "contains", id]),
    ),
    node("a", [["down", "needed by", "b"]]),
    node("b", [
      ["up", "depends on", "a"],
      ["down", "needed by", "c"],
    ]),
    node("c", [["up", "depends on", "b"]]),
    ...tasks.map((id) => node(id, [["up", "part of", "big"]], "task")),
  ]);
  expect(start).toBe("b");
});

test("IDs and titles stay text", () => {
  const id = 'javascript:"><img>';
  const title = "</script><img src=x>";
  const { html, scripts, near } = built([node(id, [["up", title, id]], "spec", title)]);
  expect(scripts.join("")).not.toContain("<");
  expect(html).not.toMatch(/<img|href="javascript:/);
  expect(near(id)[0].title).toBe(title);
});
