import { localDay } from "../../base/lib/dates.js";
import { badInput, formatFixOptions, shellQuote } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import { HOME } from "../../base/project/paths.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { markCapability } from "../../documents/capabilities/actions/mark.js";
import { planStatus } from "../../documents/decisions/actions/status.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import type { KnownStatus } from "../../documents/decisions/read/status.js";
import { allPlanning } from "../../documents/planning/planning.js";
import { findArtifact } from "../../graph/graph.js";
import type { GitContext } from "../git-context.js";
import { syncedOnDone } from "../steps.js";
import { planPhase } from "./mark-planning.js";
import { withLinksMended } from "./phase-moves.js";

interface MarkRequest {
  id: string;
  status: string;
  by?: string;
}

/** Changes a status, and rebuilds the living docs where `sw done` would. The result is the artifact's path afterwards. */
export async function planMark(project: Project, around: GitContext, request: MarkRequest): Promise<Plan<string>> {
  const plan = await planForKind(project, around, request);
  return plan.edits.length > 0 ? syncedOnDone(project, plan) : plan;
}

async function planForKind(project: Project, around: GitContext, request: MarkRequest): Promise<Plan<string>> {
  const artifact = await findArtifact(project, request.id);
  const planned = (await allPlanning(project)).documents.find(({ path }) => path === artifact.path);
  if (planned) {
    const plan = await planPhase(project, planned, { ...request, day: localDay(around.now) });
    return withLinksMended(project, around, plan);
  }
  const status = request.status.toLowerCase();
  const isRecord = artifact.kind === "decision" && recordNameOf(project, artifact.path) !== undefined;
  if (!isRecord && artifact.kind !== "capability") throw notMarkable(artifact);
  if (request.by !== undefined && !(isRecord && status === "superseded")) {
    throw badInput("usage", "--by is for a planning artifact that becomes Superseded.", { fix: "Leave it out." });
  }
  if (!isRecord) return markCapability(project, artifact, status);
  const plan = await planStatus(project, artifact.path, decisionStatus(artifact, status), around.now);
  return withLinksMended(project, around, { ...plan, result: plan.result.path });
}

/** Our words for the status of a decision, and swain's. */
const DECISION_STATUSES = new Map<string, KnownStatus>([
  ["proposed", "proposed"],
  ["accepted", "accepted"],
  ["active", "accepted"],
  ["rejected", "rejected"],
  ["abandoned", "rejected"],
  ["deprecated", "deprecated"],
  ["retired", "deprecated"],
]);

function decisionStatus({ id }: Artifact, typed: string): KnownStatus {
  const status = DECISION_STATUSES.get(typed);
  if (status) return status;
  const message =
    typed === "superseded"
      ? `${id} is superseded by accepting the record that replaces it.`
      : `"${typed}" is not a status of ${id}. It can be marked accepted (Active), rejected (Abandoned) or deprecated (Retired).`;
  throw badInput("usage", message, { fix: `To replace it:  sw adr supersede ${shellQuote(id)} "TITLE"` });
}

function notMarkable({ id, kind, path, line }: Artifact): Error {
  const [owner = "", local = ""] = id.split("/").map(shellQuote);
  const fixes: Record<string, string> = {
    increment: formatFixOptions(
      ["Start it", `sw start ${owner}`],
      ["Pause it", `sw pause ${owner}`],
      ["Resume it", `sw resume ${owner}`],
      ["Complete it", `sw done ${owner}`],
      ["Abandon it", `sw close ${owner} --abandon --reason "TEXT"`],
    ),
    task: formatFixOptions(
      ["Tick it", `sw task done ${local} --in ${owner}`],
      ["Skip it", `sw task skip ${local} --in ${owner}`],
      ["Reopen it", `sw task undo ${local} --in ${owner}`],
    ),
    story: `It follows its tasks:  sw task done TASK --in ${owner}`,
    criterion: `It is ticked once its tasks are done:  sw task done TASK --in ${owner}`,
    requirement: "It changes through a delta in an increment, which  sw done  folds in.",
    decision: `Replace it with a new one:  sw adr supersede ${shellQuote(id)} "TITLE"`,
  };
  const usual = Object.hasOwn(fixes, kind) ? fixes[kind] : "Edit it where it is written.";
  const fix = isWithin(`${HOME}/intent`, path) ? "Record a decision:  sw intent decide" : usual;
  return badInput("usage", `sw mark does not set the status of the ${kind} ${id}.`, { path, line, fix });
}
