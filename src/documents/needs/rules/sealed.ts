import { collect, groupBy } from "../../../base/lib/collections.js";
import { sha256 } from "../../../base/lib/digest.js";
import { formatFixOptions, shellQuote } from "../../../base/lib/findings.js";
import { toDocument } from "../../../base/project/documents.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import { validWaivers } from "../../../base/project/waivers.js";
import { optionOf } from "../../../base/text/rst.js";
import { canTransition } from "../../decisions/read/values.js";
import { changedLines } from "../../decisions/rules/seal/diff.js";
import { isDecision, isSealed, statusOf } from "../decisions.js";
import { idsIn, type Need, needsIn } from "../needs.js";
import { type NeedsChange, readNeedsChange, subjectOf } from "./change.js";

type Case = Change & NeedsChange;

const POINTERS = ["links", "supersedes", "superseded_by"];

/** What the seal holds still. A second `:status:` is text, so that it cannot contradict the first. */
function frozenLines({ title, options, body }: Need): string[] {
  const free = new Set(["id", "status", ...POINTERS]);
  const held = options.filter(({ name }) => !free.delete(name));
  return [`.. decision:: ${title}`, ...held.map(({ name, value }) => `:${name}: ${value}`), ...body];
}

const frozenText = (need: Need): string => frozenLines(need).join("\n");

/** Names a text for a waiver without holding it, since what is waived may be a leaked secret. */
function fingerprint(need: Need): string {
  const text = [frozenText(need), ...["status", ...POINTERS].map((name) => optionOf(need, name))].join("\n");
  return `sha256:${sha256(text)}`;
}

async function areDecisions({ are, all, after }: Case, ids: string[]): Promise<boolean> {
  const among = (needs: Need[]): boolean => {
    const known = new Set(needs.map(({ id }) => id));
    return ids.every((id) => known.has(id));
  };
  return ids.length === 0 || among(are) || among(await all(after));
}

/** What is wrong with `now` as a later form of a sealed decision, if anything. */
async function faultOf(change: Case, was: Need, now: Need): Promise<{ what: string; diff: string[] } | undefined> {
  const [old, fresh] = [frozenLines(was), frozenLines(now)];
  const parting = (old.length > fresh.length ? old : fresh).findIndex((_, at) => old[at] !== fresh[at]);
  if (parting >= 0) {
    return { what: "its text cannot change.", diff: changedLines(old.slice(parting), fresh.slice(parting)) };
  }
  for (const name of ["status", ...POINTERS]) {
    const [from, to] = [optionOf(was, name), optionOf(now, name)];
    if (from.toLowerCase() === to.toLowerCase() && (name === "status" || from === to)) continue;
    const diff = changedLines(from ? [`:${name}: ${from}`] : [], to ? [`:${name}: ${to}`] : []);
    if (name === "status") {
      if (/^\w+$/.test(to) && canTransition(statusOf(was), statusOf(now))) continue;
      return { what: "its status only moves forwards, with no other text.", diff };
    }
    const gained = new Set(idsIn(to));
    const kept = [...new Set(idsIn(from))].every((id) => gained.delete(id));
    const sameBrackets = from.split("[").length === to.split("[").length;
    if (kept && sameBrackets && (await areDecisions(change, [...gained]))) continue;
    return { what: "it can only gain links, and only to other decisions.", diff };
  }
  return undefined;
}

async function keepsOne(change: Case, texts: Need[], now: Need): Promise<boolean> {
  for (const text of texts) if (!(await faultOf(change, text, now))) return true;
  return false;
}

/** The texts that a decision may go back to: the one it was sealed with, and the one it had when the guard began. */
async function rightfulTexts(change: Case, was: Need): Promise<Need[]> {
  const waived = new Set((await validWaivers(change.before)).map(({ content }) => content));
  const isIt = (need: Need): boolean => isDecision(need) && subjectOf(need) === subjectOf(was);
  let texts: Need[] = [];
  for (const { path, bytes, guarded } of await change.versions(was.path)) {
    const need = needsIn(toDocument(path, bytes), change.settings).find(isIt);
    const [first] = texts;
    if (!need || (!first && !isSealed(need, change.before))) continue;
    if (!first || waived.has(fingerprint(need)) || (await keepsOne(change, texts, need))) texts = [need];
    else if (!guarded) texts = isSealed(need, change.before) ? [first, need] : [];
  }
  return texts;
}

/** Whether it only took another ID, because a different decision had its own too and keeps it. */
async function resolvesCollision(change: Case, was: Need, rivals: Need[]): Promise<boolean> {
  const text = frozenText(was);
  const renamed = rivals.length > 0 && change.are.find((now) => now.id !== was.id && frozenText(now) === text);
  if (!renamed || (await faultOf(change, was, renamed))) return false;
  const kept = new Set(rivals.map(frozenText));
  const earlier = (await collect([change.before, ...change.others], change.all)).flat();
  return earlier.some((need) => need.id === was.id && frozenText(need) !== text && kept.has(frozenText(need)));
}

async function judgeOne(change: Case, was: Need, nearby: Need[]): Promise<RuleFinding | undefined> {
  if (await keepsAny(change, was, nearby)) return undefined;
  const subject = subjectOf(was);
  const namesakes =
    nearby.length > 0 ? nearby : (await change.all(change.after)).filter((need) => subjectOf(need) === subject);
  if ((await keepsAny(change, was, namesakes)) || (await resolvesCollision(change, was, namesakes))) return undefined;
  const [now] = namesakes;
  if (now && (await keepsOne(change, await rightfulTexts(change, was), now))) return undefined;

  const fault = now && (await faultOf(change, was, now));
  const state = { proposed: "is committed, and proposals are sealed too", unknown: "is not marked as a proposal" };
  const status = statusOf(was);
  const why = status === "proposed" || status === "unknown" ? state[status] : `is ${status}`;
  const anew = canTransition(status, "superseded")
    ? `sw adr supersede ${shellQuote(subject)} "TITLE" --rationale "WHY"`
    : "sw adr new --help";
  // The file holds other decisions too, so restoring all of it could lose work.
  const fix = (source: string): string =>
    formatFixOptions(
      ["Put this directive back", `git restore -p --source ${source} ${shellQuote(was.path)}`],
      ["Then, to decide anew", anew],
    );
  return {
    subject,
    content: now ? fingerprint(now) : "deleted",
    message: `${subject} ${why}, so ${fault?.what ?? "it cannot be removed, commented out or given another ID."}`,
    path: (now ?? was).path,
    line: now?.line,
    diff: fault?.diff,
    fix: fix(change.source),
    pastFix: fix,
  };
}

async function keepsAny(change: Case, was: Need, candidates: Need[]): Promise<boolean> {
  for (const now of candidates) if (!(await faultOf(change, was, now))) return true;
  return false;
}

export async function judgeSeals(change: Change): Promise<RuleFinding[]> {
  const sides = await readNeedsChange(change);
  if (!sides) return [];
  const bySubject = groupBy(sides.are, subjectOf);
  const sealed = sides.were.filter((was) => isSealed(was, change.before));
  return collect(sealed, (was) => judgeOne({ ...change, ...sides }, was, bySubject.get(subjectOf(was)) ?? []));
}
