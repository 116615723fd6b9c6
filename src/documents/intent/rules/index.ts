import type { Document } from "../../../base/project/documents.js";
import type { Rule } from "../../../base/project/rule.js";
import { compareJson, type SealFormat } from "../../../base/project/seal.js";
import { intentKindOf } from "../paths.js";

// The schemas are loaded only by a change that touches an intent record.
const concerns = (path: string): boolean => intentKindOf(path) !== undefined;

const loadSeal = (): Promise<typeof import("./sealed.js")> => import("./sealed.js");

export const intentFormat: SealFormat<Document> = {
  concerns,
  read: async (project, paths) => (await loadSeal()).readIntentRecords(project, paths),
  compare: compareJson,
  alternatives: async ({ path }) => (await loadSeal()).alternativesTo(path),
};

export const defaultPackagesSealed: Rule = {
  name: "decision-sealed",
  byBase: true,
  concerns: (path) => intentKindOf(path) === "package",
  judge: async (change) => (await loadSeal()).findRedefinedPackages(change),
};

export const intentInvalid: Rule = {
  name: "decision-invalid",
  concerns,
  judge: async (change) => (await import("./invalid.js")).newFaults(change),
};
