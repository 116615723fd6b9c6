import { type Signature, signaturesOf } from "../../base/git/history/authors.js";
import { firstToTouch, lastToTouch } from "../../base/git/history/changes.js";
import { assertNotShallowAt, isAncestor } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { unique } from "../../base/lib/collections.js";
import { type Finding, formatFixOptions, isError, shellQuote } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { MANIFEST } from "../../base/project/paths.js";
import { readWaiver } from "../../base/project/waivers.js";
import { type Correction, readCorrections } from "../../documents/decisions/corrections/corrections.js";
import { decisionFormat } from "../../documents/decisions/rules/seal/format.js";
import { toFinding } from "../judge.js";
import { restoreOption, tookNameLawfully } from "../seal/policy.js";
import { commitTree } from "../tree.js";
import { type Landing, readMerged } from "./landings.js";
import { type AuditOptions, type Breach, type State, walkHistory } from "./pass.js";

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
export async function audit(repo: Repository, options: AuditOptions = {}): Promise<Audit> {
  if (!(await commitTree(repo, repo.head).policy()).hasProject) await currentProject(repo);
  if (!repo.head) return { commits: 0, findings: [], waivers: [], corrections: [], seals: [] };
  const { breaches, lineages, filed, landings, commits } = await walkHistory(repo, repo.head, options);
  const landingOf = new Map(landings.map((landing) => [landing.id, landing]));
  const sealed = [...(lineages.get(decisionFormat)?.bySubject.values() ?? [])].flatMap(({ origin, latest }) => {
    const landing = landingOf.get(origin.commit ?? "");
    return latest && landing ? { latest, landing, path: origin.record.path } : [];
  });
  // Where a shallow clone ends, a commit seems to seal every record.
  const sealing = sealed.map(({ landing }) => landing.id);
  await assertNotShallowAt(repo, sealing);

  const cited = unique([...breaches, ...filed.values(), ...sealed].map(({ landing }) => landing));
  const mergedBy = await readMerged(repo, cited);
  const candidates = cited.flatMap((landing) => landing.commits.map(({ id }) => id));
  const signed = await signaturesOf(repo, candidates);
  const sign = (landing: Landing, path?: string): Signature =>
    signed(lastToTouch(mergedBy(landing), path) ?? landing.id);

  const result: Audit = {
    commits,
    findings: breaches.map((breach) => report(breach, sign(breach.landing, breach.finding.path))),
    waivers: [],
    corrections: [],
    seals: sealed.map(({ latest, landing, path }) => ({ id: latest.id, path: latest.path, ...sign(landing, path) })),
  };
  for (const [path, { file, landing }] of filed) {
    const signature = sign(landing, path);
    const { waiver } = readWaiver(file);
    if (waiver)
      result.waivers.push({ rule: waiver.rule, subject: waiver.subject, reason: waiver.reason, path, ...signature });
    for (const { time, ...correction } of readCorrections(file))
      result.corrections.push({ ...correction, ...signature });
  }
  const oldest = result.findings.find(isError)?.commit;
  const adoption = oldest && (await firstToTouch(repo, repo.head, MANIFEST));
  if (oldest && adoption && (await isAncestor(repo, oldest, adoption))) result.adoption = adoption;
  return result;
}
