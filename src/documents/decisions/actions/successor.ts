import { mergeHeads, revisionOf } from "../../../base/git/history/commits.js";
import type { Repository } from "../../../base/git/repository.js";
import { readStaged } from "../../../base/git/staged.js";
import { baseOfCommit } from "../../../base/git/trunk.js";
import { localDay } from "../../../base/lib/dates.js";
import {
  badInput,
  type Finding,
  formatFixOptions,
  refusal,
  restoreCommand,
  warning,
} from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { commitSnapshot } from "../../../base/snapshot/commit.js";
import { create, write } from "../../../base/snapshot/edits.js";
import { type DecisionRecord, findDecision, isDecided, loadRecord, toRecord } from "../decisions.js";
import { recordNames } from "../names.js";
import { brokenSeal } from "../rules/seal/seal.js";
import { draftRecord, type NewRecord } from "./new.js";
import { placeBeside } from "./place.js";
import { type Decided, markPredecessors } from "./status.js";
import { canMove, handleOf, invalidTransition } from "./transitions.js";

export interface Succeeded extends Decided {
  /** The record that is superseded or amended, where it lay before. */
  old: { id: string; path: string };
}

/** An edit that the seal would refuse, and the record as the commit `source` holds it. */
interface SealedEdit {
  edited: DecisionRecord;
  sealed: DecisionRecord;
  source: string;
}

export async function planSupersede(
  repo: Repository,
  project: Project,
  typed: string,
  request: Omit<NewRecord, "title"> & { title?: string; fromEdit?: boolean },
): Promise<Plan<Succeeded>> {
  const current = await findDecision(project, typed);
  const edit = await findSealedEdit(repo, project, current);
  // Going back to HEAD would undo a mark that is not committed yet.
  const justMarked = current.status === "superseded" && edit?.sealed.status !== "superseded";
  const old = edit && !(justMarked && current.supersededBy.some(isDecided)) ? edit.sealed : current;
  // A final status stays as it is, but an edit to such a record still needs somewhere to go.
  if (!canMove(old, "superseded") && !(request.fromEdit && old === edit?.sealed)) {
    throw await invalidTransition(project, old, "superseded", current.supersededBy);
  }
  if (request.fromEdit && !edit) throw await noEditError(project, current);
  if (edit && !request.fromEdit) throw await uncommittedEditError(project, current, edit);

  const title = request.title ?? (edit?.edited ?? old).title;
  const lineage = { kind: "supersedes", old, copy: edit?.edited } as const;
  const successor = await draftRecord(repo, project, await placeBeside(project, old), { ...request, title }, lineage);
  const supersedes = successor.status === "accepted" ? [old] : [];
  const created = [create(successor.path, successor.document.bytes)];
  const plan = await markPredecessors(project, created, successor, { supersedes }, localDay(request.now));
  // Marking the old record writes its old text too.
  if (edit && plan.result.superseded.length === 0) plan.edits.push(write(old.path, old.document.bytes));
  return { ...plan, result: { ...plan.result, old } };
}

export async function planAmend(
  repo: Repository,
  project: Project,
  typed: string,
  request: NewRecord,
): Promise<Plan<Succeeded>> {
  const old = await findDecision(project, typed);
  if (!old.sealed) {
    throw refusal("decision-invalid", `${old.id} is still a proposal, so it needs no amendment.`, {
      path: old.path,
      fix: `Edit it, and when it is agreed:  sw adr accept ${await handleOf(project, old)}`,
    });
  }
  if (old.status === "superseded")
    throw await invalidTransition(project, old, "amended", old.supersededBy.filter(isDecided));
  const record = await draftRecord(repo, project, await placeBeside(project, old), request, { kind: "amends", old });
  const edit = await findSealedEdit(repo, project, old);
  const amends = record.status === "accepted" && !edit ? [old] : [];
  const created = [create(record.path, record.document.bytes)];
  const plan = await markPredecessors(project, created, record, { amends }, localDay(request.now));
  return {
    ...plan,
    findings: edit ? [uncommittedEditWarning(old, record, edit)] : [],
    result: { ...plan.result, old },
  };
}

/** Looks in the working copy first, then in the index. */
async function findSealedEdit(
  repo: Repository,
  project: Project,
  current: DecisionRecord,
): Promise<SealedEdit | undefined> {
  const seal = await findSealedVersion(repo, project, current);
  if (!seal) return undefined;
  const { committed, source } = seal;
  // A record may be renamed, so the old text goes back to where the file is now.
  const sealed = toRecord(project, current, committed.document.bytes) ?? committed;
  if (await brokenSeal(committed, current, project)) return { edited: current, sealed, source };
  const bytes = await readStaged(repo, current.path);
  const staged = bytes && toRecord(project, current, bytes);
  if (!staged || !(await brokenSeal(committed, staged, project))) return undefined;
  return { edited: staged, sealed: current, source };
}

/** In a merge, the other side may have sealed what is still a proposal on this one. */
async function findSealedVersion(
  repo: Repository,
  project: Project,
  record: DecisionRecord,
): Promise<{ committed: DecisionRecord; source: string } | undefined> {
  const parents = repo.head ? [repo.head, ...mergeHeads(repo)] : [];
  const base = await baseOfCommit(repo, parents);
  for (const commit of base ? [base, ...parents] : []) {
    const committed = await findVersionIn(
      projectOf(commitSnapshot(repo.objects, commit), project.config),
      project,
      record,
    );
    if (committed?.sealed) return { committed, source: revisionOf(repo, commit) };
  }
  return undefined;
}

async function findVersionIn(
  head: Project,
  project: Project,
  record: DecisionRecord,
): Promise<DecisionRecord | undefined> {
  const same = await loadRecord(head, record.path);
  if (same) return same;
  const present = new Set((await recordNames(project)).map(({ path }) => path));
  const moved = (await recordNames(head)).find(({ key, path }) => key === record.key && !present.has(path));
  return moved && loadRecord(head, moved.path);
}

async function noEditError(project: Project, record: DecisionRecord): Promise<Error> {
  return badInput("usage", `${record.id} has no uncommitted edit that its seal would refuse.`, {
    path: record.path,
    fix: formatFixOptions([
      "Start the successor from the template",
      `sw adr supersede ${await handleOf(project, record)} "TITLE"`,
    ]),
  });
}

async function uncommittedEditError(project: Project, record: DecisionRecord, { source }: SealedEdit): Promise<Error> {
  return refusal("decision-sealed", `${record.id} is sealed and has an uncommitted edit.`, {
    path: record.path,
    fix: formatFixOptions(
      ["Move the edit into the successor", `sw adr supersede ${await handleOf(project, record)} --from-edit`],
      ["Drop the edit", restoreCommand(record.path, source)],
    ),
  });
}

const uncommittedEditWarning = (old: DecisionRecord, amendment: DecisionRecord, { source }: SealedEdit): Finding =>
  warning("decision-sealed", `${old.id} still has an edit that cannot be committed.`, {
    path: old.path,
    fix: `Say it in ${amendment.id}, then drop it:  ${restoreCommand(old.path, source)}`,
  });
