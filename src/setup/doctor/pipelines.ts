import { pipelinePaths } from "../ci/pipelines.js";
import { sourceProblems } from "../ci/source.js";
import { readManifest } from "../manifest.js";
import { projectCheck } from "./check.js";

export const pipelines = projectCheck(async ({ files }) => {
  const paths = pipelinePaths((await readManifest(files)) ?? {});
  if (paths.length === 0) return { skipped: "There are none; sw init --ci writes one." };
  return { fine: "Each names a copy of Specwarden to install.", problems: await sourceProblems(files, paths) };
});
