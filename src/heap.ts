import { setFlagsFromString } from "node:v8";

/** Parsing makes garbage by the gigabyte, and left to itself V8 would hold on to much of it. */
export function collectSooner(growthPercent = 20): void {
  // Where memory is plentiful, the heap may otherwise grow to four times what is in use.
  setFlagsFromString(`--heap-growing-percent=${growthPercent}`);
  // A long table's tokens outlive a collection, from which V8 would conclude that all tokens are there to stay.
  setFlagsFromString("--no-allocation-site-pretenuring");
}
