import type { Finding } from "../base/lib/findings.js";
import { type Job, runJob } from "../work/lifecycle/jobs.js";
import { show } from "./output.js";
import { stopProgress } from "./progress.js";
import { dim } from "./style.js";

/** Runs a user's command with its output in view, or under `--json` with that kept for the finding. */
export function showAndRun(job: Job, json: boolean): Promise<Finding | undefined> {
  stopProgress();
  if (!json) show({ text: [dim(`$ ${job.command}`)] }, false);
  return runJob(job, json);
}
