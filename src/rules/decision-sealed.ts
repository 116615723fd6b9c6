import { collect } from "../collections.js";
import { sha256 } from "../digest.js";
import { restoring, shellWord, ways } from "../findings.js";
import { recordNameOf, recordNames, recordsKeyed } from "../model/decision-names.js";
import { type DecisionRecord, loadRecord, toRecord } from "../model/decisions.js";
import type { Project } from "../model/project.js";
import { validWaivers } from "../model/waivers.js";
import { nameOf } from "../snapshot/snapshot.js";
import { type Pair, pairUp } from "./pairs.js";
import type { Breach, Change, Rule } from "./rule.js";
import { brokenSeal, frozenText } from "./seal.js";

/** Names a text for a waiver without holding it, since what is waived may be a leaked secret. */
function fingerprint({ document, outline }: DecisionRecord): string {
  const text = document.oversized ? document.bytes : outline.lines.join("\n").trimEnd();
  return `sha256:${sha256(text)}`;
}

/** The texts that a record may go back to: the one it was sealed with, and the one it had when the guard began. */
async function rightfulTexts({ before, after, versions }: Change, was: DecisionRecord): Promise<DecisionRecord[]> {
  const waived = new Set((await validWaivers(before)).map(({ content }) => content));
  let texts: DecisionRecord[] = [];
  for (const { path, bytes, guarded } of await versions(was.path)) {
    const name = recordNameOf(before, path);
    const record = name && toRecord(before, name, bytes);
    const [sealed] = texts;
    if (!record || (!sealed && !record.sealed)) continue;
    if (!sealed || waived.has(fingerprint(record)) || (await keepsOne(texts, record, after))) texts = [record];
    else if (!guarded) texts = record.sealed ? [sealed, record] : [];
  }
  return texts;
}

async function keepsOne(texts: DecisionRecord[], now: DecisionRecord, project: Project): Promise<boolean> {
  for (const text of texts) if (!(await brokenSeal(text, now, project))) return true;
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

/** The shortest word by which the commands find a record. */
async function handleIn(project: Project, { key, id, path }: DecisionRecord): Promise<string> {
  if ((await recordsKeyed(project, key)).length > 1) return shellWord(path);
  return shellWord(/^\d+$/.test(key) ? key : id);
}

function waysAfterEdit(was: DecisionRecord, now: DecisionRecord, id: string, drop: string): string {
  // The edit came with the mark, which restoring the whole file would lose.
  if (now.status === "superseded" && was.status !== "superseded" && now.path === was.path) {
    return ways(["Move your edit to its successor, then drop it here", drop.replace("-SW", "-p -SW")]);
  }
  const amend: [string, string][] =
    was.status === "superseded" ? [] : [["Record a correction", `sw adr amend ${id} "TITLE"`]];
  return ways(["Keep your edit as a new decision", `sw adr supersede ${id} --from-edit`], ...amend, [
    "Drop the edit",
    drop,
  ]);
}

async function judgeOne(change: Change, was: DecisionRecord, now?: DecisionRecord): Promise<Breach | undefined> {
  async function breach(what: string, fix: (id: string) => string, details?: Partial<Breach>): Promise<Breach> {
    const id = await handleIn(change.before, was);
    const state = was.status === "unknown" ? "has no status that marks it as a proposal" : `is ${was.status}`;
    const why = was.status === "proposed" ? "is committed, and this repository seals proposals too" : state;
    const moved = now && now.path !== was.path ? `git rm -q ${shellWord(now.path)} && ` : "";
    const pastFix = (parent: string): string =>
      ways(
        ["Put it back, and commit", moved + restoring(was.path, parent)],
        ["Then, to decide anew", `sw adr supersede ${id} "TITLE"`],
      );
    const [content, message] = [now ? fingerprint(now) : "deleted", `${was.id} ${why}, so ${what}`];
    return { subject: was.path, content, path: (now ?? was).path, message, fix: fix(id), pastFix, ...details };
  }

  const restore = restoring(was.path, change.source);
  if (!now) {
    return breach("it cannot be deleted, or moved out of the decision folders.", (id) =>
      ways(
        ["Put it back", restore],
        ["Then retire it", `sw adr deprecate ${id}`],
        ["Or replace it", `sw adr supersede ${id} "TITLE"`],
      ),
    );
  }
  const moveBack = `git mv ${shellWord(now.path)} ${shellWord(was.path)}`;
  const renumbered = was.number !== undefined && was.key !== now.key;
  if (renumbered && !(await collides(change, was, now)) && (await rightfulKey(change, was)) !== now.key) {
    return breach("its number can change only to resolve a collision.", () => `Move it back:  ${moveBack}`);
  }
  const broken = await brokenSeal(was, now, change.after, change.before);
  if (!broken || (await keepsOne(await rightfulTexts(change, was), now, change.after))) return undefined;
  const drop = was.path === now.path ? restore : `${moveBack} && ${restore}`;
  const what = `its text cannot change.${broken.why ? ` ${broken.why}` : ""}`;
  return breach(what, (id) => waysAfterEdit(was, now, id, drop), { line: broken.line, diff: broken.diff });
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
