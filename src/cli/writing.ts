import type { Command } from "commander";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import type { Edit } from "../base/snapshot/edits.js";
import { type Performed, perform } from "../guard/perform.js";
import type { Call } from "./command.js";
import type { Reply } from "./output.js";

export interface DryRunOption {
  dryRun?: boolean;
}

/** Marks a command as one that writes. */
export const addDryRun = (command: Command): Command =>
  command.option("--dry-run", "show what would change, and write nothing");

/** As much of an edit as a reply shows. */
type Listed = Pick<Edit, "kind" | "path"> & { to?: string };

const describe = (edit: Listed): string =>
  `${edit.kind.padEnd(6)} ${edit.path}${edit.kind === "move" ? ` → ${edit.to}` : ""}`;

/** Adds the list of edits to a reply. In a dry run that list stands in place of the text. */
export function withEdits(reply: Reply, edits: Listed[], dryRun = false): Reply {
  const listed = edits.map(({ kind, path, to }) => ({ kind, path, ...(kind === "move" && { to }) }));
  const would =
    edits.length > 0
      ? ["Dry run. This would:", ...edits.map((edit) => `  ${describe(edit)}`)]
      : ["Dry run. Nothing would change."];
  return {
    ...reply,
    data: { ...reply.data, dryRun, edits: listed },
    text: dryRun ? would.concat(reply.preview ?? []) : reply.text,
  };
}

/** Where the limit is by owner, a plan that changes a colleague's increment says whose it is. */
async function withOwnersNamed<T>(project: Project, plan: Plan<T>): Promise<Plan<T>> {
  if (project.config.limits.scope !== "owner") return plan;
  const warnings = await (await import("../work/owners.js")).colleagueWarnings(project, plan.edits);
  return { ...plan, findings: [...warnings, ...(plan.findings ?? [])] };
}

/** Plans an action, has the rules judge it, applies it, and replies with what `report` makes of the outcome. */
export async function act<T>(
  { repo, options }: Call<DryRunOption>,
  action: (project: Project) => Promise<Plan<T>>,
  report: (done: Performed<T>) => Reply | Promise<Reply>,
): Promise<Reply> {
  const done = await perform(repo, async (project) => withOwnersNamed(project, await action(project)), options);
  const reply = await report(done);
  return withEdits({ ...reply, findings: [...done.findings, ...(reply.findings ?? [])] }, done.edits, options.dryRun);
}
