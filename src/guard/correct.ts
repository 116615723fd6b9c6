import { currentAuthor, type Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { localInstant } from "../base/lib/dates.js";
import { sha256 } from "../base/lib/digest.js";
import { badInput, type Finding, refusal, SpecwardenError } from "../base/lib/findings.js";
import { CORRECTIONS } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import type { Rule } from "../base/project/rule.js";
import { create } from "../base/snapshot/edits.js";
import { jsonText } from "../base/text/json-edit.js";
import { slugOf } from "../base/text/markdown/inline.js";
import type { Correction } from "../documents/decisions/corrections/corrections.js";
import { standingBreaches } from "./audit/pass.js";
import { type Judged, toFinding } from "./judge.js";
import { judgePending, worktreeComparison } from "./pending.js";
import { asCorrection, findBreak } from "./seal/compare.js";
import { commitTree } from "./tree.js";

export interface CorrectionRequest {
  /** Paths or IDs of records. With none, every record with an uncommitted edit. */
  subjects: string[];
  reason: string;
}

async function assertAllowed(repo: Repository): Promise<void> {
  const { config } = await commitTree(repo, repo.head).policy();
  if (config.decisions.corrections) return;
  throw refusal("decision-sealed", "The committed configuration allows no corrections.", {
    path: config.path,
    fix: "To allow them, set decisions.corrections to true, and land that setting first.",
  });
}

const outOfBounds = (edit: Judged): Finding => ({
  ...toFinding(edit),
  severity: "error",
  message: edit.record?.obstacle
    ? `This is more than a slip of the pen in ${edit.record.id}: ${edit.record.obstacle}.`
    : `${edit.message}\nOnly words can be corrected.`,
});

const sealsRecords = ({ seal }: Rule): boolean => seal !== undefined && !seal.amendable;

async function findUncommittedEdits(repo: Repository): Promise<Judged[]> {
  const found = await judgePending(repo, await worktreeComparison(repo), { wanted: sealsRecords });
  return found.filter(({ record, waiver }) => record && !waiver);
}

/** Each record that says something else than it was sealed with, as after an edit on a service's web page. */
async function findCommittedEdits(repo: Repository): Promise<Judged[]> {
  const head = commitTree(repo, repo.head);
  const project = head.under((await head.policy()).config);
  const breaches = await standingBreaches(repo, sealsRecords);
  const byRecord = new Map(breaches.map(({ lineage, finding }) => [lineage, finding]));
  return collect(byRecord, async ([lineage, finding]): Promise<Judged | undefined> => {
    const format = finding.foundBy?.seal;
    const { texts: [sealed] = [], latest } = lineage ?? {};
    if (!format || !sealed || !latest) return undefined;
    const was = { ...sealed, project };
    const broken = await findBreak(format, was, latest, project);
    const { changes, obstacle } = broken ? await asCorrection(was, broken) : {};
    const record = { id: latest.id, correction: changes, obstacle };
    return { ...finding, subject: latest.subject, path: latest.path, record };
  });
}

/** History is searched only for a record that is named: an old breach must not pass under today's reason. */
async function findEdits(repo: Repository, subjects: string[]): Promise<Judged[]> {
  const uncommitted = await findUncommittedEdits(repo);
  if (subjects.length === 0) return uncommitted;
  const isAbout = (name: string, { path, subject }: Judged): boolean => name === path || name === subject;
  const rest = subjects.filter((name) => !uncommitted.some((edit) => isAbout(name, edit)));
  const committed = rest.length > 0 ? await findCommittedEdits(repo) : [];
  return [
    ...uncommitted.filter((edit) => subjects.some((name) => isAbout(name, edit))),
    ...committed.filter((edit) => rest.some((name) => isAbout(name, edit))),
  ];
}

/** Puts slips of the pen on record, in one file. */
export async function planCorrect(
  repo: Repository,
  { subjects, reason }: CorrectionRequest,
): Promise<Plan<Correction[]>> {
  if (reason.trim() === "")
    throw badInput("usage", "A correction needs a reason.", { fix: 'Give one:  --reason "WHY"' });
  await assertAllowed(repo);
  const edits = await findEdits(repo, subjects);
  if (edits.length === 0) {
    throw refusal("nothing-to-correct", "No sealed record here has an edit that needs a correction.", {
      path: subjects[0],
      fix:
        "Mend the slip in the record first. If that edit is committed, name the record.\n" +
        "A change of form, or of a record that is not sealed yet, needs no correction.",
    });
  }
  const refused = edits.filter(({ record }) => !record?.correction);
  if (refused.length > 0) throw new SpecwardenError(refused.map(outOfBounds), 1);

  const { name, email } = await currentAuthor(repo);
  const signature = { reason: reason.trim(), author: `${name} <${email}>`, time: localInstant(new Date()) };
  const records = edits.map(({ path = "", record }) => ({
    id: record?.id ?? "",
    path,
    changes: record?.correction ?? [],
  }));
  const text = jsonText({ ...signature, records });
  // The hash keeps two branches, or two runs in one second, from picking one name.
  const file = `${CORRECTIONS}/${signature.time.slice(0, 10)}-${slugOf(records[0]?.id ?? "")}-${sha256(text).slice(0, 8)}.json`;
  return { edits: [create(file, text)], result: records.map((record) => ({ ...record, ...signature, file })) };
}
