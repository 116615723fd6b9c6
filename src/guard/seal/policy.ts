// The seal: one policy for every format.

import { isDeepStrictEqual } from "node:util";
import { cached, collect, unique } from "../../base/lib/collections.js";
import { formatFixOptions, restoreCommand, shellQuote } from "../../base/lib/findings.js";
import type { Config } from "../../base/project/config/config.js";
import type { RuleName } from "../../base/project/config/schema.js";
import { once, type Project, projectOf } from "../../base/project/project.js";
import type { Change, RuleFinding } from "../../base/project/rule.js";
import type { FixOption, Lineage, Sealable, SealFormat, Version } from "../../base/project/seal.js";
import { wordingOf } from "../../base/project/seal.js";
import { allowsWaiving, findWaiver, type StoredWaiver } from "../../base/project/waivers.js";
import { changedLines } from "../../base/text/show-change.js";
import { asCorrection, type Break, findBreak, findCorrection, pairRecords, waives } from "./compare.js";

/** A change, as one format's seal sees it. */
interface Sealing extends Change {
  format: SealFormat;
  name: RuleName;
}

/** Whether a record's status has moved on for good: it is committed, or a successor relies on it. */
function mustKeepStatus(sealed: Sealable, now: Sealable | undefined, committed: boolean): boolean {
  const movedOn = sealed.nextStatuses?.includes(now?.status ?? "") ?? false;
  return movedOn && (committed || now?.status === "superseded");
}

interface Restoring {
  /** The commit that holds the sealed text. */
  source: string;
  /** Whether the record took its present name lawfully. */
  keepsName: boolean;
  committed: boolean;
}

/** The commands that give a record back the text of `sealed`. */
export function restoreOption(
  format: SealFormat,
  sealed: Sealable,
  now: Sealable | undefined,
  { source, keepsName, committed }: Restoring,
): FixOption {
  const then = committed ? ", and commit" : "";
  const restore = restoreCommand(sealed.path, source);
  const inPart = restore.replace("-SW", "-p -SW");
  if (format.sharesFiles) return [`Put this part back${then}`, inPart];
  if (!now) return [`Put it back${then}`, restore];
  const label = committed ? "Put it back, and commit" : "Drop the edit";
  const fresh = shellQuote(now.path);
  if (now.path !== sealed.path && !keepsName) return [label, `git add ${fresh} && ${restore} ${fresh}`];
  const movedOn = mustKeepStatus(sealed, now, committed);
  if (movedOn && now.path === sealed.path) return [`Put its text back but leave it ${now.status}${then}`, inPart];
  if (now.path === sealed.path) return [label, restore];
  const show = `git show ${source}:${shellQuote(sealed.path)}`;
  if (movedOn) return [`Put its text back by hand, leave it ${now.status}${then}`, show];
  return [label, `${show} > ${fresh} && git add ${fresh}`];
}

/** A name that went with another title is no use to the restored text. */
export const tookNameLawfully = (sealed: Sealable, now: Sealable | undefined): boolean =>
  now !== undefined && (now.number !== sealed.number || now.title === sealed.title);

function explain(format: SealFormat, { why }: Sealable, broken: Break): string {
  if (broken.kind === "text") return `${why}, so its text cannot change.${broken.why ? ` ${broken.why}` : ""}`;
  if (broken.kind === "number")
    return `${why}, so its ${format.sharesFiles ? "ID" : "number"} can change only to resolve a collision.`;
  return `${why}, so it cannot be deleted, or moved to where it is no record.`;
}

/** `lineage` is the record's past on the branch if `was` stands in for the base, and else on the base's line. */
async function refuse(
  change: Sealing,
  was: Version,
  now: Sealable | undefined,
  broken: Break,
  lineage?: Lineage,
): Promise<RuleFinding> {
  const { format, pending } = change;
  const { record } = was;
  const isBase = was.project === change.before;
  const committed = !pending || (!isBase && lineage?.brokenIn !== undefined);
  const mayCorrect = isBase && !change.errorsOnly && change.before.config.decisions.corrections;
  const { changes, obstacle } = mayCorrect ? await asCorrection(was, broken) : {};
  // Where the base holds an edit that slipped through, the hook lets only the sealed text come back.
  const target = (committed && isBase && !lineage?.intact && (lineage?.adopted ?? lineage?.texts[0])) || was;
  const restore = restoreOption(format, target.record, now, {
    source: target.commit?.slice(0, 10) ?? change.source,
    keepsName: broken.kind === "text" && tookNameLawfully(target.record, now),
    committed,
  });
  const isEdit =
    !committed && broken.kind === "text" && !broken.why && !format.sharesFiles && record.status !== undefined;
  // These start from the restored record, and are no use where its new status has to stay.
  const others = mustKeepStatus(record, now, committed)
    ? []
    : await format.alternatives(record.source, was.project, isEdit);
  const options = isEdit ? [...others, restore] : [restore, ...others];
  const handle = shellQuote(format.sharesFiles ? record.subject : (now ?? record).path);
  const correct = `Put the slip of the pen on record${committed ? ", and commit" : ""}`;
  if (changes) options.unshift([correct, `sw adr correct ${handle} --reason "WHY"`]);
  if (allowsWaiving(change.before, change.name)) {
    options.push(["Make an exception", `sw waive ${change.name} ${handle} --reason "WHY"`]);
  }
  return {
    subject: record.subject,
    content: now?.fingerprint ?? "deleted",
    path: (now ?? record).path,
    line: broken.line ?? now?.line,
    message: explain(format, record, broken),
    diff: broken.diff,
    fix: formatFixOptions(...options),
    record: { id: record.id, wording: now && (() => wordingOf(now)), correction: changes, obstacle },
  };
}

/** Whether `now` goes back to the text that the record was sealed with, or that the trunk holds. */
async function isReturn(
  { format, after, history }: Sealing,
  was: Sealable,
  now: Sealable,
  lineage?: Lineage,
): Promise<boolean> {
  if (now.nextStatuses?.includes(was.status ?? "")) return false;
  const texts = lineage && !lineage.intact ? [...lineage.texts, lineage.adopted] : [];
  const project = await history.trunk?.();
  const record =
    project &&
    (await format.read(project, [was.path])).find(({ subject, sealed }) => sealed && subject === was.subject);
  if (project && record && record.fingerprint !== was.fingerprint) texts.push({ record, project, commit: undefined });
  for (const text of texts) if (text && !(await findBreak(format, text, now, after))) return true;
  return false;
}

/** What passes, but should be seen. */
async function noteOn(change: Sealing, was: Sealable, now: Sealable): Promise<Partial<RuleFinding> | undefined> {
  const { format } = change;
  if (!isDeepStrictEqual(was.covers?.toSorted(), now.covers?.toSorted())) {
    const diff = changedLines([`covers: ${was.covers?.join(", ")}`], [`covers: ${now.covers?.join(", ")}`]);
    return { message: `${was.id} is sealed, and now governs other code.`, diff };
  }
  if (was.series === now.series || !(await seriesIn(change.after, format)).has(was.series)) return undefined;
  return {
    message: `${was.id} moves to another series, so its number is free again in the old one.`,
    diff: changedLines([was.path], [now.path]),
  };
}

const seriesByFormat = once(() => new Map<SealFormat, Promise<Set<string>>>());

const seriesIn = (project: Project, format: SealFormat): Promise<Set<string>> =>
  cached(
    seriesByFormat(project),
    format,
    async () => new Set((await format.read(project)).map(({ series }) => series)),
  );

async function judgeRecord(change: Sealing, was: Version, now: Sealable | undefined): Promise<RuleFinding | undefined> {
  const { format } = change;
  const { subject, id } = was.record;
  const broken = await findBreak(format, was, now, change.after);
  const pass = (details: Partial<RuleFinding>): RuleFinding => ({
    subject,
    path: now?.path,
    line: broken?.line,
    diff: broken?.diff,
    message: "",
    warning: true,
    ...details,
  });
  if (!broken) {
    const note = now && (await noteOn(change, was.record, now));
    return note && pass(note);
  }
  const correction = now && (await findCorrection(was, now, change.after, broken));
  if (correction) return pass({ message: `${id} is corrected, on record in ${correction.file}: ${correction.reason}` });

  const lineage = now && (await change.history.lineageOf(format, was.record));
  if (now && (await isReturn(change, was.record, now, lineage))) {
    return pass({ message: `${id} returns to the text that it was sealed with.` });
  }
  const covers = (waiver: StoredWaiver): boolean => waiver.rule === change.name && waives(waiver, subject, now, broken);
  // A waiver that the base holds is used up once the record has had its text.
  const isRepeat = lineage?.fingerprints.has(now?.fingerprint ?? "");
  return {
    ...(await refuse(change, was, now, broken, lineage)),
    waiver: (await findWaiver(change, covers, isRepeat)) ?? null,
  };
}

/** The records that the branch sealed and then changed. The version that it sealed stands in for the base's. */
async function judgeBranch(change: Sealing): Promise<RuleFinding[]> {
  const { format } = change;
  return collect((await change.history.onBranch?.(format)) ?? [], async (lineage) => {
    const { origin, latest, intact } = lineage;
    const [sealed] = lineage.texts;
    if (intact || !sealed) return undefined;
    const names = [origin.record, latest ?? sealed.record];
    const inBase = await format.read(change.before, unique(names.map(({ path }) => path)));
    if (inBase.some((record) => record.sealed && names.some(({ subject }) => subject === record.subject)))
      return undefined;
    const broken = await findBreak(format, sealed, latest, change.after);
    return broken && { ...(await refuse(change, sealed, latest, broken, lineage)), waiver: null };
  });
}

export async function judgeSeal(change: Sealing): Promise<RuleFinding[]> {
  const pairs = change.paths.length > 0 ? await pairRecords(change.format, change) : [];
  const found = await collect(pairs, async ({ was, now }) =>
    was?.sealed ? judgeRecord(change, { record: was, project: change.before, commit: undefined }, now) : undefined,
  );
  return [...found, ...(await judgeBranch(change))];
}

/** The records that the base seals and the result's own settings would not. */
export async function findFreed(format: SealFormat, { before, after, ownConfig }: Change): Promise<Sealable[]> {
  const sealing = ({ decisions, ignore }: Config): unknown[] => [decisions, ignore];
  if (isDeepStrictEqual(sealing(before.config), sealing(ownConfig))) return [];
  const own = projectOf(after.files, ownConfig);
  const stillSealed = new Set((await format.read(own)).filter(({ sealed }) => sealed).map(({ subject }) => subject));
  const pairs = await pairRecords(format, { before, after });
  return pairs.flatMap(({ was, now }) => (was?.sealed && now?.sealed && !stillSealed.has(now.subject) ? now : []));
}
