import { inBatches } from "../../../base/project/batches.js";
import type { Pair } from "../../../base/project/pairs.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { loadEvidence, proofFrom } from "../evidence.js";
import type { IncrementFolder } from "../folders.js";
import { loadIncrement } from "../increments.js";
import { idKey } from "../read/local-ids.js";
import { claimsCompletion, describeUnproven, unprovenAmong } from "../unproven.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

async function judgeIncrement({ before, after }: Change, pair: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  const now = pair.now && (await loadIncrement(after, pair.now));
  if (!now || !claimsCompletion(now)) return [];
  const was = pair.was && (await loadIncrement(before, pair.was));
  if (was && claimsCompletion(was)) return [];

  const evidence = await loadEvidence(after, now);
  const unproven = unprovenAmong(now, proofFrom(now, evidence.data?.criteria ?? []));
  const [oversized] = now.specFile?.oversized ? now.specFile.problems : [];
  const unread = oversized ?? (unproven.length > 0 ? evidence.problems[0] : undefined);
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
