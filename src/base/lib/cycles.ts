import { groupBy } from "./collections.js";

/** An edge of a directed graph. Nodes are compared by identity. */
interface Arrow {
  from: unknown;
  to: unknown;
}

/**
 * The edges that lie on a cycle, grouped by strongly connected component and in the order given.
 * Kosaraju's algorithm, in linear time and without recursion, so a chain of any length is safe.
 */
export function findCyclicEdges<E extends Arrow>(edges: E[]): E[][] {
  const incoming = groupBy(edges, ({ to }) => to);
  const componentOf = new Map<unknown, unknown>();
  for (const root of depthFirstPostorder(edges).reverse()) {
    const queue = [root];
    for (const node of queue) {
      if (componentOf.has(node)) continue;
      componentOf.set(node, root);
      for (const { from } of incoming.get(node) ?? []) queue.push(from);
    }
  }
  const cyclic = edges.filter(({ from, to }) => componentOf.get(from) === componentOf.get(to));
  return [...groupBy(cyclic, ({ from }) => componentOf.get(from)).values()];
}

function depthFirstPostorder(edges: Arrow[]): unknown[] {
  const unfollowed = groupBy(edges, ({ from }) => from);
  const seen = new Set<unknown>();
  const order: unknown[] = [];
  for (const start of unfollowed.keys()) {
    const stack = seen.has(start) ? [] : [start];
    while (stack.length > 0) {
      const node = stack.at(-1);
      seen.add(node);
      const edge = unfollowed.get(node)?.pop();
      if (!edge) order.push(stack.pop());
      else if (!seen.has(edge.to)) stack.push(edge.to);
    }
  }
  return order;
}

/** The edges of the shortest cycle that starts with `first`, which is one of a `component` from `findCyclicEdges`. */
export function findShortestCycle<E extends Arrow>(first: E, component: E[]): [E, ...E[]] {
  const outgoing = groupBy(component, ({ from }) => from);
  const reachedBy = new Map<unknown, E | undefined>([[first.to, undefined]]);
  // Breadth first: a map's iterator also visits what is added on the way.
  for (const node of reachedBy.keys()) {
    for (const edge of outgoing.get(node) ?? []) if (!reachedBy.has(edge.to)) reachedBy.set(edge.to, edge);
  }
  const backwards: E[] = [];
  for (let edge = reachedBy.get(first.from); edge; edge = reachedBy.get(edge.from)) backwards.push(edge);
  return [first, ...backwards.reverse()];
}
