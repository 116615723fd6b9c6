import { currentAuthor, type Repository } from "../git/repository.js";
import { collect, isRecord } from "../lib/collections.js";
import { localInstant } from "../lib/dates.js";
import { create, type Edit } from "../snapshot/edits.js";
import { exists, isWithin, walk } from "../snapshot/snapshot.js";
import { textField } from "../text/front-matter.js";
import { parseJson } from "../text/json.js";
import { jsonText } from "../text/json-edit.js";
import { slugOf } from "../text/markdown/inline.js";
import type { ParseProblem } from "../text/markdown/outline.js";
import { type Document, readDocument } from "./documents.js";
import { WAIVERS } from "./paths.js";
import { once, type Project } from "./project.js";

/** An exception to a rule, for one event. */
export interface Waiver {
  rule: string;
  /** What is excused: an increment's ID, a record's ID, a path. */
  subject: string;
  /** Which event: a record's new text by its hash, or a word such as `open`. */
  content: string;
  /** A hash of the record's new words alone, so that the waiver still holds once its status has moved on. */
  wording?: string;
  /** The trunk already held this text. Such a waiver answers the audit, and lets no change in. */
  held?: true;
  reason: string;
  author: string;
  time: string;
}

export interface StoredWaiver extends Waiver {
  path: string;
}

export const isWaiverPath = (path: string): boolean => isWithin(WAIVERS, path) && path.endsWith(".json");

export function readWaiver({ path, text }: Document): { waiver?: StoredWaiver; problem?: ParseProblem } {
  const { value, problem } = parseJson(text);
  if (problem) return { problem };
  const field = (key: keyof Waiver): string => (isRecord(value) && textField(value[key])) || "";
  const missing = (["rule", "subject", "reason"] as const).find((key) => field(key) === "");
  if (missing) return { problem: { message: `This waiver gives no ${missing}.`, fix: `Fill in "${missing}".` } };
  const event = { rule: field("rule"), subject: field("subject"), content: field("content") };
  const held = (isRecord(value) && value.held === true) || undefined;
  return {
    waiver: {
      ...event,
      wording: field("wording") || undefined,
      held,
      reason: field("reason"),
      author: field("author"),
      time: field("time"),
      path,
    },
  };
}

export const allowsWaiving = (project: Project, rule: string): boolean =>
  project.config.waivers.allow.some((name) => name === rule);

/** The waivers that are well formed. */
export const allWaivers = once(async (project: Project): Promise<StoredWaiver[]> => {
  const paths = (await walk(project.files, WAIVERS)).filter(isWaiverPath);
  const documents = await collect(paths, (path) => readDocument(project.files, path));
  return documents.flatMap((each) => readWaiver(each).waiver ?? []);
});

/** Those that the configuration allows. */
export const validWaivers = async (project: Project): Promise<StoredWaiver[]> =>
  (await allWaivers(project)).filter(({ rule, held }) => !held && allowsWaiving(project, rule));

/** The waiver in the result that covers an event. If the event has happened before, it has to come with this change. */
export async function findWaiver(
  { before, after }: { before: Project; after: Project },
  covers: (waiver: StoredWaiver) => boolean,
  isRepeat = false,
): Promise<StoredWaiver | undefined> {
  for (const waiver of (await validWaivers(after)).filter(covers)) {
    if (!isRepeat || !(await exists(before.files, waiver.path))) return waiver;
  }
  return undefined;
}

export type WaivedEvent = Pick<Waiver, "rule" | "subject" | "content" | "wording" | "held">;

/** A waiver for each event, in the name of whoever git would commit as. */
export async function signWaivers(repo: Repository, events: WaivedEvent[], reason: string): Promise<Waiver[]> {
  const { name, email } = await currentAuthor(repo);
  const signature = { reason, author: `${name} <${email}>`, time: localInstant(new Date()) };
  const distinct = new Map(events.map((event) => [`${event.subject}\n${event.content}`, event]));
  return [...distinct.values()].map((event) => ({ ...event, ...signature }));
}

/** A new waiver's file. The name holds its time and subject, so that two branches do not pick the same. */
export function createWaiver(waiver: Waiver): Edit {
  const stamp = waiver.time.slice(0, 19).replaceAll(":", "").replace("T", "-");
  const event = [waiver.rule, slugOf(waiver.subject), slugOf(waiver.content).slice(0, 14)].filter(Boolean).join("-");
  return create(`${WAIVERS}/${stamp}-${event}.json`, jsonText(waiver));
}
