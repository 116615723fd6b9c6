import { collect } from "../../../base/lib/collections.js";
import { sha256 } from "../../../base/lib/digest.js";
import { type Pair, pairUp } from "../../../base/project/pairs.js";
import type { Project } from "../../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../../base/project/rule.js";
import { validWaivers } from "../../../base/project/waivers.js";
import { nameOf } from "../../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecord, toRecord } from "../decisions.js";
import { recordNameOf, recordNames } from "../names.js";
import { handleIn, moving, waysAfterCommit, waysAfterDeletion, waysAfterEdit } from "./seal/remedies.js";
import { brokenSeal, frozenText } from "./seal/seal.js";

/** Names a text for a waiver without holding it, since what is waived may be a leaked secret. */
function fingerprint({ document, outline }: DecisionRecord): string {
  const text = document.oversized ? document.bytes : outline.lines.join("\n").trimEnd();
  return `sha256:${sha256(text)}`;
}

/** A record as a commit held it. */
interface Text {
  record: DecisionRecord;
  commit: string;
}

/** The texts that a record may go back to: the one it was sealed with, and the one it had when the guard began. */
async function rightfulTexts({ before, after, versions }: Change, was: DecisionRecord): Promise<Text[]> {
  const waived = new Set((await validWaivers(before)).map(({ content }) => content));
  let texts: Text[] = [];
  for (const { commit, path, bytes, guarded } of await versions(was.path)) {
    const name = recordNameOf(before, path);
    const record = name && toRecord(before, name, bytes);
    const [sealed] = texts;
    if (!record || (!sealed && !record.sealed)) continue;
    const text = { record, commit };
    if (!sealed || waived.has(fingerprint(record)) || (await keepsOne(texts, record, after))) texts = [text];
    else if (!guarded) texts = record.sealed ? [sealed, text] : [];
  }
  return texts;
}

async function keepsOne(texts: Text[], now: DecisionRecord, project: Project): Promise<boolean> {
  for (const { record } of texts) if (!(await brokenSeal(record, now, project))) return true;
  return false;
}

/** The number that a record may go back to: the one it was sealed with, or took later to resolve a collision. */
async function rightfulKey({ before, versions }: Change, was: DecisionRecord): Promise<string | undefined> {
  let key: string | undefined;
  for (const { path, bytes, guarded, project } of await versions(was.path)) {
    const name = recordNameOf(before, path);
    if (!name || name.key === key) continue;
    if (key === undefined) key = toRecord(before, name, bytes)?.sealed ? name.key : undefined;
    else if (
      !guarded ||
      (await recordNames(project)).some((rival) => rival.key === key && rival.folder === name.folder)
    )
      key = name.key;
  }
  return key;
}

/** Whether another record holds the number, on any side of the change. */
async function collides({ before, after, others }: Change, was: DecisionRecord, now: DecisionRecord): Promise<boolean> {
  const names = await Promise.all([before, ...others].map((project) => recordNames(project)));
  const rivals = names
    .flat()
    .filter(({ key, folder, path }) => key === was.key && folder === now.folder && path !== was.path);
  const remaining = new Set((await recordNames(after)).map(({ path }) => path));
  return rivals.some(({ path }) => remaining.has(path));
}

async function judgeOne(change: Change, was: DecisionRecord, now?: DecisionRecord): Promise<RuleFinding | undefined> {
  /** `earlier` is the text to go back to, where `was` holds an edit that slipped through. */
  async function breach(
    what: string,
    fix: (id: string) => string,
    { earlier, keepsName = false, ...details }: Partial<RuleFinding> & { earlier?: Text; keepsName?: boolean } = {},
  ): Promise<RuleFinding> {
    const id = await handleIn(change.before, was);
    const state = was.status === "unknown" ? "has no status that marks it as a proposal" : `is ${was.status}`;
    const why = was.status === "proposed" ? "is committed, and this repository seals proposals too" : state;
    const pastFix = (parent: string): string =>
      waysAfterCommit(earlier?.record ?? was, now, { id, source: earlier?.commit.slice(0, 10) ?? parent, keepsName });
    const [content, message] = [now ? fingerprint(now) : "deleted", `${was.id} ${why}, so ${what}`];
    return { subject: was.path, content, path: (now ?? was).path, message, fix: fix(id), pastFix, ...details };
  }

  const { before, after, source } = change;
  if (!now) {
    const what = "it cannot be deleted, or moved out of the decision folders.";
    return breach(what, (id) => waysAfterDeletion(was, id, source));
  }
  const renumbered = was.number !== undefined && was.key !== now.key;
  if (renumbered && !(await collides(change, was, now)) && (await rightfulKey(change, was)) !== now.key) {
    return breach("its number can change only to resolve a collision.", () => `Move it back:  ${moving(now, was)}`);
  }
  const broken = await brokenSeal(was, now, after, before);
  if (!broken) return undefined;
  const rightful = await rightfulTexts(change, was);
  if (await keepsOne(rightful, now, after)) return undefined;
  const what = `its text cannot change.${broken.why ? ` ${broken.why}` : ""}`;
  return breach(what, (id) => waysAfterEdit(was, now, id, source), {
    line: broken.line,
    diff: broken.diff,
    earlier: (await keepsOne(rightful, was, before)) ? undefined : rightful.at(-1),
    // A name that went with the old title is no use to the restored text.
    keepsName: renumbered || was.title === now.title,
  });
}

/** The records that a change touches, each followed through renaming and renumbering. */
export async function touchedRecords({
  before,
  after,
  paths,
}: Pick<Change, "before" | "after" | "paths">): Promise<Pair<DecisionRecord>[]> {
  const were = await collect(paths, (path) => loadRecord(before, path));
  const are = await collect(paths, (path) => loadRecord(after, path));
  return pairUp(were, are, [
    (record) => `${record.key}\n${frozenText(record)}`,
    ({ path }) => path,
    frozenText,
    ({ title, path }) => `${title}\n${nameOf(path).replace(/\d+/, "")}`,
    ({ key, folder }) => `${folder}/${key}`,
    ({ key }) => key,
    ({ title }) => title,
  ]);
}

export const decisionSealed: Rule = {
  name: "decision-sealed",
  concerns: (path, project) => recordNameOf(project, path) !== undefined,
  async judge(change) {
    const were = await collect(change.paths, (path) => loadRecord(change.before, path));
    if (!were.some(({ sealed }) => sealed)) return [];
    const pairs = await touchedRecords(change);
    return collect(pairs, async ({ was, now }) => (was?.sealed ? judgeOne(change, was, now) : undefined));
  },
};
