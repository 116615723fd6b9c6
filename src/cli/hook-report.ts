import type { Repository } from "../git/repository.js";
import { hookFindings, hookStatus } from "../setup/hook-status.js";
import { describeStep, type Step } from "../setup/steps.js";
import type { Edit } from "../snapshot/edits.js";
import type { Reply } from "./output.js";
import { tick } from "./style.js";
import { withEdits } from "./writing.js";

/** Says that the hooks are installed only after looking. */
export async function reportHooks(repo: Repository): Promise<Required<Pick<Reply, "data" | "findings" | "text">>> {
  const status = await hookStatus(repo);
  const names = status.hooks.map(({ name }) => name).join(", ");
  const text = status.installed
    ? [tick(`Hooks installed in ${status.folder}: ${names}`)]
    : status.hooks.map(({ name, reason }) => (reason ? `✗ ${name} is off: ${reason}` : tick(`${name} is on`)));
  return { data: status, findings: hookFindings(repo, status), text };
}

/** Adds the edits to a reply, and in a dry run also what would change in git's own folder. */
export function withSteps(repo: Repository, reply: Reply, edits: Edit[], steps: Step[], dryRun = false): Reply {
  const listed = withEdits(reply, edits, dryRun);
  if (!dryRun || steps.length === 0) return listed;
  const opening = edits.length > 0 ? (listed.text ?? []) : ["Dry run. This would:"];
  return { ...listed, text: [...opening, ...steps.map((step) => `  ${describeStep(repo, step)}`)] };
}
