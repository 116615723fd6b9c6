// Closing work that lies in another tool's layout.

import { localDay, localInstant } from "../../base/lib/dates.js";
import { formatFixOptions, refusal, SpecwardenError, shellQuote } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { type Edit, remove } from "../../base/snapshot/edits.js";
import { exists, parentOf } from "../../base/snapshot/snapshot.js";
import { outline } from "../../base/text/markdown/outline.js";
import { decode } from "../../base/text/text.js";
import { planFold, warnOfUnfolded } from "../../documents/capabilities/actions/fold-deltas.js";
import { archiveCommand, isLeftToOpenSpec } from "../../documents/capabilities/deltas.js";
import { readRequirements } from "../../documents/capabilities/read/requirements.js";
import { setMetadata, wrongStatus } from "../../documents/increments/actions/status.js";
import {
  findUnfinishedWork,
  requireReadableWork,
  unreadableWarnings,
  waysToClose,
} from "../../documents/increments/actions/unfinished.js";
import { handleOf } from "../../documents/increments/folders.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { homeFolderOf } from "../../documents/increments/layouts/folders.js";
import type { Layout } from "../../documents/increments/layouts/layout.js";
import { ARCHIVE_DATE } from "../../documents/increments/layouts/openspec.js";
import { readYaml } from "../../documents/increments/layouts/task-files.js";
import type { GitContext } from "../git-context.js";
import { moveFolders } from "../move-increments.js";
import { andThen } from "../steps.js";

/** Folds and archives an OpenSpec change. Where the boxes close the work, it only checks that none is open. */
export async function completeInLayout(
  project: Project,
  around: GitContext,
  layout: Layout,
  increment: LoadedIncrement,
): Promise<Plan<string>> {
  const isArchived = layout.closedBy === "archive" && increment.shelf === "_archive";
  if (isArchived || increment.reason !== undefined) throw wrongStatus(increment, "completed");
  requireReadableWork(increment);
  const warnings = unreadableWarnings(project, increment);
  const refusals = findUnfinishedWork(increment);
  if (refusals.length > 0) throw new SpecwardenError(warnings.concat(refusals), 1);
  if (layout.closedBy === "boxes") return { edits: [], result: increment.path, findings: warnings };

  if (await isLeftToOpenSpec(project, increment)) {
    throw refusal(
      "wrong-layout",
      `${increment.id} changes the specs of an OpenSpec folder that sw does not fold into.`,
      {
        path: increment.path,
        fix: `Have OpenSpec archive it:  ${await archiveCommand(project, increment)}`,
      },
    );
  }
  const { edits: folds, findings = [], folded } = await planFold(project, increment.path, around);
  const edits = await retireEmptied(project, increment, folds);
  return archive(project, around, increment, { edits, findings: warnings.concat(findings), folded, result: undefined });
}

/** To OpenSpec a spec with no requirement is invalid. It deletes one, but only where the change says that it may. */
async function retireEmptied(project: Project, { id, path }: LoadedIncrement, folds: Edit[]): Promise<Edit[]> {
  const emptied = folds.filter(
    (edit) => edit.kind === "write" && readRequirements(outline(decode(edit.content).text)).length === 0,
  );
  const [first] = emptied;
  if (!first) return folds;
  const settings = `${path}/.openspec.yaml`;
  if (String((await readYaml(project, settings)).retire_capabilities) !== "true") {
    throw refusal("delta-conflict", `${id} removes the last requirement of this capability.`, {
      path: first.path,
      fix: `To delete its spec, add this line to ${settings}:  retire_capabilities: true`,
    });
  }
  return folds.map((edit) => (emptied.includes(edit) ? remove(edit.path) : edit));
}

/** These tools have no place for a reason, so it goes into a metadata.json beside their files. The boxes stay. */
export async function closeInLayout(
  project: Project,
  around: GitContext,
  layout: Layout,
  increment: LoadedIncrement,
  closure: { kind: string; reason: string },
): Promise<Plan<string>> {
  if (closure.kind === "move") {
    throw refusal(
      "wrong-layout",
      `sw starts no work in ${layout.tool}'s layout, so the open tasks have nowhere to go.`,
      {
        path: increment.path,
        fix: `Move them with ${layout.tool}, or leave them:\n${formatFixOptions(...waysToClose(handleOf(increment), false))}`,
      },
    );
  }
  const isAbandoned = closure.kind === "abandon";
  // The tool itself has archived it, and folded its deltas. Only the reason is missing.
  if (increment.shelf === "_archive" && !isAbandoned) {
    return { edits: [setMetadata(increment, { closeReason: closure.reason })], result: increment.path };
  }
  const recorded = setMetadata(increment, {
    status: isAbandoned ? "abandoned" : "completed",
    pausedReason: undefined,
    closure: { ...closure, at: localInstant(around.now) },
  });
  const plan = { edits: [recorded], result: increment.path };
  if (layout.closedBy === "boxes" || increment.shelf === "_archive") return plan;
  const findings = isAbandoned ? [] : await warnOfUnfolded(project, increment.path);
  return archive(project, around, increment, { ...plan, findings });
}

/** Adds the move to `archive/`, under a name that starts with the day. */
async function archive(
  project: Project,
  around: GitContext,
  { id, path }: LoadedIncrement,
  plan: Plan<unknown>,
): Promise<Plan<string>> {
  const name = ARCHIVE_DATE.test(id) ? id : `${localDay(around.now)}-${id}`;
  const destination = `${(await homeFolderOf(project, path)) ?? parentOf(path)}/archive/${name}`;
  if (await exists(project.files, destination)) {
    throw refusal("file-exists", `The archive already holds ${name}.`, {
      path: destination,
      fix: `Give this change another name first:  git mv ${shellQuote(path)} ${shellQuote(`${path}-2`)}`,
    });
  }
  const moved = await andThen(project, plan, (after) => moveFolders(after, around, new Map([[path, destination]])));
  return { ...moved, result: destination };
}
