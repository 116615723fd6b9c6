import { currentAuthor, type Repository } from "../base/git/repository.js";
import { localInstant } from "../base/lib/dates.js";
import { sha256 } from "../base/lib/digest.js";
import { badInput, type Finding, refusal, SpecwardenError } from "../base/lib/findings.js";
import { CORRECTIONS } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import { create } from "../base/snapshot/edits.js";
import { jsonText } from "../base/text/json-edit.js";
import { slugOf } from "../base/text/markdown/inline.js";
import type { Correction } from "../documents/decisions/corrections/corrections.js";
import { type Judged, toFinding } from "./judge.js";
import { judgePending, worktreeComparison } from "./pending.js";
import { commitTree } from "./tree.js";

export interface CorrectionRequest {
  /** Paths or IDs of records. With none, every record that changed. */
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

/** Puts the uncommitted slips of the pen on record, in one file. */
export async function planCorrect(
  repo: Repository,
  { subjects, reason }: CorrectionRequest,
): Promise<Plan<Correction[]>> {
  if (reason.trim() === "")
    throw badInput("usage", "A correction needs a reason.", { fix: 'Give one:  --reason "WHY"' });
  await assertAllowed(repo);
  const found = await judgePending(repo, await worktreeComparison(repo), {
    wanted: ({ seal }) => seal !== undefined && !seal.amendable,
  });
  const isNamed = ({ path, subject }: Judged): boolean =>
    subjects.length === 0 || subjects.some((each) => each === path || each === subject);
  const edits = found.filter((each) => each.record && !each.waiver && isNamed(each));
  if (edits.length === 0) {
    throw refusal("nothing-to-correct", "No sealed record here has an uncommitted edit that needs a correction.", {
      path: subjects[0],
      fix:
        "Mend the slip in the record first. If that edit is committed, commit the old text again and repeat the edit.\n" +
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
