import { type Signature, signaturesOf } from "../base/git/history/authors.js";
import {
  assertNotShallowAt,
  type Commit,
  commitsUpTo,
  isAncestor,
  resolveCommit,
} from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { groupBy, unique } from "../base/lib/collections.js";
import { type Finding, isError } from "../base/lib/findings.js";
import { currentProject } from "../base/project/current.js";
import { hasProject } from "../base/project/project.js";
import { levelOf } from "../base/project/rule-levels.js";
import { type Charge, keyOf, toFinding } from "./charges.js";
import { adoptionUpTo, type Seal, sealsUpTo, waiversUpTo } from "./landmarks.js";
import { atTip, judgeCommits } from "./range.js";
import { commitTree, type Tree } from "./tree.js";

type State = "standing" | "mended" | "waived";

export type AuditFinding = Finding & Signature & { state: State };

export interface Audit {
  /** How many commits were judged. */
  commits: number;
  /** Oldest first. Only a breach that stands is an error. */
  findings: AuditFinding[];
  waivers: (Signature & { rule: string; subject: string; reason: string; path: string })[];
  seals: (Seal & Signature)[];
  /** The commit that took up Specwarden, if a breach that stands is older. */
  adoption?: string;
}

/** Hints about tidiness are no part of an audit, unless the repository has made them errors. */
const HINTS = ["dangling-reference", "root-clutter", "unreadable"] as const;

/** Each breach in some commits once, with what became of it by `tip`. */
export async function breachesIn(
  repo: Repository,
  commits: Commit[],
  tip: Tree,
  wanted: (rule: string) => boolean,
): Promise<{ charge: Charge; state: State }[]> {
  const follow = atTip(repo, tip);
  const charges = await judgeCommits(repo, commits, { wanted, laterConfig: (await tip.policy()).config });
  const found: { charge: Charge; state: State }[] = [];
  // A merge can give one breach against each parent; the worst outcome counts.
  for (const [first, ...others] of groupBy(charges, (charge) => `${charge.commit} ${keyOf(charge)}`).values()) {
    if (!first) continue;
    const left: Charge[] = [];
    for (const charge of [first, ...others]) left.push(...[await follow(charge)].filter((each) => each !== undefined));
    const stands = left.find(({ waiver }) => !waiver);
    found.push({ charge: stands ?? left[0] ?? first, state: stands ? "standing" : left[0] ? "waived" : "mended" });
  }
  return found;
}

function report(charge: Charge, state: State, signature: Signature): AuditFinding {
  const { fix, diff, ...finding } = toFinding(charge);
  if (state === "standing") return { ...finding, diff, fix, ...signature, state };
  // No diff: what was waived or mended may be a secret.
  const outcome = charge.waiver ? `Waived: ${charge.waiver.reason}` : "It has been mended since.";
  return { ...finding, severity: "warning", message: `${finding.message}\n${outcome}`, ...signature, state };
}

/** Every breach and waiver in the history of HEAD, or in the part of it after `since`. */
export async function audit(repo: Repository, { since }: { since?: string } = {}): Promise<Audit> {
  const tip = commitTree(repo, repo.head);
  const { config } = await tip.policy();
  if (config.path === undefined && !(await hasProject(tip.files))) await currentProject(repo);
  if (!repo.head) return { commits: 0, findings: [], waivers: [], seals: [] };

  const commits = await commitsUpTo(repo, repo.head, since === undefined ? [] : [await resolveCommit(repo, since)]);
  const judged = new Set(commits.map(({ id }) => id));
  const skipped = new Set<string>(HINTS.filter((rule) => levelOf(config, rule) !== "error"));
  const [breaches, seals, allWaivers] = await Promise.all([
    breachesIn(repo, commits, tip, (rule) => !skipped.has(rule)),
    sealsUpTo(repo, repo.head, tip.under(config)),
    waiversUpTo(repo, repo.head),
  ]);
  // Where a shallow clone ends, a commit seems to seal every record.
  await assertNotShallowAt(repo, unique(seals.map(({ commit }) => commit)));
  const waivers = allWaivers.filter(({ commit }) => judged.has(commit));
  const dated = [...breaches.map(({ charge }) => charge), ...seals, ...waivers];
  const signed = await signaturesOf(
    repo,
    dated.flatMap(({ commit }) => commit ?? []),
  );
  const findings = breaches.map(({ charge, state }) => report(charge, state, signed(charge.commit ?? "")));

  const oldest = findings.find(isError)?.commit;
  const adoption = oldest && (await adoptionUpTo(repo, repo.head));
  return {
    commits: commits.length,
    findings,
    waivers: waivers.map(({ rule, subject, reason, path, commit }) => ({
      rule,
      subject,
      reason,
      path,
      ...signed(commit),
    })),
    seals: seals.map((seal) => ({ ...seal, ...signed(seal.commit) })),
    ...(oldest && adoption && (await isAncestor(repo, oldest, adoption)) && { adoption }),
  };
}
