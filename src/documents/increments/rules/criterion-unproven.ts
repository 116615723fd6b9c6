import { inBatches } from "../../../base/project/batches.js";
import type { Pair } from "../../../base/project/pairs.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { loadEvidence, type Proof, proofFrom } from "../evidence.js";
import type { IncrementFolder } from "../folders.js";
import { type LoadedIncrement, loadIncrement } from "../increments.js";
import { idKey } from "../read/local-ids.js";
import { claimsCompletion, describeUnproven, unprovenAmong } from "../unproven.js";
import { inWork, touchedWork } from "./touched-work.js";

async function findUnproven(project: Project, increment: LoadedIncrement): Promise<Proof[]> {
  const { data } = await loadEvidence(project, increment);
  return unprovenAmong(increment, proofFrom(increment, data?.criteria ?? []));
}

const toFinding = (increment: LoadedIncrement, proof: Proof): RuleFinding => ({
  subject: increment.id,
  content: idKey(proof.id),
  ...describeUnproven(increment, proof),
});

async function judgeCompletion(project: Project, increment: LoadedIncrement): Promise<RuleFinding[]> {
  const { id, specFile } = increment;
  const unproven = await findUnproven(project, increment);
  const damage = unproven.length > 0 ? (await loadEvidence(project, increment)).problems : [];
  const [unread] = specFile?.oversized ? specFile.problems : damage;
  if (!unread) return unproven.map((proof) => toFinding(increment, proof));
  const { path, line, fix, message } = unread;
  return [{ subject: id, path, line, fix, message: `The proof of ${id} cannot be read. ${message}` }];
}

/** Deleting a criterion is the shortest way round the rule. */
function warnOfDroppedCriteria(was: LoadedIncrement, now: LoadedIncrement): RuleFinding[] {
  const kept = new Set(now.criteria.map(({ id }) => idKey(id)));
  const dropped = was.criteria.filter(({ id }) => !kept.has(idKey(id)));
  if (dropped.length === 0 || now.reason) return [];
  return [
    {
      subject: now.id,
      warning: true,
      path: now.specFile?.path,
      message: `${now.id} is completed without criteria that it had.`,
      diff: dropped.map(({ id, text }) => `- ${id}: ${text}`),
      fix: "Have a reviewer confirm that they are not needed.",
    },
  ];
}

async function judgeIncrement({ before, after }: Change, pair: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  const now = pair.now && (await loadIncrement(after, pair.now));
  if (!now || !claimsCompletion(now)) return [];
  const was = pair.was && (await loadIncrement(before, pair.was));
  if (!was) return judgeCompletion(after, now);
  if (!claimsCompletion(was)) return [...(await judgeCompletion(after, now)), ...warnOfDroppedCriteria(was, now)];
  // It was completed earlier, so only proof that this change takes away is of interest.
  const known = new Set((await findUnproven(before, was)).map(({ id }) => idKey(id)));
  const lost = (await findUnproven(after, now)).filter(({ id }) => !known.has(idKey(id)));
  return lost.map((proof) => ({ ...toFinding(now, proof), warning: true }));
}

/** It reads evidence.json and runs no test. */
export const criterionUnproven: Rule = {
  name: "criterion-unproven",
  concerns: (path, project) => project.config.tests.required && inWork(path, project),
  judge: async (change) => (await inBatches(change, await touchedWork(change), judgeIncrement)).flat(),
};
