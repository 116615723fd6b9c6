import { stagedChanges } from "../base/git/changes.js";
import type { Repository } from "../base/git/repository.js";
import { findTrunk } from "../base/git/trunk.js";
import { collect } from "../base/lib/collections.js";
import { badInput, closestMatch, refusal } from "../base/lib/findings.js";
import { RULE_NAMES } from "../base/project/config/schema.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import type { Rule } from "../base/project/rule.js";
import { wordingOf } from "../base/project/seal.js";
import { allowsWaiving, createWaiver, signWaivers, type WaivedEvent, type Waiver } from "../base/project/waivers.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { incrementFolderOf } from "../documents/increments/folders.js";
import { type Breach, standingBreaches } from "./audit/pass.js";
import { eventOf } from "./judge.js";
import { judgePending, stagedComparison, worktreeComparison } from "./pending.js";
import { RULES, SEALED_FORMATS } from "./rules/index.js";
import { holdsWaivedText } from "./rules/waiver-invalid.js";
import { commitTree } from "./tree.js";

interface Request {
  rule: string;
  /** What the user typed, as a path from the root and as one from their folder. */
  paths: string[];
  reason: string;
}

/** The event that a breach in history comes to now: a sealed record is waived with the name and text that it has. */
function presentEvent({ finding, lineage, subjects }: Breach): WaivedEvent {
  const { latest } = lineage ?? {};
  if (!lineage)
    return { ...eventOf(finding), subject: finding.content === "open" ? (subjects.at(-1) ?? "") : finding.subject };
  const event = { rule: finding.rule, subject: lineage.subject, content: latest?.fingerprint ?? "deleted" };
  return { ...event, wording: latest && wordingOf(latest) };
}

/** The breaches at a path: of the change at hand if it makes any, else those that stand in history. */
async function eventsAt(repo: Repository, project: Project, { rule, paths }: Request): Promise<WaivedEvent[]> {
  const wanted = ({ name }: Rule): boolean => name === rule;
  const isNamed = (subject: string, path = subject): boolean =>
    paths.some(
      (typed) =>
        typed === subject ||
        incrementFolderOf(typed)?.id === subject ||
        (typed !== "" && isWithin(typed, path)) ||
        isWithin(path, typed),
    );
  for (const pending of [
    await worktreeComparison(repo),
    stagedComparison(repo, await stagedChanges(repo, repo.head)),
  ]) {
    const found = await judgePending(repo, pending, { wanted });
    const named = found.filter(
      (each) => each.rule === rule && !each.waiver && !each.warning && isNamed(each.subject, each.path),
    );
    if (named.length > 0) return named.map(eventOf);
  }
  const standing = (await standingBreaches(repo, wanted)).filter(
    (breach) =>
      breach.finding.rule === rule &&
      (isNamed(breach.finding.subject, breach.finding.path) || isNamed(presentEvent(breach).subject)),
  );
  if (standing.length > 0) return standing.map(presentEvent);
  const eventAhead = RULES.filter(wanted).find((each) => each.eventAhead)?.eventAhead;
  const [ahead] = await collect(paths, async (path) => eventAhead?.(project, path));
  return ahead ? [{ rule, ...ahead }] : [];
}

/** Whether the trunk already holds the text that a waiver of a seal would name. Such a waiver changes no text. */
async function isHeldByTrunk(repo: Repository, project: Project, event: WaivedEvent): Promise<boolean> {
  const { remoteTip, localTip } = await findTrunk(repo);
  const isSealed = RULES.some(({ name, seal }) => name === event.rule && seal);
  return (
    isSealed && holdsWaivedText(commitTree(repo, remoteTip ?? localTip).under(project.config), SEALED_FORMATS, event)
  );
}

export async function planWaive(repo: Repository, project: Project, request: Request): Promise<Plan<Waiver[]>> {
  const { rule } = request;
  const reason = request.reason.trim();
  if (reason === "") throw badInput("usage", "A waiver needs a reason.", { fix: 'Give one:  --reason "WHY"' });
  if (!RULE_NAMES.some((name) => name === rule)) {
    const meant = closestMatch(rule, RULE_NAMES);
    const fix = meant ? `Did you mean ${meant}?` : `The rules are: ${RULE_NAMES.join(", ")}.`;
    throw badInput("usage", `There is no rule "${rule}".`, { fix });
  }
  const head = commitTree(repo, repo.head);
  const { config } = await head.policy();
  const isAllowed = allowsWaiving(config.path === undefined ? project : head.under(config), rule);
  const events = await collect(
    await eventsAt(repo, project, request),
    async (event): Promise<WaivedEvent> =>
      !isAllowed && (await isHeldByTrunk(repo, project, event)) ? { ...event, held: true } : event,
  );
  if (!isAllowed && (events.length === 0 || events.some(({ held }) => !held))) {
    throw refusal("waiver-invalid", `The committed configuration allows no waiver of ${rule}.`, {
      path: project.config.path,
      fix: `To allow it, add "${rule}" to waivers.allow and commit the setting first.`,
    });
  }
  const waivers = await signWaivers(repo, events, reason);
  if (waivers.length > 0) return { edits: waivers.map(createWaiver), result: waivers };
  throw refusal("nothing-to-waive", `No breach of ${request.rule} stands here without a waiver.`, {
    path: request.paths[0],
    fix: "A waiver names one event, so make the change first. See what is refused:  sw check",
  });
}
