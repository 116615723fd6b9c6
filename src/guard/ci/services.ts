import { readFileSync } from "node:fs";
import { isRecord } from "../../base/lib/collections.js";
import { badInput, messageOf } from "../../base/lib/findings.js";

type Environment = Record<string, string | undefined>;

/** What a CI service says about the run. An empty text counts as none. */
export interface Run {
  /** The branch that a request would be merged into, and the commit at which the service last saw it. */
  targetBranch?: string;
  target?: string;
  /** The commit to judge, where it is not the one checked out. */
  tip?: string;
  /** Where the ref stood before a push; zeros if it is new. */
  previous?: string;
  /** The branch's name, or the whole name of another ref. */
  branch?: string;
  defaultBranch?: string;
}

const NAME_ONE = { fix: "Name the range:  sw check --range origin/main..HEAD" };

const shortName = (ref: string | undefined): string | undefined => ref?.replace(/^refs\/heads\//, "");

function readEvent(path: string): unknown {
  try {
    const event: unknown = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
    if (!isRecord(event)) throw new Error("it is not a JSON object");
    return event;
  } catch (cause) {
    throw badInput("usage", `The event in GITHUB_EVENT_PATH (${path}) cannot be read: ${messageOf(cause)}`, NAME_ONE);
  }
}

function github(env: Environment): Run {
  const event = env.GITHUB_EVENT_PATH ? readEvent(env.GITHUB_EVENT_PATH) : {};
  const text = (...keys: string[]): string | undefined => {
    const value = keys.reduce((within, key) => (isRecord(within) ? within[key] : undefined), event);
    return typeof value === "string" ? value : undefined;
  };
  const run = {
    targetBranch: env.GITHUB_BASE_REF || text("pull_request", "base", "ref"),
    target: text("pull_request", "base", "sha") || text("merge_group", "base_sha"),
    // This event checks out the base, where there would be nothing to judge.
    tip: env.GITHUB_EVENT_NAME === "pull_request_target" ? text("pull_request", "head", "sha") : undefined,
    previous: text("before"),
    branch: shortName(env.GITHUB_REF || text("ref")),
    defaultBranch: text("repository", "default_branch"),
  };
  const name = env.GITHUB_EVENT_NAME ?? "";
  const start = name === "push" ? run.previous : run.target || run.targetBranch;
  if (start || !/^(push|merge_group|pull_request(_target)?)$/.test(name)) return run;
  throw badInput("usage", `The ${name} event in GITHUB_EVENT_PATH does not say where its commits start.`, NAME_ONE);
}

const gitlab = (env: Environment): Run => ({
  // A fork's request runs in the fork, where origin's branch of that name is the fork's own.
  targetBranch:
    env.CI_PROJECT_ID === env.CI_MERGE_REQUEST_PROJECT_ID ? env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME : undefined,
  target: env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA || env.CI_MERGE_REQUEST_DIFF_BASE_SHA,
  // A scheduled or manual run has zeros here, though its branch is not new.
  previous: (env.CI_PIPELINE_SOURCE || "push") === "push" ? env.CI_COMMIT_BEFORE_SHA : undefined,
  branch: env.CI_COMMIT_TAG ? `refs/tags/${env.CI_COMMIT_TAG}` : env.CI_COMMIT_BRANCH,
  defaultBranch: env.CI_DEFAULT_BRANCH,
});

/** Azure names neither the default branch nor the start of a push, so the pipeline that init writes supplies both. */
const azure = (env: Environment): Run => ({
  targetBranch: shortName(env.SYSTEM_PULLREQUEST_TARGETBRANCH),
  previous: env.SPECWARDEN_BEFORE,
  branch: shortName(env.BUILD_SOURCEBRANCH),
  defaultBranch: shortName(env.SPECWARDEN_DEFAULT_REF),
});

export function describeRun(env: Environment): Run {
  if (env.GITHUB_ACTIONS) return github(env);
  if (env.GITLAB_CI) return gitlab(env);
  if (env.TF_BUILD) return azure(env);
  const message = "--range finds its own range only on GitHub Actions, GitLab CI and Azure Pipelines.";
  throw badInput("usage", message, NAME_ONE);
}
