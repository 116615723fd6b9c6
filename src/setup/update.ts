import { badInput } from "../findings.js";
import { defaultBranch } from "../git/remotes.js";
import type { Repository } from "../git/repository.js";
import type { Plan } from "../model/plan.js";
import type { Project } from "../model/project.js";
import { packageVersion } from "../package.js";
import { surveyHooks } from "./hook-survey.js";
import { installedFiles } from "./installed-files.js";
import { readManifest, recordFiles, refuseNewer, saveManifest } from "./manifest.js";
import { type FileUpdate, updateFile } from "./update-file.js";

/** Plans the part of `sw update` that is committed. */
export async function planUpdate(repo: Repository, { files }: Project): Promise<Plan<FileUpdate[]>> {
  const [was, survey] = await Promise.all([readManifest(files), surveyHooks(repo)]);
  if (!was) throw badInput("no-project", "Specwarden has installed nothing here.", { fix: "Set it up:  sw init" });
  refuseNewer(was);
  const manifest = { ...was, version: packageVersion() };
  if (was.ci?.length) manifest.branch ??= await defaultBranch(repo);
  // `sw hooks install` may have brought husky in after `sw init --hooks none`.
  const hooks = was.hooks !== "git" && survey.state?.place === "husky" ? "husky" : was.hooks;
  const wanted = (await installedFiles(files, { ...manifest, hooks }, survey.huskyFolder)).filter(
    ({ starter }) => !starter,
  );
  const plans = await Promise.all(wanted.map((file) => updateFile(files, file, was)));
  const result = plans.map((plan) => plan.result);
  // A deleted file keeps its old record, which is still its base if git brings it back.
  const ours = wanted.filter((_, at) => result[at]?.status !== "unmanaged" && result[at]?.status !== "deleted");
  return {
    edits: [...plans.flatMap(({ edits }) => edits), ...saveManifest(was, recordFiles(manifest, ours))],
    findings: plans.flatMap(({ findings = [] }) => findings),
    result,
  };
}
