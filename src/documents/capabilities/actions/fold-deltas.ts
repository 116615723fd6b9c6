import { collect } from "../../../base/lib/collections.js";
import { type Finding, isError, SpecwardenError, warning } from "../../../base/lib/findings.js";
import { rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { create, type Edit } from "../../../base/snapshot/edits.js";
import { requirementChanges } from "../changes.js";
import { deltaFindings, deltasIn, foldDeltas } from "../deltas.js";

/** Folds every delta of an increment into its capability, or refuses with every conflict. */
export async function planFold(project: Project, folder: string): Promise<Omit<Plan<never>, "result">> {
  const folded = await foldDeltas(project, folder);
  const findings = folded.flatMap(deltaFindings);
  if (findings.some(isError)) throw new SpecwardenError(findings, 1);
  const edits = folded
    .filter(({ steps }) => steps.length > 0)
    .map(({ current, path, text }) => (current ? rewrite(current, text) : create(path, text)));
  return { edits, findings, folded: requirementChanges(folded) };
}

/** Gives an increment's deltas to the one that continues it. They are copied, so that links to them stay true. */
export const handOverDeltas = async (project: Project, from: string, to: string): Promise<Edit[]> =>
  collect(await deltasIn(project, from), async ({ file }) => create(to + file.path.slice(from.length), file.bytes));

/** Warns of deltas that are not folded: only a person can tell whether work that was cut short meets them. */
export const warnOfUnfolded = async (project: Project, folder: string): Promise<Finding[]> =>
  (await deltasIn(project, folder)).map(({ capability, file }) =>
    warning("delta-unfolded", `This delta is not folded into ${capability}, since the work was cut short.`, {
      path: file.path,
      fix: "Copy what was built into the capability's spec, or into the delta of another increment.",
    }),
  );
