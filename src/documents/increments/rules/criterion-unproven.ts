import { inBatches } from "../../../base/project/batches.js";
import type { Pair } from "../../../base/project/pairs.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { loadEvidence } from "../evidence.js";
import type { IncrementFolder } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { idKey } from "../read/local-ids.js";
import { claimsCompletion, describeUnproven, findUnproven } from "../unproven.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

async function judgeIncrement({ before, after }: Change, pair: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  const now = pair.now && (await loadIncrement(after, pair.now));
  if (!now || !claimsCompletion(now)) return [];
  const was = pair.was && (await loadIncrement(before, pair.was));
  if (was && claimsCompletion(was)) return [];

  const unproven = await findUnproven(after, now);
  const [problem] = now.specFile?.oversized ? now.specFile.problems : [];
  const [damage] = unproven.length > 0 ? (await loadEvidence(after, now)).problems : [];
  const unread = problem ?? damage;
  if (unread) {
    const { path, line, fix } = unread;
    return [{ subject: now.id, path, line, fix, message: `The proof of ${now.id} cannot be read. ${unread.message}` }];
  }
  return unproven.map((proof) => ({ subject: now.id, content: idKey(proof.id), ...describeUnproven(now, proof) }));
}

/** It reads evidence.json and runs no test. */
export const criterionUnproven: Rule = {
  name: "criterion-unproven",
  concerns: (path, project) => project.config.tests.required && inIncrement(path),
  judge: async (change) => (await inBatches(change, await touchedIncrements(change), judgeIncrement)).flat(),
};
