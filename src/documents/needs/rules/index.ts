import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { isNeedsSource, usesNeeds } from "../places.js";

type Judge = (change: Change) => Promise<RuleFinding[]>;

/** Settings on either side count, so a commit cannot unseal by removing them. Without any, no .rst file is read. */
const needsRule = (name: Rule["name"], load: () => Promise<Judge>): Rule => ({
  name,
  concerns: isNeedsSource,
  judge: async (change) =>
    (await usesNeeds(change.before)) || (await usesNeeds(change.after)) ? (await load())(change) : [],
});

export const needsSealed = needsRule("decision-sealed", async () => (await import("./sealed.js")).judgeSeals);

export const needsInvalid = needsRule("decision-invalid", async () => (await import("./invalid.js")).findInvalidNeeds);

export const needsSwitchedOff: Rule = {
  name: "policy-loosened",
  concerns: (path) => /(?:^|\/)(?:ubproject|pharaoh)\.toml$/.test(path),
  async judge({ before, after, paths: [path] }) {
    if (!(await usesNeeds(before)) || (await usesNeeds(after))) return [];
    const message = "Without ubproject.toml or pharaoh.toml, the decisions in .rst files are no longer sealed.";
    return [{ subject: "sphinx-needs", message, path, fix: "If that is not meant, put the file back." }];
  },
};
