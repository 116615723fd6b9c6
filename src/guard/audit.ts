import { commitChanges } from "../base/git/changes.js";
import { ancestry, type Graph, graphOf } from "../base/git/history/ancestry.js";
import { type Signature, signaturesOf, timesOf } from "../base/git/history/authors.js";
import { type CommitChange, firstToTouch, lastToTouch, readChanges } from "../base/git/history/changes.js";
import { assertNotShallowAt, type Commit, isAncestor, resolveCommit } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { findTrunk, trunkTip } from "../base/git/trunk.js";
import { cached, collect, groupBy, lazy, unique } from "../base/lib/collections.js";
import { type Finding, formatFixOptions, isError, shellQuote } from "../base/lib/findings.js";
import { currentProject } from "../base/project/current.js";
import type { Document } from "../base/project/documents.js";
import { readDocument } from "../base/project/documents.js";
import { CONFIG, HOME, INCREMENTS, isConfigPath, MANIFEST, mayMatter } from "../base/project/paths.js";
import type { Change, Rule } from "../base/project/rule.js";
import { levelOf } from "../base/project/rule-levels.js";
import type { History, Lineage } from "../base/project/seal.js";
import { allWaivers, isWaiverPath, readWaiver, type StoredWaiver } from "../base/project/waivers.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { type Correction, isCorrectionPath, readCorrections } from "../documents/decisions/corrections/corrections.js";
import { decisionFormat } from "../documents/decisions/rules/seal/format.js";
import { inIncrement, touchedIncrements } from "../documents/increments/rules/touched-increments.js";
import { type Judged, judge, sealsOnBranches, toFinding } from "./judge.js";
import { compareRequest } from "./request.js";
import { RULES } from "./rules/index.js";
import { isGuarded, Lineages } from "./seal/lineage.js";
import { restoreOption, tookNameLawfully } from "./seal/policy.js";
import { type Comparison, commitTree, type Tree } from "./tree.js";

type State = "standing" | "mended" | "waived" | "revised";

export type AuditFinding = Finding & Signature & { state: State };

export interface Audit {
  /** How many commits were judged. */
  commits: number;
  /** Oldest first. Only a breach that stands is an error. */
  findings: AuditFinding[];
  waivers: (Signature & { rule: string; subject: string; reason: string; path: string })[];
  corrections: (Signature & Pick<Correction, "id" | "path" | "changes" | "reason" | "file">)[];
  /** Each record, and the commit that sealed it. */
  seals: (Signature & { id: string; path: string })[];
  /** The commit that took up Specwarden, if a breach that stands is older. */
  adoption?: string;
}

/** A commit of the trunk's first-parent line, or a branch as a whole. */
interface Landing {
  id: string;
  parent: string | undefined;
  /** With those that it merged, parents first. */
  commits: Commit[];
}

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

interface Options {
  since?: string;
  wanted?(rule: Rule): boolean;
  onProgress?(done: number, total: number): void;
}

/** How many commits one run of git compares. It keeps memory flat on a long history. */
const STRETCH = 1000;
/** A service's rebase merge commits all of a request within this time. */
const REBASE_SECONDS = 60;

function landingsOf(graph: Graph, tip: string): Landing[] {
  const line: Commit[] = [];
  for (let commit = graph.get(tip); commit; commit = graph.get(commit.parents[0] ?? "")) line.push(commit);
  const landedBy = new Map<string, string>();
  for (const { id } of line.reverse()) {
    for (const waiting = [id]; waiting.length > 0; ) {
      const next = waiting.pop() ?? "";
      if (landedBy.has(next)) continue;
      landedBy.set(next, id);
      waiting.push(...(graph.get(next)?.parents ?? []));
    }
  }
  const groups = groupBy(graph.values(), ({ id }) => landedBy.get(id));
  return line.map(({ id, parents }) => ({ id, parent: parents[0], commits: groups.get(id) ?? [] }));
}

/** Each landing that may matter against the one before. One that leaves the settings alone does not read them again. */
async function* comparisonsAlong(
  repo: Repository,
  landings: Landing[],
  { onProgress }: Options,
): AsyncGenerator<[Landing, Comparison]> {
  let before = commitTree(repo, undefined);
  for (let start = 0; start < landings.length; start += STRETCH) {
    const stretch = landings.slice(start, start + STRETCH);
    const changes = await commitChanges(
      repo,
      stretch.map(({ id, parent }) => [parent, id]),
    );
    const merged = lazy(async () => {
      const commits = await readChanges(
        repo,
        stretch.flatMap(({ commits }) => (commits.length > 1 ? commits : [])),
      );
      return new Map(commits.map((commit) => [commit.id, commit]));
    });
    for (const [at, landing] of stretch.entries()) {
      onProgress?.(start + at, landings.length);
      const paths = changes[at] ?? [];
      const after = commitTree(
        repo,
        landing.id,
        paths.some((path) => isConfigPath(path) || (path.startsWith(HOME) && !path.startsWith(INCREMENTS)))
          ? undefined
          : before.policy,
      );
      const between = (): Promise<CommitChange[]> =>
        collect(landing.commits, async ({ id }) => (await merged()).get(id));
      if (paths.some(mayMatter))
        yield [landing, { before, after, paths, between: landing.commits.length > 1 ? between : undefined }];
      before = after;
    }
  }
}

/** Lets the breaches of the other rules follow their increments through a rename. */
async function followIncrements(breaches: Breach[], change: Pick<Change, "before" | "after" | "paths">): Promise<void> {
  for (const { was, now } of await touchedIncrements({ ...change, paths: change.paths.filter(inIncrement) })) {
    if (!was || !now || was.path === now.path) continue;
    for (const { paths, subjects } of breaches.filter((each) => each.paths.some((path) => isWithin(was.path, path)))) {
      paths.push(...change.paths.filter((path) => isWithin(now.path, path)));
      subjects.push(...subjects.map((subject) => subject.replace(was.id, now.id)));
    }
  }
}

/** Whether an edit was written before its record's deciding commit landed, and landed with it. */
async function isRebased(repo: Repository, { origin }: Lineage, edit: string): Promise<boolean> {
  if (!origin.commit) return false;
  const [decided, edited] = await Promise.all([timesOf(repo, origin.commit), timesOf(repo, edit)]);
  return edited.authored < decided.committed && Math.abs(edited.committed - decided.committed) <= REBASE_SECONDS;
}

/** One pass over the trunk's first-parent line and, off the trunk, what HEAD would add to it. */
export async function walkHistory(repo: Repository, head: string, options: Options) {
  const trunk = await findTrunk(repo);
  const trunkCommit = (trunk.isCheckedOut ? head : await trunkTip(repo, trunk)) ?? head;
  const graph = await graphOf(repo, [trunkCommit, head], []);
  const skipped = ancestry(graph, options.since && (await resolveCommit(repo, options.since)));
  await assertNotShallowAt(
    repo,
    [...graph.keys()].filter((id) => !skipped.has(id)),
  );
  const landings = landingsOf(graph, trunkCommit);
  const onTrunk = ancestry(graph, trunkCommit);
  const request = onTrunk.has(head) ? undefined : await compareRequest(repo, trunkCommit, head);
  const tip = request?.after ?? commitTree(repo, trunkCommit);
  const { config } = await tip.policy();
  const waivers = await allWaivers(tip.under(config));
  const lineages = new Map(RULES.flatMap(({ seal }) => (seal ? [[seal, new Lineages(seal, waivers)]] : [])));
  const history: Partial<History> = {
    lineageOf: async (format, { subject }) => lineages.get(format)?.bySubject.get(subject),
  };
  const wanted = (rule: Rule): boolean =>
    (!rule.hint || levelOf(config, rule.name) === "error") && (options.wanted?.(rule) ?? true);
  const breaches: Breach[] = [];
  const unsettled = new Map<Lineage | undefined, Breach[]>();
  /** The waivers and corrections, as they were first committed. */
  const filed = new Map<string, { file: Document; landing: Landing }>();

  async function visit(landing: Landing, comparison: Comparison): Promise<void> {
    const { paths } = comparison;
    const change = { before: comparison.before.under(config), after: comparison.after.under(config), paths };
    const revised: Lineage[] = [];
    for (const finding of skipped.has(landing.id)
      ? []
      : await judge(repo, comparison, { wanted, history, fallback: config })) {
      if (finding.warning) continue;
      const lineage = finding.foundBy?.seal && lineages.get(finding.foundBy.seal)?.bySubject.get(finding.subject);
      const state = finding.waiver ? "waived" : "standing";
      const breach: Breach = {
        finding,
        landing,
        state,
        lineage,
        paths: paths.filter(mayMatter),
        subjects: [finding.subject],
      };
      breaches.push(breach);
      if (finding.waiver) continue;
      if (lineage?.intact && !sealsOnBranches(config) && (await isRebased(repo, lineage, landing.id))) {
        breach.state = "revised";
        revised.push(lineage);
      } else cached(unsettled, lineage, () => []).push(breach);
    }
    await followIncrements(unsettled.get(undefined) ?? [], change);
    // A revised text is the one that was sealed.
    for (const lineage of revised) lineage.texts = [];
    const step = {
      ...change,
      parent: landing.parent,
      commit: landing.id,
      isGuarded: () => isGuarded(comparison.before),
    };
    for (const lineage of (await collect(lineages.values(), (each) => each.advance(step))).flat()) {
      if (!lineage.intact) continue;
      for (const breach of unsettled.get(lineage)?.splice(0) ?? []) {
        breach.state = lineage.waiver ? "waived" : "mended";
        breach.finding.waiver = lineage.waiver;
      }
    }
    for (const path of paths.filter((each) => (isWaiverPath(each) || isCorrectionPath(each)) && !filed.has(each))) {
      const file = await readDocument(comparison.after.files, path);
      if (file && !skipped.has(landing.id)) filed.set(path, { file, landing });
    }
  }

  for await (const [landing, comparison] of comparisonsAlong(repo, landings, options)) await visit(landing, comparison);
  if (request) {
    const commits = [...graph.values()].filter(({ id }) => !onTrunk.has(id));
    landings.push({ id: head, parent: trunkCommit, commits });
    await visit(landings.at(-1) as Landing, { ...request, between: lazy(() => readChanges(repo, commits)) });
  }
  for (const breach of unsettled.get(undefined) ?? []) await settleAtTip(repo, breach, tip, waivers);
  return { breaches, lineages, filed, landings, commits: graph.size - skipped.size };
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

const OUTCOMES = {
  mended: "It has been mended since.",
  revised: "It was written before the record landed, and landed with it: a revision in review.",
};

function report({ finding, state, lineage }: Breach, signature: Signature): AuditFinding {
  const { fix, diff, ...rest } = toFinding(finding);
  if (state !== "standing") {
    // No diff: what was waived or mended may be a secret.
    const outcome = state === "waived" ? `Waived: ${finding.waiver?.reason}` : OUTCOMES[state];
    return { ...rest, severity: "warning", message: `${rest.message}\n${outcome}`, ...signature, state };
  }
  const format = finding.foundBy?.seal;
  const [sealed] = lineage?.texts ?? [];
  if (!format || !lineage || !sealed) return { ...rest, diff, fix, ...signature, state };
  // The way back starts from the name and the status that the record has now.
  const { latest } = lineage;
  const keepsName = diff !== undefined && tookNameLawfully(sealed.record, latest);
  const source = sealed.commit?.slice(0, 10) ?? "HEAD";
  const restore = restoreOption(format, sealed.record, latest, { source, keepsName, committed: true });
  const waive = `sw waive ${finding.rule} ${shellQuote(lineage.subject)} --reason "WHY"`;
  return { ...rest, diff, fix: formatFixOptions(restore, ["Let it stand, on record", waive]), ...signature, state };
}

/** Every breach, waiver and correction in the trunk's history, or in the part of it after `since`. */
export async function audit(repo: Repository, options: Options = {}): Promise<Audit> {
  if (!(await commitTree(repo, repo.head).policy()).hasProject) await currentProject(repo);
  if (!repo.head) return { commits: 0, findings: [], waivers: [], corrections: [], seals: [] };
  const { breaches, lineages, filed, landings, commits } = await walkHistory(repo, repo.head, options);
  const landingOf = new Map(landings.map((landing) => [landing.id, landing]));
  const sealed = [...(lineages.get(decisionFormat)?.bySubject.values() ?? [])].flatMap(({ origin, latest }) => {
    const landing = landingOf.get(origin.commit ?? "");
    return latest && landing ? { latest, landing, path: origin.record.path } : [];
  });
  // Where a shallow clone ends, a commit seems to seal every record.
  await assertNotShallowAt(
    repo,
    sealed.map(({ landing }) => landing.id),
  );

  const cited = unique([...breaches, ...filed.values(), ...sealed].map(({ landing }) => landing));
  const merged = await readChanges(
    repo,
    cited.flatMap((landing) => (landing.commits.length > 1 ? landing.commits : [])),
  );
  const changesOf = new Map(merged.map((commit) => [commit.id, commit]));
  const signed = await signaturesOf(
    repo,
    cited.flatMap((landing) => landing.commits.map(({ id }) => id)),
  );
  const sign = (landing: Landing, path: string | undefined): Signature =>
    signed(
      lastToTouch(
        landing.commits.flatMap(({ id }) => changesOf.get(id) ?? []),
        path,
      ) ?? landing.id,
    );

  const findings = breaches.map((breach) => report(breach, sign(breach.landing, breach.finding.path)));
  const oldest = findings.find(isError)?.commit;
  const adoption = oldest && (await firstToTouch(repo, repo.head, MANIFEST));
  const files = [...filed.values()].map(({ file, landing }) => ({ file, signature: sign(landing, file.path) }));
  return {
    commits,
    findings,
    waivers: files.flatMap(({ file, signature }) => {
      const waiver = isWaiverPath(file.path) ? readWaiver(file).waiver : undefined;
      return waiver
        ? { rule: waiver.rule, subject: waiver.subject, reason: waiver.reason, path: file.path, ...signature }
        : [];
    }),
    corrections: files.flatMap(({ file, signature }) =>
      readCorrections(file).map(({ time, ...correction }) => ({ ...correction, ...signature })),
    ),
    seals: sealed.map(({ latest, landing, path }) => ({ id: latest.id, path: latest.path, ...sign(landing, path) })),
    ...(oldest && adoption && (await isAncestor(repo, oldest, adoption)) && { adoption }),
  };
}
