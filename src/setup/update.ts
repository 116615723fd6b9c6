import { defaultBranch } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { badInput } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { packageVersion } from "../package.js";
import { planAgents } from "./agents/install.js";
import { surveyHooks } from "./hooks/survey.js";
import { installedFiles } from "./installed-files.js";
import { readManifest, recordFiles, refuseNewer, saveManifest } from "./manifest.js";
import { type FileUpdate, updateFile } from "./update-file.js";

/** Plans the part of `sw update` that is committed. */
export async function planUpdate(repo: Repository, project: Project): Promise<Plan<FileUpdate[]>> {
  const { files } = project;
  const [was, survey] = await Promise.all([readManifest(files), surveyHooks(repo)]);
  if (!was) throw badInput("no-project", "Specwarden has installed nothing here.", { fix: "Set it up:  sw init" });
  refuseNewer(was);
  const manifest = { ...was, version: packageVersion() };
  if (was.ci?.length) manifest.branch ??= await defaultBranch(repo);
  // `sw hooks install` may have brought husky in after `sw init --hooks none`.
  const hooks = was.hooks !== "git" && survey.state?.place === "husky" ? "husky" : was.hooks;
  const installed = await installedFiles(files, { ...manifest, hooks }, survey.huskyFolder);
  const agents = await planAgents(repo.root, project, manifest, "update");
  const wanted = [...installed.filter(({ starter }) => !starter), ...agents.whole];
  const plans = await Promise.all(wanted.map((file) => updateFile(files, file, was)));
  const result = plans.map((plan) => plan.result);
  // A deleted file keeps its old record, which is still its base if git brings it back.
  const ours = wanted.filter((_, at) => result[at]?.status !== "unmanaged" && result[at]?.status !== "deleted");
  const edits = [...plans, ...agents.plans].flatMap((plan) => plan.edits);
  const removed = edits.filter(({ kind }) => kind === "remove").map(({ path }) => path);
  return {
    edits: [...edits, ...saveManifest(was, recordFiles(manifest, ours, removed))],
    findings: [...plans.flatMap(({ findings = [] }) => findings), ...agents.findings],
    result: [...result, ...agents.plans.map((plan) => plan.result)],
  };
}
