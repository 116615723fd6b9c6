import { shardName } from "../../src/site/explorer/shards.ts";
import { looseName } from "../../src/site/search/words.ts";
import { load } from "./load.js";

const shardCount = Number(document.getElementById("graph").dataset.shards);

export const hashOf = (id) => `#${encodeURIComponent(id)}`;

/** The nodes of the data file in which this ID would be. */
export const nodesNear = (id) => load(shardName(id, shardCount));

/** The node with an ID, which may be loosely typed. */
export async function findNode(id) {
  const nodes = await nodesNear(id);
  const name = looseName(id);
  return nodes.find((node) => node.id === id) ?? nodes.find((node) => looseName(node.id) === name);
}
