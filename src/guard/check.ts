import { stagedChanges } from "../base/git/changes.js";
import { commitsUpTo, mergeBases, resolveCommit } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { badInput, type Finding, SpecwardenError, warning } from "../base/lib/findings.js";
import type { Scope } from "../base/lib/types.js";
import { currentProject } from "../base/project/current.js";
import { walk } from "../base/snapshot/snapshot.js";
import { recordNameOf } from "../documents/decisions/names.js";
import { type Range, rangeOfPipeline } from "./ci/range.js";
import { type Judged, judge, judgeLanded, toFindings } from "./judge.js";
import { judgePending, stagedComparison, worktreeComparison } from "./pending.js";
import { isZero, judgeMove, judgeTrunk } from "./push.js";
import { compareRequest } from "./request.js";
import { commitTree } from "./tree.js";

async function readRange(repo: Repository, range: string): Promise<Range> {
  const [, from, to] = /^(.*?)\.{2,3}(.*)$/.exec(range) ?? [];
  if (from === undefined) {
    throw badInput("usage", `"${range}" is not a range.`, { fix: "Write it as BASE..TIP, such as origin/main..HEAD." });
  }
  const resolve = async (name = ""): Promise<string> =>
    ((name || "HEAD") === "HEAD" && repo.head) || resolveCommit(repo, name || "HEAD");
  // A service names a push that has nothing before it by a base of zeros.
  if (isZero(from) && from.length >= 40) return { kind: "trunk", base: undefined, tip: await resolve(to) };
  return { kind: "request", base: await resolve(from), tip: await resolve(to) };
}

async function judgeRequest(repo: Repository, base: string, tip: string): Promise<Finding[]> {
  const request = await compareRequest(repo, base, tip);
  const found = await judgeLanded(repo, request);
  const merge = `git merge ${base.slice(0, 10)}`;
  // The other party to a collision or a limit may be on the base alone, where no command on the branch can see it.
  const needsBase = ({ foundBy }: Judged): boolean => request.isBehind && foundBy?.hasTwoParties === true;
  for (const finding of found.filter(needsBase)) finding.fix = `First bring the base in:  ${merge}\n${finding.fix}`;
  const conflicts = request.conflicts.map((path) =>
    warning("merge-conflict", "Both sides changed this file in ways that conflict, so the base's text was judged.", {
      path,
      fix: `Resolve it on the branch:  ${merge}`,
    }),
  );
  return [...toFindings(found), ...conflicts];
}

async function checkRange(repo: Repository, { kind, base, tip, notes = [] }: Range): Promise<Finding[]> {
  const policies = await Promise.all([base, tip].map((commit) => commitTree(repo, commit).policy()));
  if (!policies.some(({ hasProject }) => hasProject)) await currentProject(repo);
  // This fails where a shallow clone cuts the commits short.
  await commitsUpTo(repo, tip, base ? [base] : []);
  if (kind === "request" && base) return [...notes, ...(await judgeRequest(repo, base, tip))];
  const found =
    kind === "trunk"
      ? judgeTrunk(repo, base, tip)
      : judgeMove(repo, base && (await mergeBases(repo, base, tip))[0], tip);
  return [...notes, ...toFindings(await found)];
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
  const paths = await walk(pending.after.files, "", true);
  const judgeAsNew = (some: string[]): Promise<Judged[]> =>
    judge(
      repo,
      { before: commitTree(repo, undefined), after: pending.after, paths: some, pending: true },
      { config, wanted: (rule) => !rule.byBase },
    );
  // Records are held all at once. Read beside the increments, they would double the peak of memory.
  const isRecord = (path: string): boolean => recordNameOf(current, path) !== undefined;
  const inOthers = await judgeAsNew(paths.filter((path) => !isRecord(path)));
  const inRecords = await judgeAsNew(paths.filter(isRecord));
  const unexcused = [...inRecords, ...inOthers].map((each) => ({ ...each, waiver: undefined }));
  return [...config.problems, ...toFindings([...(await judgePending(repo, pending)), ...unexcused]), ...inSpecs];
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
  const findings = toFindings(await judgePending(repo, pending));
  // Deleting the whole project is a change like any other, so its absence is an error only if nothing was found.
  if (findings.length === 0 && config.path === undefined) await currentProject(repo);
  return [...config.problems, ...findings];
}
