import { join } from "node:path";
import { withoutCredentials } from "../base/git/remotes/client.js";
import { withRepository } from "../base/git/repository.js";
import { type Finding, messageOf, SpecwardenError, shellQuote, warning } from "../base/lib/findings.js";
import { currentProject } from "../base/project/current.js";
import { readWarnings } from "../base/project/project.js";
import { isInside } from "../base/snapshot/snapshot.js";
import { worktreeSnapshot } from "../base/snapshot/worktree.js";
import { summarize } from "../documents/increments/increments.js";
import { type Step, statusOf } from "../work/status.js";
import type { Child } from "./children.js";
import { isProject } from "./parent.js";

export interface ChildStatus extends Child {
  /** Whether it is a project of its own. */
  project: boolean;
  increments: ReturnType<typeof summarize>[];
  /** To be run in the child. */
  next: Step | null;
}

/** The work in each child that is a project. One that cannot be read is a warning. */
export async function statusOfChildren(
  root: string,
  children: Child[],
  all: boolean,
): Promise<{ repos: ChildStatus[]; findings: Finding[] }> {
  const repos: ChildStatus[] = [];
  const findings: Finding[][] = [];
  for (const child of children) {
    const githubUrl = child.githubUrl && withoutCredentials(child.githubUrl);
    const status: ChildStatus = { ...child, githubUrl, project: child.cloned, increments: [], next: null };
    const problems = await readChildWork(status, join(root, child.path), all).catch((cause) => [
      unreadable(child, cause),
    ]);
    findings.push(problems.map((each) => ({ ...each, path: each.path ? `${child.path}/${each.path}` : child.path })));
    repos.push(status);
  }
  return { repos, findings: findings.flat() };
}

async function readChildWork(status: ChildStatus, folder: string, all: boolean): Promise<Finding[]> {
  if (!isInside(status.path)) {
    const fix = "Correct its path in umbrella.childRepos.";
    return [warning("unsafe-path", `${status.id} is not inside this repository, so it is left alone.`, { fix })];
  }
  status.project &&= await isProject(worktreeSnapshot(folder));
  if (!status.project) return [];
  return withRepository(folder, async (repo) => {
    if (repo.root !== folder) throw new Error("Its .git is not a repository.");
    const project = await currentProject(repo);
    const { increments, next } = await statusOf(project, all);
    status.increments = increments.map(summarize);
    status.next = next;
    return readWarnings(project, increments);
  });
}

function unreadable({ id, path }: Child, cause: unknown): Finding {
  const first = cause instanceof SpecwardenError ? cause.findings[0] : undefined;
  return warning("repo-unreadable", `The project in ${id} could not be read. ${messageOf(cause)}`, {
    path: first?.path,
    line: first?.line,
    fix: `Look into it:  cd ${shellQuote(path)} && sw doctor`,
  });
}
