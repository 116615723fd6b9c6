import { gitVersion } from "../../base/git/installation.js";
import type { Repository } from "../../base/git/repository.js";
import { codeOf, type Finding, messageOf, SpecwardenError, warning } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { layoutsCheck } from "../layouts.js";
import { agentInstructions } from "./agents.js";
import type { Check, CheckContext, Diagnosis, Repair } from "./check.js";
import { decisionFolders, decisionSeals } from "./decisions.js";
import { hooks, runBits } from "./hooks.js";
import { age, folderNames, metadata, statuses } from "./increments.js";
import { interrupted, locks, worktrees } from "./leftovers.js";
import { pipelines } from "./pipelines.js";
import { configuration, livingDocs, numbers, plugins, settings } from "./project.js";

/** The first git whose `rev-parse` knows `--end-of-options`. */
const OLDEST_GIT = "2.30";
const OLDEST_NODE = "20.19";

function checkVersion(tool: string, version: string, oldest: string): Diagnosis {
  const message = `${tool} ${version} is too old: Specwarden needs ${oldest}.`;
  const tooOld = version.localeCompare(oldest, "en", { numeric: true }) < 0;
  return {
    fine: `${tool} ${version}`,
    problems: tooOld ? [warning("version-too-old", message, { fix: `Install ${tool} ${oldest} or later.` })] : [],
  };
}

/** In the order of repair: any write clears locks and journals, and the living docs are made from all the rest. */
const CHECKS: Record<string, Check> = {
  git: async ({ repo }) => checkVersion("git", await gitVersion(repo), OLDEST_GIT),
  node: async () => checkVersion("Node.js", process.versions.node, OLDEST_NODE),
  locks,
  "interrupted-write": interrupted,
  worktrees,
  configuration,
  settings,
  plugins,
  layouts: layoutsCheck,
  "run-bits": runBits,
  hooks,
  pipelines,
  agents: agentInstructions,
  metadata,
  "folder-names": folderNames,
  statuses,
  "decision-folders": decisionFolders,
  "decision-seals": decisionSeals,
  numbers,
  "increment-age": age,
  "living-docs": livingDocs,
};

export interface Outcome {
  name: string;
  status: "ok" | "repaired" | "warning" | "skipped";
  message: string;
  /** What is still wrong. */
  problems: Finding[];
  /** Whether `--fix` would mend some of it. */
  fixable: boolean;
  repair?: Repair;
}

async function loadContext(repo: Repository, now: Date): Promise<CheckContext> {
  try {
    return { repo, now, project: await currentProject(repo), broken: [] };
  } catch (cause) {
    // A bad file is a row of the table. Where there is no project, there is nothing to examine.
    if (!(cause instanceof SpecwardenError) || !cause.findings.every(({ path }) => path)) throw cause;
    return { repo, now, project: undefined, broken: cause.findings };
  }
}

/** One check that fails must not hide the others. */
function problemsOf(cause: unknown): Finding[] {
  if (cause instanceof SpecwardenError) return cause.findings;
  if (!/^E[A-Z]+$/.test(String(codeOf(cause)))) throw cause;
  return [warning("system-error", messageOf(cause), { fix: "Check the permissions and the free space." })];
}

async function diagnose(check: Check, context: CheckContext): Promise<Diagnosis & { skipped?: boolean }> {
  const found = await check(context).catch((cause): Diagnosis => ({ fine: "", problems: problemsOf(cause) }));
  return "skipped" in found ? { fine: found.skipped, problems: [], skipped: true } : found;
}

function outcomeOf(name: string, { problems, fine, skipped, repair }: Diagnosis & { skipped?: boolean }): Outcome {
  const [first] = problems;
  if (!first) return { name, status: skipped ? "skipped" : "ok", message: fine, problems, fixable: false };
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
  return {
    name,
    status: "warning",
    message: `${first.path ? `${first.path}: ` : ""}${first.message}${more}`,
    problems: problems.map((problem) => ({ ...problem, severity: "warning" })),
    fixable: repair !== undefined,
  };
}

/** Runs every check. A repair counts only if the check, run again, finds nothing. */
export async function runChecks(repo: Repository, mode: "look" | "fix" | "dry-run"): Promise<Outcome[]> {
  const now = new Date();
  let context = await loadContext(repo, now);
  const outcomes: Outcome[] = [];
  for (const [name, check] of Object.entries(CHECKS)) {
    const found = await diagnose(check, context);
    if (mode === "look" || found.problems.length === 0 || !found.repair) {
      outcomes.push(outcomeOf(name, found));
      continue;
    }
    try {
      const repair = await found.repair(mode === "dry-run");
      if (mode === "fix") context = await loadContext(repo, now);
      const after = outcomeOf(name, mode === "fix" ? await diagnose(check, context) : found);
      const repaired = after.status === "ok";
      outcomes.push(
        repaired ? { ...after, repair, status: "repaired", message: repair.message } : { ...after, repair },
      );
    } catch (cause) {
      outcomes.push(outcomeOf(name, { fine: "", problems: [...problemsOf(cause), ...found.problems] }));
    }
  }
  return outcomes;
}
