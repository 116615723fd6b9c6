import fc from "fast-check";
import { expect, it } from "vitest";
import { findCyclicEdges, findShortestCycle } from "../src/base/lib/cycles.js";

type Edge = { from: number; to: number };

function distance(edges: Edge[], start: number, goal: number): number | undefined {
  let nodes = [start];
  for (let steps = 0; steps <= edges.length; steps++) {
    if (nodes.includes(goal)) return steps;
    const reached = new Set(nodes);
    nodes = edges.filter(({ from }) => reached.has(from)).map(({ to }) => to);
  }
  return undefined;
}

it("finds exactly the edges on a cycle, and the shortest cycle through each", () => {
  const graphs = fc.array(fc.record({ from: fc.nat(6), to: fc.nat(6) }));
  const property = fc.property(graphs, (edges) => {
    const components = findCyclicEdges(edges);
    const cyclic = edges.filter(({ from, to }) => distance(edges, to, from) !== undefined);
    expect(new Set(components.flat())).toEqual(new Set(cyclic));
    for (const component of components) {
      for (const edge of component) {
        const cycle = findShortestCycle(edge, component);
        expect(cycle.map(({ to }) => to)).toEqual([...cycle.slice(1), edge].map(({ from }) => from));
        expect(cycle.length - 1).toBe(distance(edges, edge.to, edge.from));
      }
    }
  });
  fc.assert(property, { seed: 1 });
});

it("follows a cycle that is longer than the call stack is deep", () => {
  const edges = Array.from({ length: 20_000 }, (_, from) => ({ from, to: (from + 1) % 20_000 }));
  expect(findCyclicEdges(edges).map(({ length }) => length)).toEqual([20_000]);
});
