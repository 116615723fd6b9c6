import type { Rule } from "../../../base/project/rule.js";
import type { SealFormat } from "../../../base/project/seal.js";
import type { Need } from "../needs.js";
import { isNeedsSource, usesNeeds } from "../places.js";

const loadSeal = (): Promise<typeof import("./sealed.js")> => import("./sealed.js");

/** sphinx-needs decisions, which are sealed directive by directive so that their file can grow. */
export const needsFormat: SealFormat<Need> = {
  concerns: isNeedsSource,
  read: async (project, paths) => ((await usesNeeds(project)) ? (await loadSeal()).readSealables(project, paths) : []),
  compare: async (was, now, after) => (await loadSeal()).compareNeeds(was, now, after),
  alternatives: async (was) => (await loadSeal()).alternativesTo(was),
  sharesFiles: true,
};

/** Settings on either side count. Without any, no .rst file is read. */
export const needsInvalid: Rule = {
  name: "decision-invalid",
  concerns: isNeedsSource,
  async judge(change) {
    if (!(await usesNeeds(change.before)) && !(await usesNeeds(change.after))) return [];
    return (await import("./invalid.js")).findInvalidNeeds(change);
  },
};

export const needsSwitchedOff: Rule = {
  name: "policy-loosened",
  byBase: true,
  concerns: (path) => /(?:^|\/)(?:ubproject|pharaoh)\.toml$/.test(path),
  async judge({ before, after, paths: [path] }) {
    if (!(await usesNeeds(before)) || (await usesNeeds(after))) return [];
    const message = "Without ubproject.toml or pharaoh.toml, the decisions in .rst files are no longer sealed.";
    return [{ subject: "sphinx-needs", message, path, fix: "If that is not meant, put the file back." }];
  },
};
