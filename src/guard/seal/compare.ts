// How one version of a record is found, and held to another.

import { collect } from "../../base/lib/collections.js";
import { type Pair, pairUp } from "../../base/project/pairs.js";
import type { Project } from "../../base/project/project.js";
import type { Change, ChangedWords } from "../../base/project/rule.js";
import type { Sealable, SealBreak, SealFormat, Version } from "../../base/project/seal.js";
import { wordingOf } from "../../base/project/seal.js";
import type { StoredWaiver } from "../../base/project/waivers.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { type Correction, correctionsOf } from "../../documents/decisions/corrections/corrections.js";

/**
 * The records that a change touches, each found in the result by its path, then its wording, then its number.
 * Were the number to come first, a renumbered record would be taken for the one that now has its number.
 */
export async function pairRecords(
  format: SealFormat,
  { before, after, paths }: Pick<Change, "before" | "after"> & { paths?: string[] },
): Promise<Pair<Sealable>[]> {
  const [were, are] = await Promise.all([format.read(before, paths), format.read(after, paths)]);
  const wording = (record: Sealable): string | undefined => record.wording?.();
  const number = (record: Sealable): string | undefined => record.number && `${record.series}\n${record.number}`;
  return pairUp(were, are, [
    // Only where a file holds several can two have one subject.
    (record) => (format.sharesFiles ? `${record.subject}\n${record.fingerprint}` : undefined),
    ({ subject }) => subject,
    (record) => number(record) && `${number(record)}\n${wording(record)}`,
    wording,
    number,
    ({ title }) => title,
  ]);
}

/** Whether the base held two records with this number, and one of them keeps it. */
async function resolvesCollision(format: SealFormat, was: Version, now: Sealable, after: Project): Promise<boolean> {
  const { number = "" } = was.record;
  async function holders(project: Project, series: string): Promise<number> {
    const records = await format.read(project, await format.pathsNumbered?.(project, number));
    return records.filter((each) => each.series === series && each.number === number).length;
  }
  return (await holders(was.project, was.record.series)) > 1 && (await holders(after, now.series)) > 0;
}

export interface Break extends SealBreak {
  kind: "deleted" | "number" | "text";
}

/** What the seal has against `now` as a later version of `was`. */
export async function findBreak(
  format: SealFormat,
  was: Version,
  now: Sealable | undefined,
  after: Project,
  anyNumber = false,
): Promise<Break | undefined> {
  if (!now) return { kind: "deleted" };
  const renumbered = was.record.number !== undefined && was.record.number !== now.number;
  if (renumbered && !anyNumber && !(await resolvesCollision(format, was, now, after))) return { kind: "number" };
  const broken = await format.compare(was.record.source, now.source, after, was.project);
  return broken && { ...broken, kind: "text" };
}

/** The words that a correction would put on record, or else why there can be none. */
export async function asCorrection(
  was: Version,
  { tokens }: SealBreak,
): Promise<{ changes?: ChangedWords[]; obstacle?: string }> {
  if (!tokens) return {};
  const { changedWords, findOutOfBounds } = await import("../../documents/decisions/corrections/bounds.js");
  const [old, fresh] = await tokens();
  const earlier = (await correctionsOf(was.project, was.record)).flatMap(({ changes }) => changes);
  const obstacle = findOutOfBounds(old, fresh, earlier);
  return obstacle ? { obstacle } : { changes: changedWords(old, fresh) };
}

/** The correction that comes with a change and covers it. The bounds are worked out again: the file alone excuses nothing. */
export async function findCorrection(
  was: Version,
  now: Sealable,
  after: Project,
  broken: SealBreak,
): Promise<Correction | undefined> {
  if (!was.project.config.decisions.corrections) return undefined;
  const arriving = await collect(await correctionsOf(after, now), async (each) =>
    (await exists(was.project.files, each.file)) ? undefined : each,
  );
  if (!broken.tokens || arriving.length === 0 || !(await asCorrection(was, broken)).changes) return undefined;
  const { isOnRecord } = await import("../../documents/decisions/corrections/bounds.js");
  return isOnRecord(
    ...(await broken.tokens()),
    arriving.flatMap(({ changes }) => changes),
  )
    ? arriving.at(-1)
    : undefined;
}

/** Whether a waiver names this very outcome: the new text, or the deletion of this record. */
export function waives(waiver: StoredWaiver, subject: string, now: Sealable | undefined, broken?: SealBreak): boolean {
  if (!now) return waiver.content === "deleted" && waiver.subject === subject;
  if (waiver.content === now.fingerprint)
    return waiver.subject === subject || waiver.subject === now.subject || waiver.wording !== undefined;
  return broken?.tokens !== undefined && waiver.wording === wordingOf(now);
}
