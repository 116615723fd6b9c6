import { hasLetterOrDigit } from "../../../base/text/letters.js";
import { BOX, BOXES, boxLike, statusOfBox, type TaskStatus } from "../read/marks.js";

// The words and marks that give a task's status in a field or a table cell.

const DONE = "completed|complete|done";
const SKIPPED = "skipped|descoped|deferred|cancell?ed";
const OPEN = "pending|open|to[ -]?do|not[ _-]started|in[ _-]progress|in[ _-]review|blocked|on[ _-]hold|planned|wip";
/** These make the rest of a value a remark: "not done", "partly complete", "80% complete", "2/5 done". */
const HEDGE = `not(?= (?:yet|fully|${DONE}|${SKIPPED}))|never|cannot|(?:wo|ca|is|was|has|would|could)n['’]t|(?:not|should|must|may|can) be(?:en)?|partial(?:ly)?|partly|almost|nearly|mostly|half|incomplete|until|once|when|to be|will be|ready|waiting|started`;
const FRACTION =
  "(?<![\\d.])\\d{1,2}(?:\\.\\d{1,2})? ?%|(?<![\\d/])(?<part>\\d{1,4})/(?!\\k<part>\\b)\\d{1,4}(?![\\d/])";

const word = (words: string): string => `(?<![a-z])(?:${words})(?![a-z])`;
const KEYWORD = new RegExp(
  `(?<done>✅|\\[x\\]|${word(DONE)})|(?<skipped>\\[-\\]|${word(SKIPPED)})|\\[[ ~]?\\]|${FRACTION}|${word(`${OPEN}|${HEDGE}`)}`,
  "i",
);
const STRUCK = /~~[^~]{1,80}~~/g;
const MARKS = new RegExp(
  `^([*_\`]{0,3})(${BOX.source})?(\\s*)((?:[\\p{Extended_Pictographic}✓]\\ufe0f?\\s*)?)([*_\`]{0,3})`,
  "u",
);
const STATUS_WORD = new RegExp(`^${word(`(?:not (?:yet )?)?(?:${DONE})|${SKIPPED}|${OPEN}`)}`, "i");

/** A value is read as: emphasis, a box, an emoji, a word, and then a remark. Any of them may be missing. */
function partsOf(value: string): Record<"lead" | "box" | "gap" | "emoji" | "emphasis" | "word" | "remark", string> {
  const [marks = "", lead = "", box = "", gap = "", emoji = "", emphasis = ""] =
    (!hasLetterOrDigit(value.charAt(0)) && MARKS.exec(value)) || [];
  const rest = value.slice(marks.length);
  const [word = ""] = STATUS_WORD.exec(rest) ?? [];
  return { lead, box, gap, emoji, emphasis, word, remark: rest.slice(word.length) };
}

/** A ticked or struck box decides; then the first keyword does, but no word closes an empty box as done. */
export function statusOfValue(value: string): TaskStatus {
  // What Specwarden itself writes needs none of the patterns, which are slow to compile.
  if (value.startsWith("[x] ")) return "done";
  if (value === defaultStatusValue("open")) return "open";
  const { lead, box } = partsOf(value);
  if (box && statusOfBox(box) !== "open") return statusOfBox(box);
  const { done, skipped } = KEYWORD.exec(value.slice(lead.length + box.length).replace(STRUCK, ""))?.groups ?? {};
  if (skipped) return !box && /✅|\[x\]/i.test(value) ? "done" : "skipped";
  return done && (!box || /[✓✔]/.test(box)) ? "done" : "open";
}

export const startsWithStatus = (text: string): boolean => partsOf(text).word !== "";

/** Whether a status that starts on one line goes on in the next, as when `[ ] pending` is wrapped at a space. */
export function statusWraps(first: string, next: string): boolean {
  const value = `${first} ${next}`.trim();
  const { word, remark } = partsOf(value);
  const statusLength = value.slice(0, value.length - remark.length).trimEnd().length;
  // "Deferred loading is next" is a new sentence.
  const startsSentence = word !== "" && next.startsWith(word) && /^[A-Z]/.test(word) && !isOnlyStatus(value);
  return statusLength > first.length && !startsSentence && startsWithMark(value);
}

const startsWithMark = (value: string): boolean => {
  const { box, emoji, word } = partsOf(value);
  return box + emoji + word !== "";
};

export const startsWithBox = (value: string): boolean => partsOf(value).box !== "";

/** Whether a text is a status and nothing more. */
export function isOnlyStatus(text: string): boolean {
  return startsWithMark(text) && !hasLetterOrDigit(partsOf(text).remark);
}

const WORDS: Record<TaskStatus, string> = { open: "pending", done: "completed", skipped: "skipped" };

/** The form that new tasks are written in. */
export const defaultStatusValue = (status: TaskStatus): string => `${BOXES[status]} ${WORDS[status]}`;

/** The same value with another status, in the same style and with its remark kept. */
export function replaceStatus(value: string, status: TaskStatus): string {
  const { lead, box, gap, emoji, emphasis, word, remark } = partsOf(value);
  const newEmoji = emoji.replace(/\S+/, { open: "⏳", done: "✅", skipped: "⏭️" }[status]);
  const needsWord = word !== "" || (!box && status === "skipped");
  const newWord = needsWord ? matchCase(word, WORDS[status]) : "";
  const styled = lead + (box && boxLike(box, status)) + gap + newEmoji + emphasis + newWord + remark;
  if (box + emoji + word !== "" && (word || !needsWord) && statusOfValue(styled) === status) return styled;
  const rest = word || box || emoji ? remark.replace(/^[*_`]+/, "").trim() : value;
  return `${defaultStatusValue(status)} ${rest && rest === value ? `(was: ${rest})` : rest}`.trimEnd();
}

function matchCase(model: string, text: string): string {
  if (/^[^a-z]+$/.test(model)) return text.toUpperCase();
  return /^[A-Z]/.test(model) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
