// The repository's side of a sync: what it shows to a tracker, and how it takes the tracker's changes.

export { type LocalItem, localItems } from "./local-items.js";
export { planPull } from "./local-pull.js";
