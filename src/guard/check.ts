import { stagedChanges } from "../base/git/changes.js";
import { commitsUpTo, resolveCommit } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { badInput, type Finding, SpecwardenError } from "../base/lib/findings.js";
import type { Scope } from "../base/lib/types.js";
import { currentProject } from "../base/project/current.js";
import { openProject } from "../base/project/project.js";
import { walk } from "../base/snapshot/snapshot.js";
import { findCharges, toFinding } from "./charges.js";
import { type Range, rangeOfPipeline } from "./ci/range.js";
import { standing } from "./judge.js";
import { judgePending, stagedComparison, worktreeComparison } from "./pending.js";
import { courtOf, judgeRange } from "./range.js";
import { judgeRewrite } from "./rewrite.js";
import { commitTree } from "./tree.js";

async function readRange(repo: Repository, range: string): Promise<Range> {
  const [, from, to] = /^(.*?)\.{2,3}(.*)$/.exec(range) ?? [];
  if (from === undefined) {
    throw badInput("usage", `"${range}" is not a range.`, { fix: "Write it as BASE..TIP, such as origin/main..HEAD." });
  }
  const resolve = async (name = ""): Promise<string> =>
    ((name || "HEAD") === "HEAD" && repo.head) || resolveCommit(repo, name || "HEAD");
  // A service names a push that has nothing before it by a base of zeros.
  const base = /^0{40,}$/.test(from) ? undefined : await resolve(from);
  return { base, tip: await resolve(to) };
}

async function checkRange(repo: Repository, { base, tip, rewritesDefault, notes = [] }: Range): Promise<Finding[]> {
  const [court, commits] = await Promise.all([courtOf(repo, base), commitsUpTo(repo, tip, base ? [base] : [])]);
  const { files, policy } = commitTree(repo, tip);
  if (!court.baseConfig && !(await policy()).broken) await openProject(files).catch(() => currentProject(repo));
  const charges = await judgeRange(repo, commits, tip, court);
  const held = base && rewritesDefault ? await judgeRewrite(repo, base, tip, charges) : charges;
  return [...notes, ...standing(held).map(toFinding)];
}

/** Everything in the tree as if it were new, with no waiver honoured, and the seal against HEAD. */
async function checkAll(repo: Repository): Promise<Finding[]> {
  const current = await currentProject(repo);
  const { config } = current;
  const warnings = async (): Promise<Finding[]> =>
    (await import("../documents/capabilities/findings.js")).capabilityFindings(current, repo);
  // Git compares the tree while the specs are parsed.
  repo.objects.warmUp();
  const [pending, inSpecs] = await Promise.all([worktreeComparison(repo), warnings()]);
  const { after } = pending;
  const paths = await walk(after.files, "");
  const whole = await findCharges(repo, { before: commitTree(repo, undefined), after, paths }, config);
  return [
    ...config.problems,
    ...standing([...(await judgePending(repo, pending)), ...whole]).map(toFinding),
    ...inSpecs,
  ];
}

/** Runs the rules. It throws where it cannot judge: no project, unreadable configuration or missing history. */
export async function check(repo: Repository, scope: Scope): Promise<Finding[]> {
  if (scope.kind === "range") {
    return checkRange(repo, await (scope.range === undefined ? rangeOfPipeline(repo) : readRange(repo, scope.range)));
  }
  if (scope.kind === "all") return checkAll(repo);
  const pending =
    scope.kind === "staged"
      ? stagedComparison(repo, await stagedChanges(repo, repo.head))
      : await worktreeComparison(repo);
  const { config, broken } = await pending.after.policy();
  if (broken) throw new SpecwardenError(broken, 2);
  const findings = (await judgePending(repo, pending)).map(toFinding);
  // Deleting the whole project is a change like any other, so its absence is an error only if nothing was found.
  if (findings.length === 0 && config.path === undefined) await currentProject(repo);
  return [...config.problems, ...findings];
}
