import { type CommitChange, firstParentLine, readChanges } from "../../base/git/history/changes.js";
import { findCommit } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { cached, collect, unique } from "../../base/lib/collections.js";
import type { Config } from "../../base/project/config/config.js";
import type { Pair } from "../../base/project/pairs.js";
import { MANIFEST } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { hasProject } from "../../base/project/project.js";
import { levelOf } from "../../base/project/rule-levels.js";
import type { History, Lineage, Sealable, SealFormat, Version } from "../../base/project/seal.js";
import { allWaivers, type StoredWaiver, validWaivers } from "../../base/project/waivers.js";
import { exists, isWithin } from "../../base/snapshot/snapshot.js";
import { isCorrectionPath } from "../../documents/decisions/corrections/corrections.js";
import { type Comparison, commitTree, type Tree } from "../tree.js";
import { findBreak, findCorrection, pairRecords, waives } from "./compare.js";

/** One commit against one of its parents. */
export interface Step {
  before: Project;
  after: Project;
  paths: string[];
  parent: string | undefined;
  commit: string | undefined;
  /** A merge within a branch. It brings records in that were sealed elsewhere, and may renumber them. */
  joinsLines?: boolean;
  /** The second parent, if the commit is a merge on a first-parent line. */
  otherSide(): Promise<Project | undefined>;
  /** Whether the seal was in force: Specwarden had been taken up, and the rule was on. */
  isGuarded(): Promise<boolean>;
}

/** A copy of a project holds none of what was read from it. */
const versionOf = (record: Sealable, project: Project, commit: string | undefined): Version => ({
  record,
  project: { ...project },
  commit,
});

/** Follows the sealed records of one format through history, with one entry for each. */
export class Lineages {
  /** By the subject that each has now, or had last. */
  readonly bySubject = new Map<string, Lineage>();
  readonly #format: SealFormat;
  readonly #waivers: StoredWaiver[];

  constructor(format: SealFormat, waivers: StoredWaiver[]) {
    this.#format = format;
    this.#waivers = waivers;
  }

  /** Takes the next step, and returns the lineages that it touched. */
  async advance(step: Step): Promise<Lineage[]> {
    const changed = step.paths.filter((path) => this.#format.concerns(path, step.after));
    // A correction may come after the edit that it puts on record.
    const paths = step.paths.some(isCorrectionPath) ? unique([...changed, ...this.#editedPaths()]) : changed;
    const pairs = paths.length > 0 ? await pairRecords(this.#format, { ...step, paths }) : [];
    const touched = await collect(pairs, async (pair) => {
      const lineage = await this.#follow(step, pair);
      return lineage && { ...pair, lineage };
    });
    for (const { was, now } of touched) if (was && now) this.bySubject.delete(was.subject);
    for (const { lineage } of touched) this.bySubject.set(lineage.subject, lineage);
    return touched.map(({ lineage }) => lineage);
  }

  #editedPaths(): string[] {
    return [...this.bySubject.values()].flatMap(({ intact, latest }) => (intact ? [] : (latest?.path ?? [])));
  }

  async #follow(step: Step, { was, now }: Pair<Sealable>): Promise<Lineage | undefined> {
    const current = now && versionOf(now, step.after, step.commit);
    const subject = (was ?? now)?.subject ?? "";
    let lineage = this.bySubject.get(subject);
    if (!lineage) {
      const origin = was?.sealed ? versionOf(was, step.before, step.parent) : current;
      if (!origin?.record.sealed || step.joinsLines) return undefined;
      lineage = { origin, subject, texts: [origin], latest: origin.record, intact: true, fingerprints: new Set() };
      if (origin === current) return lineage;
    } else if (lineage.intact && !was?.sealed && !step.joinsLines) {
      // Another line of the branch has sealed what is still a proposal on this one.
      if (current?.record.sealed) lineage.texts.push(current);
      return undefined;
    }
    if (was) lineage.fingerprints.add(was.fingerprint);
    const isRenumbered = was !== undefined && now !== undefined && was.number !== now.number;
    const isRenumberedByMerge = isRenumbered && (step.joinsLines || (await this.#gaveWay(step, was, now)));
    const kept = await this.#keepsText(lineage, step, now, isRenumberedByMerge);
    lineage.waiver = kept ? undefined : this.#waivers.find((waiver) => waives(waiver, subject, now));
    if (lineage.intact) lineage.brokenIn = step.commit;
    lineage.intact = kept || lineage.waiver !== undefined;
    lineage.latest = now;
    lineage.subject = now?.subject ?? subject;
    if (lineage.intact) lineage.texts = current ? [current] : [];
    if (lineage.intact || !(await step.isGuarded())) lineage.adopted = lineage.intact ? undefined : current;
    return lineage;
  }

  /** Whether the merge itself resolved a collision. In a pull the newcomer is on the first parent's side. */
  async #gaveWay({ otherSide }: Step, was: Sealable, now: Sealable): Promise<boolean> {
    const theirs = await otherSide();
    const records = theirs ? await this.#format.read(theirs) : [];
    const isKnown = records.some(({ subject }) => subject === was.subject || subject === now.subject);
    return !isKnown && records.some(({ series, number }) => series === was.series && number === was.number);
  }

  async #keepsText({ texts }: Lineage, step: Step, now: Sealable | undefined, anyNumber: boolean): Promise<boolean> {
    for (const text of texts) {
      // Links and numbers are judged by the tree that this step starts from.
      const was = { ...text, project: step.before };
      const broken = await findBreak(this.#format, was, now, step.after, anyNumber);
      if (!broken || (now && (await findCorrection(was, now, step.after, broken)))) return true;
    }
    return texts.length === 0;
  }
}

export async function secondParent(repo: Repository, commit: string, config: Config): Promise<Project | undefined> {
  const parent = commit && (await findCommit(repo, `${commit}^2`));
  return parent ? commitTree(repo, parent).under(config) : undefined;
}

export async function isGuarded(tree: Tree): Promise<boolean> {
  return (await exists(tree.files, MANIFEST)) && levelOf((await tree.policy()).config, "decision-sealed") === "error";
}

/** Newest first, the commits that made a file what it is, with the files that it may have been or become. */
function leadingTo(path: string, commits: CommitChange[]): CommitChange[] {
  const names = new Set([path]);
  return commits.flatMap((commit) => {
    const [changed = []] = commit.changed;
    if (!changed.some((each) => names.has(each))) return [];
    const { moved } = commit;
    if (moved.some((each) => names.has(each))) for (const each of moved) names.add(each);
    return { ...commit, changed: [changed.filter((each) => names.has(each))] };
  });
}

/** Asks git about the past of a comparison, whose trees are `before` and `after` under the judging configuration. */
export function historyOf(
  repo: Repository,
  comparison: Comparison,
  before: Project,
  after: Project,
): Required<Omit<History, "trunk">> {
  async function replay(
    format: SealFormat,
    commits: CommitChange[],
    waivers: StoredWaiver[],
    isBranch: boolean,
  ): Promise<Lineages> {
    const lineages = new Lineages(format, waivers);
    for (const { id, parents, changed } of commits) {
      for (const [at, paths] of changed.entries()) {
        if (!paths.some((path) => format.concerns(path, after) || isCorrectionPath(path))) continue;
        const parent = commitTree(repo, parents[at]);
        // A branch from before `sw init` seals nothing.
        if (isBranch && id && !(await hasProject(commitTree(repo, id).files))) continue;
        await lineages.advance({
          before: parent.under(before.config),
          after: id ? commitTree(repo, id).under(after.config) : after,
          paths,
          parent: parents[at],
          commit: id || undefined,
          joinsLines: isBranch && parents.length > 1,
          otherSide: () => secondParent(repo, id, after.config),
          isGuarded: () => isGuarded(parent),
        });
      }
    }
    return lineages;
  }

  const lines = new Map<string, Promise<CommitChange[]>>();
  return {
    async lineageOf(format, { subject, path }) {
      const tip = comparison.before.commit;
      if (!tip) return undefined;
      const { folders } = before.config.decisions;
      const within = folders.some((folder) => isWithin(folder, path)) ? folders : [path];
      const line = await cached(lines, within.join(), async () =>
        readChanges(repo, await firstParentLine(repo, tip, within)),
      );
      const lineages = await replay(format, leadingTo(path, line).reverse(), await allWaivers(before), false);
      return lineages.bySubject.get(subject);
    },
    async onBranch(format) {
      const lineages = await replay(format, (await comparison.between?.()) ?? [], await validWaivers(after), true);
      return [...lineages.bySubject.values()];
    },
  };
}
