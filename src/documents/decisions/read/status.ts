import { hasLetter } from "../../../base/text/letters.js";
import { DATE, decorationLength, stripDecoration } from "./tokens.js";
import { dictionary, leadingPhrase, normalizePhrase } from "./vocabulary.js";

export type DecisionStatus = "proposed" | "accepted" | "rejected" | "deprecated" | "superseded" | "unknown";

export type KnownStatus = Exclude<DecisionStatus, "unknown">;

/** A team's own words, from `decisions.statuses`. */
export type OwnStatuses = Record<string, KnownStatus>;

/** What each status may become, whether by a command or by hand. */
export const TRANSITIONS: Record<DecisionStatus, KnownStatus[]> = {
  proposed: ["accepted", "rejected", "deprecated", "superseded"],
  unknown: ["accepted", "rejected", "deprecated", "superseded"],
  accepted: ["deprecated", "superseded"],
  deprecated: ["superseded"],
  rejected: [],
  superseded: [],
};

export const canTransition = (from: DecisionStatus, to: DecisionStatus): boolean =>
  TRANSITIONS[from].some((next) => next === to);

export interface StatusWord {
  status: KnownStatus;
  /** As written. */
  word: string;
  /** Superseded in part, which leaves it accepted. */
  inPart: boolean;
  /** The rest of the value: a date, a successor, a remark. */
  rest: string;
}

const findTerm = dictionary("proposed", "accepted", "supersededInPart", "rejected", "deprecated", "superseded");

/** `:white_check_mark:` */
export const EMOJI_CODE = /:[a-z\d_+-]{2,40}:/;
const LEADING_EMOJI_CODE = new RegExp(`^[\\s*_"'|-]{0,20}${EMOJI_CODE.source}`);
const USUAL_EMOJI_CODE = /:(?:memo|(?:white|heavy)_check_mark|x|warning|arrows_counterclockwise|thinking(?:_face)?):/;
const LEADING_DATE = new RegExp(`^(?:${DATE})`, "i");
const SENTENCE_START = /^(?:this|the) (?:adr|decision|record|proposal) (?:is|was|has been) (?:now |currently )?/i;
/** `<span style="color: green">Accepted</span>` */
const TAGGED = /^[\s*_]{0,9}<(span|font|mark|kbd|strong|em|b|i)( [^<>]{0,200})?>([^<>]{1,100})<\/\1>/;
/** These also start ordinary sentences, such as "Open questions remain". */
const EVERYDAY_WORD = /^(?:open|final|done|review|discussion|complete|concept|proposal|rfc|recommended)$/i;
const SENTENCE_GOES_ON = /^ +(?!(?:by|on|in|as|at|since|until|with)\b)\p{L}/iu;
/** In Chinese, Japanese and Korean the successor may come first: "已被 ADR-5 取代". */
const SUCCESSOR_FIRST =
  /^(?:已?被)?(.{0,300}?\d.{0,300}?)(?:により|によって|に|で|所|으?로|에 의해)? ?(取代|替代|置き換え|置換|대체됨)/u;
export const IN_PART = /\((?:in part|partly|partial(?:ly)?)\)|,? (?:in part|partly|partially)\W{0,3}$/i;

function findWord(text: string, own: OwnStatuses): StatusWord | undefined {
  const findOwn = (phrase: string): KnownStatus | undefined =>
    Object.entries(own).find(([word]) => normalizePhrase(word) === normalizePhrase(phrase))?.[1];
  const found = leadingPhrase(text, (phrase) => findOwn(phrase) ?? findTerm(phrase));
  if (!found) return undefined;
  const { phrase: word, meaning } = found;
  const rest = text.slice(word.length);
  const isHyphenated = /^-(?!by)/i.test(rest) && hasLetter(rest.charAt(1));
  if (isHyphenated || (EVERYDAY_WORD.test(word) && SENTENCE_GOES_ON.test(rest))) return undefined;
  if (meaning === "supersededInPart" || (meaning === "superseded" && IN_PART.test(rest))) {
    return { status: "accepted", word, inPart: true, rest };
  }
  return { status: meaning, word, inPart: false, rest };
}

function skipDecoration(value: string): string {
  const text = value.replace(LEADING_EMOJI_CODE, "");
  return text.slice(decorationLength(text));
}

/** The status that a value starts with, perhaps in an HTML tag, or after an emoji, a date or a former status. */
export function readStatus(value: string, own: OwnStatuses = {}): StatusWord | undefined {
  const { 0: tagged, 2: attributes = "", 3: inner = "" } = (value.includes("</") && TAGGED.exec(value)) || [];
  if (!tagged) return readPlainStatus(value, own);
  const found = readPlainStatus(inner + value.slice(tagged.length), own);
  // Any words can stand in an attribute, so those count as a remark.
  return found && { ...found, rest: [attributes, found.rest].filter(Boolean).join("|") };
}

function readPlainStatus(value: string, own: OwnStatuses): StatusWord | undefined {
  const start = skipDecoration(value);
  const date = (/\d{4}/.test(start) && LEADING_DATE.exec(start)?.[0]) || "";
  const text = skipDecoration(start.slice(date.length)).replace(SENTENCE_START, "");
  const found = afterFormerStatus(text, own) ?? findWord(text, own) ?? readBadge(text, own) ?? readSuccessorFirst(text);
  // Any words can be written as an emoji code, so an unusual one counts as a remark.
  const code = LEADING_EMOJI_CODE.exec(value)?.[0].replace(USUAL_EMOJI_CODE, "");
  return found && { ...found, rest: [code, date, found.rest].filter(Boolean).join("|") };
}

/** "~~Proposed~~ Accepted", or "Proposed → Accepted". */
function afterFormerStatus(text: string, own: OwnStatuses): StatusWord | undefined {
  const [lead, struck, plain] = /^(?:~~([^~]{1,40})~~[ *_]{0,9}(?:→|->)?|([^→>]{1,40}?) ?(?:→|->))/.exec(text) ?? [];
  if (!lead || !isStatusWord(struck ?? plain ?? "", own)) return undefined;
  const present = skipDecoration(text.slice(lead.length));
  return findWord(present, own);
}

export const isStatusWord = (text: string, own: OwnStatuses = {}): boolean =>
  findWord(stripDecoration(text), own)?.rest === "";

/** A picture as `skipDecoration` leaves it, without its `![`. */
const BADGE = /^([^[\]]{0,60})\]\(([^\s()]{1,300})\)/;

/** `![Status](https://img.shields.io/badge/status-accepted-green)`, or any picture whose text is the status. */
function readBadge(text: string, own: OwnStatuses): StatusWord | undefined {
  const [image, alt = "", url = ""] = BADGE.exec(text) ?? [];
  if (!image) return undefined;
  const [, folder = url, name = ""] = /^(.*?\/badge\/|.*?[?&]message=)(.*)/.exec(url) ?? [];
  const messages = [...name.replaceAll("%20", " ").split(/[-/&?.]/), alt.replace(/^[^:]*:/, "").trim()];
  const message = messages.find((each) => isStatusWord(each, own));
  const found = message && findWord(message, own);
  // The word and the colour go with the status. The rest of the address is text like any other.
  return found
    ? {
        ...found,
        rest: `${alt.toLowerCase().replace(found.word.toLowerCase(), "")}|${folder}|${text.slice(image.length)}`,
      }
    : undefined;
}

function readSuccessorFirst(text: string): StatusWord | undefined {
  const [match, successor = "", word = ""] = /取代|替代|置き?換|대체/.test(text)
    ? (SUCCESSOR_FIRST.exec(text) ?? [])
    : [];
  if (!match) return undefined;
  const inPart = /部分|一部|일부|부분/.test(match);
  // The `[` of a link was skipped as decoration.
  const opener = /^[^[]*\]\(/.test(successor) ? "[" : "";
  const rest = `${opener}${successor}|${text.slice(match.length)}`;
  return { status: inPart ? "accepted" : "superseded", word, inPart, rest };
}
