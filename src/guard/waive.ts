import { stagedChanges } from "../base/git/changes.js";
import { listCommits } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { badInput, closestMatch, refusal } from "../base/lib/findings.js";
import { RULE_NAMES } from "../base/project/config/schema.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { allowsWaiving, createWaiver, signWaivers, type WaivedEvent, type Waiver } from "../base/project/waivers.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { incrementFolderOf, isIncrement } from "../documents/increments/folders.js";
import { incrementState } from "../documents/increments/state.js";
import { breachesIn } from "./audit.js";
import { type Charge, compareCommits } from "./charges.js";
import { judgePending, stagedComparison, worktreeComparison } from "./pending.js";
import { renaming } from "./renames.js";
import { commitTree } from "./tree.js";

interface Request {
  rule: string;
  /** What the user typed, as a path from the root and as one from their folder. */
  paths: string[];
  reason: string;
}

/** The breaches at a path: of the change at hand if it makes any, else those that stand in history. */
async function eventsAt(repo: Repository, project: Project, { rule, paths }: Request): Promise<WaivedEvent[]> {
  const named = ({ rule: broken, subject, path = "" }: Charge): boolean =>
    broken === rule &&
    paths.some((typed) => typed === subject || (typed !== "" && isWithin(typed, path)) || isWithin(path, typed));
  const inWorktree = (await judgePending(repo, await worktreeComparison(repo))).filter(named);
  if (inWorktree.length > 0) return inWorktree;
  const inIndex = (await judgePending(repo, stagedComparison(repo, await stagedChanges(repo, repo.head)))).filter(
    named,
  );
  if (inIndex.length > 0) return inIndex;

  const commits = repo.head ? await listCommits(repo, repo.head, []) : [];
  const head = commitTree(repo, repo.head);
  const past = await breachesIn(repo, commits, head, (each) => each === rule);
  const standing = await collect(past, async ({ charge, state }) => {
    if (state !== "standing") return undefined;
    if (named(charge)) return charge;
    const { subject } = await renaming(() => compareCommits(repo, charge.comparison.after, head))(charge);
    return paths.some((typed) => typed === subject || incrementFolderOf(typed)?.id === subject) ? charge : undefined;
  });
  if (standing.length > 0 || rule !== "one-open-increment") return standing;

  // Opening is always the same event, so it can be waived ahead of time.
  for (const folder of paths.flatMap((path) => incrementFolderOf(path) ?? [])) {
    if (!(await isIncrement(project, folder)) || (await incrementState(project, folder)).open) continue;
    return [{ rule, subject: folder.id, content: "open" }];
  }
  return [];
}

async function assertAllowed(repo: Repository, project: Project, rule: string): Promise<void> {
  if (!RULE_NAMES.some((name) => name === rule)) {
    const meant = closestMatch(rule, RULE_NAMES);
    const fix = meant ? `Did you mean ${meant}?` : `The rules are: ${RULE_NAMES.join(", ")}.`;
    throw badInput("usage", `There is no rule "${rule}".`, { fix });
  }
  const head = commitTree(repo, repo.head);
  const { config } = await head.policy();
  if (allowsWaiving(config.path === undefined ? project : head.under(config), rule)) return;
  throw refusal("waiver-invalid", `The committed configuration allows no waiver of ${rule}.`, {
    path: project.config.path,
    fix: `To allow it, add "${rule}" to waivers.allow and commit the setting first.`,
  });
}

export async function planWaive(repo: Repository, project: Project, request: Request): Promise<Plan<Waiver[]>> {
  const reason = request.reason.trim();
  if (reason === "") throw badInput("usage", "A waiver needs a reason.", { fix: 'Give one:  --reason "WHY"' });
  await assertAllowed(repo, project, request.rule);
  const waivers = await signWaivers(repo, await eventsAt(repo, project, request), reason);
  if (waivers.length > 0) return { edits: waivers.map(createWaiver), result: waivers };
  throw refusal("nothing-to-waive", `No breach of ${request.rule} stands here without a waiver.`, {
    path: request.paths[0],
    fix: "A waiver names one event, so make the change first. See what is refused:  sw check",
  });
}
