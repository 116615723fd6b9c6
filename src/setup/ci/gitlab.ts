import { isRecord } from "../../base/lib/collections.js";
import { readDocument } from "../../base/project/documents.js";
import type { Snapshot } from "../../base/snapshot/snapshot.js";
import { parseYaml } from "../../base/text/yaml.js";

const REQUEST = '$CI_PIPELINE_SOURCE == "merge_request_event"';
const BRANCH = "$CI_COMMIT_BRANCH";
const DEFAULT_BRANCH = '$CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH';

const NOT_JOBS =
  /^(?:\..*|default|include|stages|variables|workflow|spec|image|services|cache|(?:before|after)_script)$/;

type Pipeline = Record<string, unknown>;

/** The top-level keys of a file and of the local files that it includes, except `ours`. */
async function readPipeline(files: Snapshot, path: string, seen: Set<string>): Promise<Pipeline> {
  if (seen.has(path)) return {};
  seen.add(path);
  const text = (await readDocument(files, path))?.text ?? "";
  // GitLab's own tag is unknown to the parser, and so is a header in a document of its own.
  const { value } = parseYaml(
    text
      .replaceAll("!reference", "")
      .split(/^---\s*$/m)
      .at(-1) ?? "",
  );
  if (!isRecord(value)) return {};
  const included: Pipeline = {};
  for (const entry of [value.include].flat()) {
    const local = isRecord(entry) ? entry.local : entry;
    if (typeof local === "string")
      Object.assign(included, await readPipeline(files, local.replace(/^\.?\//, ""), seen));
  }
  return { ...included, ...value };
}

/** What says when a job runs: its own rules, or those of a template that it extends or merges in. */
function conditionsOf(pipeline: Pipeline, job: unknown, depth = 0): unknown {
  if (!isRecord(job) || depth > 11) return undefined;
  const parents = [...[job.extends].flat().map((name) => pipeline[String(name)]), ...[job["<<"]].flat()];
  return job.rules ?? job.only ?? parents.map((parent) => conditionsOf(pipeline, parent, depth + 1)).findLast(Boolean);
}

/**
 * One job with a merge request rule gives every request a pipeline, and that pipeline alone then gates the merge. Jobs
 * with no rules stay out of it, unless `workflow` has rules. So ours joins requests only where the project's jobs do.
 */
function conditionsFor(pipeline: Pipeline): string[] {
  if (isRecord(pipeline.workflow) && pipeline.workflow.rules) return [REQUEST, BRANCH];
  const jobs = Object.entries(pipeline).filter(([name]) => !NOT_JOBS.test(name));
  const conditions = jobs.map(([, job]) => conditionsOf(pipeline, job));
  const usesRequests = conditions.every(Boolean) && /merge_request/i.test(JSON.stringify(conditions));
  return usesRequests ? [REQUEST, DEFAULT_BRANCH] : [BRANCH];
}

/** The stage and the rules that fit our jobs into the project's pipeline. Where it has none, init writes a `workflow`. */
export async function fitGitlab(
  files: Snapshot,
  entry: string,
  ours: string,
): Promise<{ stage: string; rules: string }> {
  const exists = (await files.read(entry)) !== undefined;
  const pipeline = await readPipeline(files, entry, new Set([ours]));
  const stages = [pipeline.stages ?? "test"].flat(2).map(String);
  const stage = stages.includes("test") ? "test" : (stages.find((name) => !name.startsWith(".")) ?? ".pre");
  const conditions = exists ? conditionsFor(pipeline) : [REQUEST, BRANCH];
  return { stage: JSON.stringify(stage), rules: conditions.map((each) => `- if: ${each}`).join("\n    ") };
}
