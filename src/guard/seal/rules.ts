import type { RuleName } from "../../base/project/config/schema.js";
import { isConfigPath, MANIFEST } from "../../base/project/paths.js";
import type { Rule } from "../../base/project/rule.js";
import type { SealFormat } from "../../base/project/seal.js";
import { exists } from "../../base/snapshot/snapshot.js";

// The policy is loaded only by a change that touches a record.
const loadPolicy = (): Promise<typeof import("./policy.js")> => import("./policy.js");

export const sealRule = (name: RuleName, format: SealFormat): Rule => ({
  name,
  seal: format,
  byBase: true,
  concerns: format.concerns,
  judge: async (change) => (await loadPolicy()).judgeSeal({ ...change, format, name }),
});

/** A setting that frees a record lands on its own, and then each record that it frees is named. */
export const freedRecordRules = (format: SealFormat): Rule[] =>
  (["decision-sealed", "policy-loosened"] as const).map((name) => ({
    name,
    byBase: true,
    concerns: isConfigPath,
    async judge(change) {
      // The first `sw init` settles which folders hold records, among much else.
      const passes =
        change.settingsAlone ||
        (!(await exists(change.before.files, MANIFEST)) && (await exists(change.after.files, MANIFEST)));
      if (passes !== (name === "policy-loosened")) return [];
      return (await (await loadPolicy()).findFreed(format, change)).map(({ subject, id, path }) => ({
        subject: `${subject} is freed`,
        path,
        message: `Under the new settings, ${id} is no longer sealed.`,
        fix: passes
          ? "Have a reviewer confirm that this is meant."
          : "Keep it sealed, or land the setting with no other change.",
      }));
    },
  }));
