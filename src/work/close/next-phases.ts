import { collect } from "../../base/lib/collections.js";
import { shellQuote } from "../../base/lib/findings.js";
import { frontMatterLinks } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { hasEnded } from "../../base/project/statuses.js";
import { type LoadedIncrement, loadIncrement } from "../../documents/increments/increments.js";
import { openIncrements } from "../../documents/increments/state.js";
import { phasesAfter } from "../../documents/planning/kinds.js";
import { type PlanningDocument, planningOfKinds } from "../../documents/planning/planning.js";
import { readPlanningName } from "../../documents/planning/read.js";
import { backlogOf } from "../start.js";
import type { Step } from "../status.js";

const names = ({ fields, metadata }: LoadedIncrement, spec: PlanningDocument): boolean =>
  [...frontMatterLinks(fields), ...frontMatterLinks(metadata)].some(({ type, target }) => {
    const named = readPlanningName(`(${target})`);
    return (type === "implements" || type === "parent") && named?.kind === spec.kind && named.number === spec.number;
  });

/** For each planning spec that a completed increment implements: the command that takes it to its next phase. */
export async function nextPhases(project: Project, completed: LoadedIncrement): Promise<Step[]> {
  const { documents } = await planningOfKinds(project, ["spec"]);
  const specs = documents.filter((spec) => !hasEnded(spec.status) && names(completed, spec));
  if (specs.length === 0) return [];
  const open = await collect(await openIncrements(project), (folder) => loadIncrement(project, folder));
  const unfinished = [...open, ...(await backlogOf(project))];
  return specs.flatMap((spec) => {
    const other = unfinished.find((each) => names(each, spec));
    const wanted = other ? ["InProgress"] : ["NeedsManualTest", "Complete"];
    const [phase, further] = wanted.filter((each) => phasesAfter(spec.kind, spec.status).includes(each));
    let reason = `it is ${spec.status}, and its work is done${further ? `; or ${further}, if it needs no test by hand` : ""}`;
    if (other) reason = `it is ${spec.status}, and ${other.id} is still to do`;
    return phase ? { command: `sw mark ${shellQuote(spec.id)} ${phase}`, reason } : [];
  });
}
