// Runs in the browser too. The graph's data is split into files, and the page loads only those of the nodes in view.
import { looseName } from "../search/words.js";

/** An increment's stories, criteria and tasks, whose IDs start alike, go into one file. */
export const shardKey = (id: string): string => id.split("/", 1)[0] ?? "";

/** The name of the data file that holds a node. `adr 7` gives the same as `ADR-0007`. */
export function shardName(id: string, shardCount: number): string {
  let hash = 0;
  for (const letter of looseName(shardKey(id))) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0;
  return `graph/${hash % shardCount}`;
}
