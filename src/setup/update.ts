import { defaultBranch } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { badInput, type Finding, warning } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { preview } from "../base/snapshot/edits.js";
import type { Snapshot } from "../base/snapshot/snapshot.js";
import { packageVersion } from "../package.js";
import { planAgents } from "./agents/install.js";
import { pipelinePath, pipelinePaths } from "./ci/pipelines.js";
import { sourceProblems } from "./ci/source.js";
import { surveyHooks } from "./hooks/survey.js";
import { installedFiles } from "./installed-files.js";
import { readManifest, recordFiles, refuseNewer, saveManifest } from "./manifest.js";
import { type FileUpdate, updateFile } from "./update-file.js";

/** GitHub would wait for ever for a required check of the old name. */
async function renamedJob(before: Snapshot, after: Snapshot): Promise<Finding[]> {
  const path = pipelinePath("github");
  const hasOldName = async (files: Snapshot): Promise<boolean> => /^ {2}check:/m.test(String(await files.read(path)));
  if (!(await hasOldName(before)) || (await hasOldName(after))) return [];
  const fix = "If a branch rule requires the check `check`, require `specwarden` instead.";
  return [warning("update-setting", "The job `check` is now named `specwarden`.", { path, fix })];
}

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
  const installed = await installedFiles(repo.root, files, { ...manifest, hooks }, survey.huskyFolder);
  const agents = await planAgents(repo.root, project, manifest, "update");
  const wanted = [...installed.filter(({ starter }) => !starter), ...agents.whole];
  const plans = await Promise.all(wanted.map((file) => updateFile(files, file, was)));
  const result = plans.map((plan) => plan.result);
  // A deleted file keeps its old record, which is still its base if git brings it back.
  const ours = wanted.filter((_, at) => result[at]?.status !== "unmanaged" && result[at]?.status !== "deleted");
  const edits = [...plans, ...agents.plans].flatMap((plan) => plan.edits);
  const removed = edits.filter(({ kind }) => kind === "remove").map(({ path }) => path);
  const after = (await preview(files, edits)).files;
  const aboutCi = [...(await sourceProblems(after, pipelinePaths(manifest))), ...(await renamedJob(files, after))];
  return {
    edits: [...edits, ...saveManifest(was, recordFiles(manifest, ours, removed))],
    findings: [...plans.flatMap(({ findings = [] }) => findings), ...agents.findings, ...aboutCi],
    result: [...result, ...agents.plans.map((plan) => plan.result)],
  };
}
