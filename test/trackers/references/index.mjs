import { createRequire } from "node:module";

/** Loads a package or a JSON file from this folder's dependencies. */
export const reference = createRequire(import.meta.url);

export { createEmulator } from "emulate";
