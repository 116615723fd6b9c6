import { plural, warning } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { perform } from "../../guard/perform.js";
import { knownAgents } from "../agents/agents.js";
import { planSharedFiles } from "../agents/shared-files.js";
import { readManifest } from "../manifest.js";
import { projectCheck, type Repair } from "./check.js";

export const agentInstructions = projectCheck(async (project, { repo }) => {
  const agents = knownAgents((await readManifest(project.files))?.agents);
  if (agents.length === 0) return { skipped: "No coding agent was set up." };
  // What `sw init` would add is what has been deleted since.
  async function planMissing({ files }: Project): Promise<Plan<undefined>> {
    const edits = (await planSharedFiles(repo.root, files, agents, "init")).flatMap((plan) => plan.edits);
    return { edits, result: undefined };
  }
  const messageFor = (path: string): string =>
    path.endsWith(".json")
      ? "Specwarden's hook is missing here, so this agent is not stopped before it edits a sealed record."
      : "Specwarden's block is missing here, so coding agents are not told the process.";
  const fix = "Put it back:  sw doctor --fix\nIf that is meant:  sw init --agents none";
  return {
    fine: "The instructions and hooks for coding agents are in place.",
    problems: (await planMissing(project)).edits.map(({ path }) =>
      warning("instructions-missing", messageFor(path), { path, fix }),
    ),
    async repair(dryRun): Promise<Repair> {
      const { edits } = await perform(repo, planMissing, { dryRun });
      return { message: `Put Specwarden's part back in ${plural(edits.length, "file")}.`, edits };
    },
  };
});
