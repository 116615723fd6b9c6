import { isRecord } from "../../../base/lib/collections.js";
import { parseJson } from "../../../base/text/json.js";
import { WORD_CHARACTERS } from "../../../base/text/letters.js";
import type { ParseProblem } from "../../../base/text/markdown/outline.js";

export type IncrementStatus = "backlog" | "active" | "paused" | "review" | "completed" | "abandoned";

const SPELLINGS: Record<IncrementStatus, string[]> = {
  backlog: ["planned", "imported", "draft"],
  active: ["planning", "in progress"],
  paused: ["blocked", "on hold"],
  review: ["ready for review", "in review"],
  completed: ["complete", "done", "closed"],
  abandoned: ["superseded", "cancelled", "canceled"],
};

export const INCREMENT_STATUSES = Object.keys(SPELLINGS) as IncrementStatus[];

const NOT_IN_WORDS = new RegExp(`[^${WORD_CHARACTERS}]`, "g");

const letters = (text: string): string => text.toLowerCase().replace(NOT_IN_WORDS, "");

const BY_SPELLING = new Map(
  INCREMENT_STATUSES.flatMap((status) =>
    [status, ...SPELLINGS[status]].map((each) => [letters(each), status] as const),
  ),
);

/** The status that a word means, in any case and with any separator. An emoji or a remark in brackets is passed over. */
export const incrementStatusOf = (written: unknown): IncrementStatus | undefined =>
  typeof written === "string"
    ? BY_SPELLING.get(letters(written.replace(/\[x\]/i, "").split(/\(| [-–—] /, 1)[0] ?? ""))
    : undefined;

/** The keys of a metadata.json; none, and a problem, if it cannot be read. */
export function readMetadata(text: string): { metadata: Record<string, unknown>; problem?: ParseProblem } {
  const { value, problem } = parseJson(text);
  if (isRecord(value)) return { metadata: value };
  const notAnObject = { line: 1, message: "This must be a JSON object.", fix: 'Start from {"status": "active"}.' };
  return { metadata: {}, problem: problem ?? notAnObject };
}
