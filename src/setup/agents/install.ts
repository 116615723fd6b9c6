import type { Finding } from "../../base/lib/findings.js";
import { readDocument } from "../../base/project/documents.js";
import type { Plan } from "../../base/project/plan.js";
import { pluginsOf } from "../../base/project/plugins/plugins.js";
import type { Project } from "../../base/project/project.js";
import { remove } from "../../base/snapshot/edits.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { fingerprint, type InstalledFile, type Manifest } from "../manifest.js";
import type { FileUpdate } from "../update-file.js";
import { knownAgents, skillFolders } from "./agents.js";
import { obstacleTo, skippedFileWarning } from "./obstacles.js";

interface AgentSetup {
  /** Skills and commands, which are installed and updated like any other whole file. */
  whole: InstalledFile[];
  /** The edits to the files that are shared with the user, and the removal of skills that nothing supplies now. */
  plans: Plan<FileUpdate>[];
  findings: Finding[];
}

/** What the agents of a manifest need. */
export async function planAgents(
  root: string,
  project: Project,
  manifest: Manifest,
  occasion: "init" | "update",
): Promise<AgentSetup> {
  const agents = knownAgents(manifest.agents);
  if (agents.length === 0) return { whole: [], plans: [], findings: [] };
  const [{ skillFiles }, { planSharedFiles }] = await Promise.all([import("./skills.js"), import("./shared-files.js")]);
  const wanted = await skillFiles(project, agents);
  const obstacles = await Promise.all(wanted.map(({ path }) => obstacleTo(project.files, path)));
  const plans = await planSharedFiles(root, project.files, agents, occasion);
  const { problems } = await pluginsOf(project);
  // A plugin that is only not installed in this clone has not gone.
  if (occasion === "update" && problems.length === 0) plans.push(...(await planRetired(project, manifest, wanted)));
  return {
    whole: wanted.filter((_, at) => obstacles[at] === undefined),
    plans,
    findings: [
      ...problems,
      ...[...new Set(obstacles)].flatMap((path) => (path === undefined ? [] : skippedFileWarning(path))),
      ...plans.flatMap(({ findings = [] }) => findings),
    ],
  };
}

/** The skills of a plugin that has gone are removed, unless the user has changed them. */
async function planRetired(
  { files }: Project,
  manifest: Manifest,
  wanted: InstalledFile[],
): Promise<Plan<FileUpdate>[]> {
  const folders = skillFolders(knownAgents(manifest.agents));
  const current = new Set(wanted.map(({ path }) => path));
  const plans: Plan<FileUpdate>[] = [];
  for (const [path, hash] of Object.entries(manifest.files ?? {})) {
    if (current.has(path) || !folders.some((folder) => isWithin(folder, path))) continue;
    const document = await readDocument(files, path);
    if (document && fingerprint(document.text) === hash) {
      plans.push({ edits: [remove(path)], result: { path, status: "removed" } });
    }
  }
  return plans;
}
