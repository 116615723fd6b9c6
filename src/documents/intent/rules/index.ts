import type { Rule } from "../../../base/project/rule.js";
import { intentKindOf } from "../paths.js";

// The schemas are loaded only by a change that touches an intent record.
const concerns = (path: string): boolean => intentKindOf(path) !== undefined;

export const intentSealed: Rule = {
  name: "decision-sealed",
  concerns,
  judge: async (change) => (await import("./sealed.js")).brokenSeals(change),
};

export const intentInvalid: Rule = {
  name: "decision-invalid",
  concerns,
  judge: async (change) => (await import("./invalid.js")).newFaults(change),
};
