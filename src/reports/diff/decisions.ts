import { compareText, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { type Pair, pairUp } from "../../base/project/pairs.js";
import { diffLines } from "../../base/text/line-diff.js";
import { splitLines } from "../../base/text/text.js";
import type { Correction } from "../../documents/decisions/corrections/corrections.js";
import type { LinkedDecision } from "../../documents/decisions/decisions.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import { decisionsRelatedTo } from "../../documents/decisions/related.js";
import { frozenText } from "../../documents/decisions/rules/seal/text.js";
import { summarizeDecision } from "../../documents/decisions/standing.js";
import { sameWords } from "../../documents/increments/evidence.js";
import type { Sides } from "./sides.js";

export interface DecisionChange {
  id: string;
  title: string;
  change: "made" | "proposed" | "rejected" | "retired" | "corrected" | "changed" | "removed";
  path: string;
  status: string;
  /** What it replaces if it is made or proposed, or what replaces it if it is retired. */
  supersedes: string[];
  supersededBy: string[];
  /** Why it was corrected. */
  reason?: string;
  /** The lines that changed in a record that was decided already, each behind `- ` or `+ `. */
  diff: string[];
}

/** A record of any format. `readText` leaves out its status and its pointers. */
type Version = Omit<DecisionChange, "change" | "diff"> & { covers: string[]; readText(): string };

const fromRecord = (record: LinkedDecision): Version => {
  const { id, title, path, status, supersedes, supersededBy } = summarizeDecision(record);
  return {
    id,
    title,
    path,
    status,
    supersedes,
    supersededBy,
    covers: record.covers,
    readText: () => frozenText(record),
  };
};

const fromNeed = ({ id, title, path, status, links, covers, text = "" }: Artifact): Version => ({
  id,
  title,
  path,
  status,
  supersedes: links.filter(({ type }) => type === "supersedes").map(({ target }) => target),
  supersededBy: [],
  covers,
  readText: () => `${title}\n${text}`,
});

function changeOfStatus(status: string): DecisionChange["change"] {
  if (status === "proposed" || status === "rejected") return status;
  return status === "superseded" || status === "deprecated" ? "retired" : "made";
}

function diffWords(was: Version, now: Version): string[] {
  const linesOf = (version: Version): string[] => [
    ...splitLines(version.readText()).filter((line) => line.trim() !== ""),
    ...(version.covers.length > 0 ? [`covers: ${version.covers.join(", ")}`] : []),
  ];
  const before = linesOf(was);
  const after = linesOf(now);
  if (sameWords(before.join("\n"), after.join("\n"))) return [];
  return diffLines(before, after).filter((line) => !line.startsWith(" "));
}

function describe({ was, now }: Pair<Version>, touched: Set<string>, corrections: Correction[]): DecisionChange[] {
  const shown = now ?? was;
  if (!shown) return [];
  const { covers, readText, ...summary } = shown;
  if (!now) return [{ ...summary, change: "removed", diff: [] }];
  const diff = was && touched.has(now.path) ? diffWords(was, now) : [];
  // Rewording a proposal is ordinary work, so its lines are not shown.
  const shownDiff = was?.status === "proposed" ? [] : diff;
  if (was?.status !== now.status) return [{ ...summary, change: changeOfStatus(now.status), diff: shownDiff }];
  if (diff.length === 0) return [];
  const reasons = corrections.filter(({ id, path }) => id === now.id && path === now.path).map(({ reason }) => reason);
  if (reasons.length === 0) return [{ ...summary, change: "changed", diff: shownDiff }];
  return [{ ...summary, change: "corrected", reason: reasons.join("; "), diff: shownDiff }];
}

/** The records that the change touches, and those related to them on either side: a new one can retire an old one. */
async function readRecords({
  before,
  after,
  paths,
}: Pick<Sides, "before" | "after" | "paths">): Promise<{ were: LinkedDecision[]; are: LinkedDecision[] }> {
  let wanted = paths.filter((path) => recordNameOf(before, path) ?? recordNameOf(after, path));
  if (wanted.length === 0) return { were: [], are: [] };
  for (;;) {
    const were = await decisionsRelatedTo(before, wanted);
    const are = await decisionsRelatedTo(after, wanted);
    const found = unique([...wanted, ...[...were, ...are].map(({ path }) => path)]);
    if (found.length === wanted.length) return { were, are };
    wanted = found;
  }
}

/** `corrections` are those that the change puts on record. */
export async function diffDecisions(
  { before, after, paths }: Sides,
  needs: { were: Artifact[]; are: Artifact[] },
  corrections: Correction[],
): Promise<DecisionChange[]> {
  const records = await readRecords({ before, after, paths });
  const were = [...records.were.map(fromRecord), ...needs.were.map(fromNeed)];
  const are = [...records.are.map(fromRecord), ...needs.are.map(fromNeed)];
  const pairs = await pairUp(were, are, [
    ({ id, path }) => `${path} ${id}`,
    ({ id, title }) => `${id} ${title}`,
    ({ title }) => title,
    ({ id }) => id,
  ]);
  const touched = new Set(paths);
  return pairs.flatMap((pair) => describe(pair, touched, corrections)).sort((a, b) => compareText(a.id, b.id));
}
