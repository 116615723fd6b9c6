import type { Repository } from "../../base/git/repository.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import { pathFrom } from "../../base/lib/paths.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { hookPaths } from "../../setup/hooks/files.js";
import { hookFindings } from "../../setup/hooks/findings.js";
import { hookStatus } from "../../setup/hooks/status.js";
import { describeStep, type Step } from "../../setup/steps.js";
import type { Reply } from "../output.js";
import { tick } from "../style.js";
import { withEdits } from "../writing.js";

/** Says that the hooks are installed only after looking. */
export async function reportHooks(repo: Repository): Promise<Required<Pick<Reply, "data" | "findings" | "text">>> {
  const status = await hookStatus(repo);
  const names = status.hooks.map(({ name }) => name).join(", ");
  const text = status.installed
    ? [tick(`Hooks installed in ${status.folder}: ${names}`)]
    : status.hooks.map(({ name, reason }) => (reason ? `✗ ${name} is off: ${reason}` : tick(`${name} is on`)));
  return { data: status, findings: await hookFindings(repo, status), text };
}

function keptCopies(repo: Repository, steps: Step[]): Finding[] {
  const shown = (path: string): string => pathFrom(repo.root, path);
  return steps.flatMap((step) => {
    if (step.kind !== "write" || !step.copyOf) return [];
    const message = `This hook was edited, or written by another version. Its text is kept in ${shown(step.path)}.`;
    const fix = `While Specwarden's hooks are installed, your own run from ${shown(hookPaths(repo).displaced)}/.`;
    return warning("hook-replaced", message, { path: shown(step.copyOf), fix });
  });
}

/** Adds the edits to a reply, and in a dry run also what would change in git's own folder. */
export function withSteps(repo: Repository, reply: Reply, edits: Edit[], steps: Step[], dryRun = false): Reply {
  const findings = [...(reply.findings ?? []), ...(dryRun ? [] : keptCopies(repo, steps))];
  const listed = withEdits({ ...reply, findings }, edits, dryRun);
  if (!dryRun || steps.length === 0) return listed;
  const opening = edits.length > 0 ? (listed.text ?? []) : ["Dry run. This would:"];
  return { ...listed, text: [...opening, ...steps.map((step) => `  ${describeStep(repo, step)}`)] };
}
