import { readFileSync } from "node:fs";
import { badInput } from "../findings.js";
import { findCommit } from "../git/history.js";
import type { Repository } from "../git/repository.js";

type Environment = Record<string, string | undefined>;

/** What a CI service says about the run. */
interface Run {
  /** The commit or branch that a request would be merged into. */
  target?: string;
  /** Where the branch stood before a push. */
  previous?: string;
  branch?: string;
  defaultBranch?: string;
}

interface GitHubEvent {
  before?: string;
  pull_request?: { base?: { sha?: string } };
  merge_group?: { base_sha?: string };
  repository?: { default_branch?: string };
}

const shortName = (ref: string | undefined): string | undefined => ref?.replace(/^refs\/heads\//, "");
const onOrigin = (ref: string | undefined): string | undefined => ref && `refs/remotes/origin/${shortName(ref)}`;

function github(env: Environment): Run {
  const event = (env.GITHUB_EVENT_PATH ? JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, "utf8")) : {}) as GitHubEvent;
  return {
    target: event.pull_request?.base?.sha ?? event.merge_group?.base_sha ?? onOrigin(env.GITHUB_BASE_REF),
    previous: event.before,
    branch: shortName(env.GITHUB_REF),
    defaultBranch: event.repository?.default_branch,
  };
}

const gitlab = (env: Environment): Run => ({
  target:
    env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA ||
    env.CI_MERGE_REQUEST_DIFF_BASE_SHA ||
    onOrigin(env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME),
  previous: env.CI_COMMIT_BEFORE_SHA,
  branch: env.CI_COMMIT_BRANCH,
  defaultBranch: env.CI_DEFAULT_BRANCH,
});

const azure = (env: Environment): Run => ({
  target: onOrigin(env.SYSTEM_PULLREQUEST_TARGETBRANCH),
  branch: shortName(env.BUILD_SOURCEBRANCH),
});

function describeRun(env: Environment): Run {
  if (env.GITHUB_ACTIONS) return github(env);
  if (env.GITLAB_CI) return gitlab(env);
  if (env.TF_BUILD) return azure(env);
  throw badInput("usage", "--range finds its own range only on GitHub Actions, GitLab CI and Azure Pipelines.", {
    fix: "Name one:  sw check --range origin/main..HEAD",
  });
}

/** The commits that a pipeline run is about, up to the commit that it checked out. */
export async function rangeOfPipeline(repo: Repository): Promise<string> {
  const { target, previous, branch, defaultBranch } = describeRun(process.env);
  if (target) return `${target}..HEAD`;
  const pushedOnto = previous && !/^0+$/.test(previous) ? previous : undefined;
  for (const name of defaultBranch ? [defaultBranch] : ["main", "master"]) {
    // Another branch may have been rebased, so all that it adds to the default branch is judged.
    if (name !== branch && (await findCommit(repo, `${onOrigin(name)}`))) return `${onOrigin(name)}..HEAD`;
  }
  if (pushedOnto) return `${pushedOnto}..HEAD`;
  const isFirstPush = previous !== undefined || !(await findCommit(repo, "HEAD^"));
  return `${isFirstPush ? "0".repeat(40) : "HEAD^"}..HEAD`;
}
