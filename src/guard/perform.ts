import type { Repository } from "../base/git/repository.js";
import { type Finding, isError, SpecwardenError } from "../base/lib/findings.js";
import { loadConfig } from "../base/project/config/config.js";
import { currentProject } from "../base/project/current.js";
import type { Plan } from "../base/project/plan.js";
import { type Project, projectOf } from "../base/project/project.js";
import { createWaiver, signWaivers } from "../base/project/waivers.js";
import { assertCheckedOut, checkoutSnapshot } from "../base/snapshot/checkout.js";
import { type Edit, preview } from "../base/snapshot/edits.js";
import type { Snapshot } from "../base/snapshot/snapshot.js";
import { applyEdits } from "../base/snapshot/write/apply.js";
import { recordReads, retryIfChanged } from "../base/snapshot/write/concurrent.js";
import { assertInside } from "../base/snapshot/write/disk.js";
import { finishInterrupted } from "../base/snapshot/write/interrupted.js";
import { withLock } from "../base/snapshot/write/lock.js";
import { eventOf, isSeal, type Judged, judge, refuses, toFindings } from "./judge.js";
import { judgePending } from "./pending.js";
import { commitTree, treeOf } from "./tree.js";

export interface Performed<T> extends Pick<Plan<T>, "folded" | "routing"> {
  result: T;
  edits: Edit[];
  findings: Finding[];
  /** The project as the edits leave it, or would leave it. */
  after: Project;
}

interface Options {
  dryRun?: boolean;
  /** With `any`, the action also runs where there is no project yet. */
  opening?: "any";
}

/** Runs the rules on the tree that edits would make. A record or a waiver is sealed by its commit, so those look at HEAD. */
async function judgeEdits(repo: Repository, project: Project, edits: Edit[]): Promise<[Project, Judged[]]> {
  const { files, paths } = await preview(project.files, edits);
  assertInside(repo.root, paths);
  await assertCheckedOut(repo, paths);
  const after = treeOf(files, repo.head);
  const { config } = project;
  const sinceHead = { before: commitTree(repo, repo.head), after, paths, pending: true };
  const [sealed, rest] = await Promise.all([
    judgePending(repo, sinceHead, { config, wanted: isSeal }),
    judge(
      repo,
      { ...sinceHead, before: treeOf(project.files, repo.head) },
      { config, planned: true, wanted: (rule) => !isSeal(rule) },
    ),
  ]);
  // In a merge, the seal also sees what the edits leave alone.
  const touched = sealed.filter(({ path = "", subject }) => paths.includes(path) || paths.includes(subject));
  return [after.under(config), [...touched, ...rest]];
}

async function plan<T>(
  repo: Repository,
  files: Snapshot,
  action: (project: Project) => Promise<Plan<T>>,
  { opening }: Options,
): Promise<Performed<T>> {
  const project = opening === "any" ? projectOf(files, await loadConfig(files)) : await currentProject(repo, files);
  const planned = await action(project);
  let { edits } = planned;
  let [after, found] = await judgeEdits(repo, project, edits);
  const waivable = found.filter((each) => refuses(each) && each.rule === planned.waive?.rule);
  if (planned.waive && waivable.length > 0) {
    edits = [...edits, ...(await signWaivers(repo, waivable.map(eventOf), planned.waive.reason)).map(createWaiver)];
    [after, found] = await judgeEdits(repo, project, edits);
  }
  const findings = toFindings(found);
  if (findings.some(isError)) throw new SpecwardenError(findings.filter(isError), 1);
  after.user = project.user;
  after.trunk = project.trunk;
  return {
    result: planned.result,
    edits,
    findings: [...(planned.findings ?? []), ...findings],
    folded: planned.folded,
    routing: planned.routing,
    after,
  };
}

/** The one way to write: plan under the lock, have the rules judge the outcome, then apply all of it or nothing. */
export async function perform<T>(
  repo: Repository,
  action: (project: Project) => Promise<Plan<T>>,
  options: Options = {},
): Promise<Performed<T>> {
  if (options.dryRun) return plan(repo, await checkoutSnapshot(repo), action, options);
  return withLock(repo, async () => {
    const recovered = finishInterrupted(repo);
    const done = await retryIfChanged(async () => {
      const files = recordReads(await checkoutSnapshot(repo));
      const planned = await plan(repo, files, action, options);
      await applyEdits(repo, files, planned.edits);
      return planned;
    }).catch((cause: unknown) => {
      // A command that is run again is often refused because its first run is now complete, and should say so.
      throw cause instanceof SpecwardenError && recovered.length > 0
        ? new SpecwardenError([...recovered, ...cause.findings], cause.exitCode)
        : cause;
    });
    // What the rules have read still holds, but a file that moved is no longer where the preview would look.
    const moved = done.edits.some(({ kind }) => kind === "move");
    const after = moved ? { ...done.after, files: await checkoutSnapshot(repo) } : done.after;
    return { ...done, findings: [...recovered, ...done.findings], after };
  });
}
