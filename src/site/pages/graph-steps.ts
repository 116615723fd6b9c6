import { cached } from "../../base/lib/collections.js";
import { linkType } from "../../base/project/kinds.js";
import type { NumberedEdge } from "../page.js";

type Reading = [side: "up" | "down" | "related", words: string];

/** Reads as "this node WORDS the node of that number". */
export type Step = [...Reading, node: number];

function readingsOf(type: string): [fromItsSource: Reading, fromItsTarget: Reading] {
  const { upstream, forwards, backwards } = linkType(type);
  const sideOf = (end: string): Step[0] => (upstream === "neither" ? "related" : upstream === end ? "up" : "down");
  return [
    [sideOf("to"), forwards],
    [sideOf("from"), backwards],
  ];
}

/**
 * The steps from each of `count` nodes. Each link is seen from both ends, and once even if both ends state it.
 * There can be millions, so they are held as numbers: for each node, a chain from its last step back to its first.
 */
export function stepsAmong(count: number, edges: Iterable<NumberedEdge>): (node: number) => Step[] {
  const readings: Reading[] = [];
  const firstReadings = new Map<string, number>();
  const lasts = new Int32Array(count).fill(-1);
  let chains = new Int32Array(1024);
  let used = 0;
  function add(origin: number, reading: number, node: number): void {
    if (used + 3 > chains.length) {
      const full = chains;
      chains = new Int32Array(2 * full.length);
      chains.set(full);
    }
    chains.set([lasts[origin] ?? -1, reading, node], used);
    lasts[origin] = used;
    used += 3;
  }
  for (const { from, to, type } of edges) {
    if (from === to) continue;
    const reading = cached(firstReadings, type, () => readings.push(...readingsOf(type)) - 2);
    add(from, reading, to);
    add(to, reading + 1, from);
  }
  return (origin) => {
    const steps: Step[] = [];
    for (let at = lasts[origin] ?? -1; at >= 0; at = chains[at] ?? -1) {
      const reading = readings[chains[at + 1] ?? 0];
      if (reading) steps.push([reading[0], reading[1], chains[at + 2] ?? 0]);
    }
    const seen = new Set<string>();
    return steps.reverse().filter(([side, words, node]) => seen.size < seen.add(`${side} ${words} ${node}`).size);
  };
}
