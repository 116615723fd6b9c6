import { ancestry, graphOf } from "../../base/git/history/ancestry.js";
import { timesOf } from "../../base/git/history/authors.js";
import { readChanges } from "../../base/git/history/changes.js";
import { assertNotShallowAt, resolveCommit } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { findTrunk, trunkTip } from "../../base/git/trunk.js";
import { cached, collect, lazy, unique } from "../../base/lib/collections.js";
import type { Config } from "../../base/project/config/config.js";
import { type Document, readDocument } from "../../base/project/documents.js";
import { CONFIG, mayMatter } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import type { Rule } from "../../base/project/rule.js";
import { levelOf } from "../../base/project/rule-levels.js";
import type { History, Lineage, SealFormat } from "../../base/project/seal.js";
import { allWaivers, isWaiverPath, type StoredWaiver } from "../../base/project/waivers.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { isCorrectionPath } from "../../documents/decisions/corrections/corrections.js";
import { decisionFormat } from "../../documents/decisions/rules/seal/format.js";
import { incrementFolderOf } from "../../documents/increments/folders.js";
import { inIncrement, touchedIncrements } from "../../documents/increments/rules/touched-increments.js";
import { type Judged, judge, sealsOnBranches } from "../judge.js";
import { compareRequest } from "../request.js";
import { SEALED_FORMATS } from "../rules/index.js";
import { isGuarded, Lineages, type Step, secondParent } from "../seal/lineage.js";
import { type Comparison, commitTree, type Tree } from "../tree.js";
import { comparisonsAlong, type Landing, landingsOf } from "./landings.js";

export type State = "standing" | "mended" | "waived" | "revised";

export interface Breach {
  finding: Judged;
  landing: Landing;
  state: State;
  /** For a sealed record. */
  lineage?: Lineage;
  /** For the other rules: the paths and the names that what is at fault has had since. */
  paths: string[];
  subjects: string[];
}

export interface AuditOptions {
  since?: string;
  wanted?(rule: Rule): boolean;
  onProgress?(done: number, total: number): void;
}

/** What one pass over a history has found so far. */
export interface Pass {
  repo: Repository;
  /** Today's configuration, by which records are followed. */
  config: Config;
  wanted(rule: Rule): boolean;
  landings: Landing[];
  /** How many commits are judged. */
  commits: number;
  lineages: Map<SealFormat | undefined, Lineages>;
  breaches: Breach[];
  /** The breaches that may yet be mended, by their record. Those of the other rules have none. */
  unsettled: Map<Lineage | undefined, Breach[]>;
  /** The waivers and corrections, as they were first committed. */
  filed: Map<string, { file: Document; landing: Landing }>;
}

/** A service's rebase merge commits all of a request within this time. */
const REBASE_SECONDS = 60;

/** Whether an edit was written before its record's deciding commit landed, and landed with it. */
async function isRebased(repo: Repository, { origin }: Lineage, edit: string): Promise<boolean> {
  if (!origin.commit) return false;
  const [decided, edited] = await Promise.all([timesOf(repo, origin.commit), timesOf(repo, edit)]);
  return edited.authored < decided.committed && Math.abs(edited.committed - decided.committed) <= REBASE_SECONDS;
}

async function judgeLanding(pass: Pass, landing: Landing, comparison: Comparison): Promise<void> {
  const { repo, config, wanted, lineages } = pass;
  const history: Partial<History> = {
    lineageOf: async (format, { subject }) => lineages.get(format)?.bySubject.get(subject),
  };
  const paths = comparison.paths.filter(mayMatter);
  for (const finding of await judge(repo, comparison, { wanted, history, fallback: config, errorsOnly: true })) {
    if (finding.warning) continue;
    const lineage = lineages.get(finding.foundBy?.seal)?.bySubject.get(finding.subject);
    const breach: Breach = {
      finding,
      landing,
      state: "standing",
      lineage,
      paths: [...paths],
      subjects: [finding.subject],
    };
    pass.breaches.push(breach);
    if (finding.waiver) breach.state = "waived";
    else if (lineage?.intact && !sealsOnBranches(config) && (await isRebased(repo, lineage, landing.id))) {
      breach.state = "revised";
      // The revised text is the one that was sealed.
      lineage.texts = [];
    } else cached(pass.unsettled, lineage, () => []).push(breach);
  }
  for (const path of paths.filter((each) => isWaiverPath(each) || isCorrectionPath(each))) {
    const file = await readDocument(comparison.after.files, path);
    if (file && !pass.filed.has(path)) pass.filed.set(path, { file, landing });
  }
}

/** Takes each record one step on, and settles the breaches of those that say again what they were sealed with. */
async function followRecords({ lineages, unsettled, breaches }: Pass, step: Step): Promise<void> {
  const touched = await collect(lineages.values(), (each) => each.advance(step));
  for (const lineage of touched.flat().filter(({ intact }) => intact)) {
    for (const breach of unsettled.get(lineage)?.splice(0) ?? []) {
      breach.state = lineage.waiver ? "waived" : "mended";
      breach.finding.waiver = lineage.waiver;
      // The lineage sees both sides of a merge. What it accepts in the very same commit was no breach.
      if (!lineage.waiver && breach.landing.id === step.commit) breaches.splice(breaches.indexOf(breach), 1);
    }
  }
}

/** Lets the breaches of the other rules follow their increments through a rename. */
async function followIncrements({ unsettled }: Pass, step: Step): Promise<void> {
  const breaches = unsettled.get(undefined) ?? [];
  if (breaches.length === 0) return;
  for (const { was, now } of await touchedIncrements({ ...step, paths: step.paths.filter(inIncrement) })) {
    if (!was || !now || was.path === now.path) continue;
    for (const { paths, subjects } of breaches.filter((each) => each.paths.some((path) => isWithin(was.path, path)))) {
      paths.push(...step.paths.filter((path) => isWithin(now.path, path)));
      subjects.push(...subjects.filter((each) => each.includes(was.id)).map((each) => each.replace(was.id, now.id)));
    }
  }
}

/** A breach stands if the tip, held to the tree before the breach, still has it. */
async function settleAtTip(repo: Repository, breach: Breach, tip: Tree, waivers: StoredWaiver[]): Promise<void> {
  const { finding, landing, subjects } = breach;
  const before = commitTree(repo, landing.parent);
  const between = lazy(() => readChanges(repo, landing.commits));
  const paths = unique([...breach.paths, (await tip.policy()).config.path ?? CONFIG]);
  const again = await judge(
    repo,
    { before, after: tip, paths, between },
    { wanted: (rule) => rule === finding.foundBy },
  );
  const still = again.find((each) => each.rule === finding.rule && !each.warning && subjects.includes(each.subject));
  finding.waiver = still && (still.waiver ?? waivers.find(({ held, content }) => held && content === still.content));
  if (!still) breach.state = "mended";
  else if (finding.waiver) breach.state = "waived";
}

/** What judging a change usually reads: its records, the status of its increments, and their tasks if that changes. */
const likelyRead = (project: Project, changed: string[]): string[] =>
  changed.flatMap((path) => {
    const folder = incrementFolderOf(path)?.path;
    if (!folder) return decisionFormat.concerns(path, project) ? path : [];
    return path === `${folder}/metadata.json` ? [path, `${folder}/tasks.md`] : `${folder}/metadata.json`;
  });

/** One pass over the trunk's first-parent line and, off the trunk, what HEAD would add to it. */
export async function walkHistory(repo: Repository, head: string, options: AuditOptions): Promise<Pass> {
  const trunk = await findTrunk(repo);
  const trunkCommit = (trunk.isCheckedOut ? head : await trunkTip(repo, trunk)) ?? head;
  const graph = await graphOf(repo, [trunkCommit, head], []);
  const skipped = ancestry(graph, options.since && (await resolveCommit(repo, options.since)));
  const judged = [...graph.keys()].filter((id) => !skipped.has(id));
  await assertNotShallowAt(repo, judged);

  const onTrunk = ancestry(graph, trunkCommit);
  const request = onTrunk.has(head) ? undefined : await compareRequest(repo, trunkCommit, head);
  const tip = request?.after ?? commitTree(repo, trunkCommit);
  const { config } = await tip.policy();
  const waivers = await allWaivers(tip.under(config));
  const pass: Pass = {
    repo,
    config,
    wanted: (rule) => (!rule.hint || levelOf(config, rule.name) === "error") && (options.wanted?.(rule) ?? true),
    landings: landingsOf(graph, trunkCommit),
    commits: judged.length,
    lineages: new Map(SEALED_FORMATS.map((format) => [format, new Lineages(format, waivers)])),
    breaches: [],
    unsettled: new Map(),
    filed: new Map(),
  };

  async function visit(landing: Landing, comparison: Comparison): Promise<void> {
    if (!skipped.has(landing.id)) await judgeLanding(pass, landing, comparison);
    const step: Step = {
      before: comparison.before.under(config),
      after: comparison.after.under(config),
      paths: comparison.paths,
      parent: landing.parent,
      commit: landing.id,
      otherSide: () => secondParent(repo, landing.id, config),
      isGuarded: () => isGuarded(comparison.before),
    };
    await followIncrements(pass, step);
    await followRecords(pass, step);
  }

  const filesRead = (changed: string[]): string[] => likelyRead(tip.under(config), changed);
  for await (const [landing, comparison] of comparisonsAlong(repo, pass.landings, filesRead, options.onProgress))
    await visit(landing, comparison);
  if (request) {
    const branch = { id: head, parent: trunkCommit, commits: [...graph.values()].filter(({ id }) => !onTrunk.has(id)) };
    pass.landings.push(branch);
    await visit(branch, request);
  }
  for (const breach of pass.unsettled.get(undefined) ?? []) await settleAtTip(repo, breach, tip, waivers);
  return pass;
}

/** The breaches that history still holds, with no waiver. */
export async function standingBreaches(repo: Repository, wanted: (rule: Rule) => boolean): Promise<Breach[]> {
  const breaches = repo.head ? (await walkHistory(repo, repo.head, { wanted })).breaches : [];
  return breaches.filter(({ state }) => state === "standing");
}
