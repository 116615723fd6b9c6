export type DecisionStatus = "proposed" | "accepted" | "rejected" | "deprecated" | "superseded" | "unknown";

export type KnownStatus = Exclude<DecisionStatus, "unknown">;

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

export type PointerKind = "supersedes" | "supersededBy" | "amends" | "amendedBy" | "other";

/** A reference from one record to another. */
export interface Pointer {
  kind: PointerKind;
  /** What it says of its target: the kind, or for `other` the word used, such as "clarifies". */
  verb: string;
  /** An ID, a file name or a link's target, as written. */
  target: string;
  /** The text of a link. */
  label?: string;
  at: number;
}

export type Relation = Pick<Pointer, "kind" | "verb">;

/** A value taken apart. Nothing is lost but punctuation, emoji and joining words. */
export interface Parts {
  pointers: Pointer[];
  dates: string[];
  /** Every other run of text, in order. */
  remarks: string[];
}

const STATUSES: Record<string, DecisionStatus> = {
  draft: "proposed",
  proposed: "proposed",
  accepted: "accepted",
  active: "accepted",
  approved: "accepted",
  implemented: "accepted",
  rejected: "rejected",
  deprecated: "deprecated",
  retired: "deprecated",
  // swain lets a record in force be abandoned, which "rejected" would forbid.
  abandoned: "deprecated",
  superseded: "superseded",
  superceded: "superseded",
};

const WORD = `(?:${Object.keys(STATUSES).join("|")})`;
const DECORATION = /[\s*_`"'.,;:!|()[\]\-–—\p{Extended_Pictographic}]|\ufe0f|\u200d/u;
/** A former status may stand before the present one, struck out or with an arrow. */
const STATUS = new RegExp(
  `^(?:~~${WORD}~~[ *_]{0,9}(?:(?:→|->)[ *_]{0,9})?|${WORD} ?(?:→|->)[ *_]{0,9})?(${WORD})(?![\\p{L}\\p{N}]|-(?!by)\\p{L})`,
  "iu",
);

const MONTH =
  "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\\.?";
const DATE = [
  /\d{4}[-/.]\d\d?[-/.]\d\d?(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z| ?[+-]\d\d:?\d\d)?)?/.source,
  /\d\d?[-/.]\d\d?[-/.]\d{4}/.source,
  `${MONTH} \\d\\d?(?:st|nd|rd|th)?,? \\d{4}`,
  `\\d\\d?(?:st|nd|rd|th)? ${MONTH},? \\d{4}`,
].join("|");
const LINK =
  /\[(?<label>(?:[^[\]\\]|\\.|\[[^[\]]{0,99}\]){0,300})\]\((?<link><[^<>]{1,500}>|(?:[^\s()]|\([^\s()]{0,99}\)){1,500})\)/;
const NAME = /(?:[\w.-]{1,99}\/){0,9}(?:adr-)?\d{3,8}-[\d-]{0,20}\p{L}[\p{L}\p{N}_-]{0,250}(?:\.md)?/u;
const ID = /adr[-_ ]?\d{1,15}(?:-0\d\d)?/;
const TOKEN = new RegExp(
  `${LINK.source}|(?<![\\p{L}\\p{N}/.-])(?:(?<date>${DATE})(?!-\\p{L})|(?<name>${NAME.source}|${ID.source}))(?![\\p{L}\\p{N}])`,
  "giu",
);
const JOINING = new RegExp(`^(?:by|and|&|on|since|as of|(?:was|previously|formerly):? ${WORD}|~~${WORD}~~)?$`, "i");
const TRAILING_JOINER = /(?<=[\s)])(?:and|on|since|as of) $/i;
const STRUCK_OUT = new RegExp(`^~~${WORD}~~$`, "i");
const NOTHING = /^(?:none|n\/a|null|~|tbd)(?: \(current)?$/i;
const NUMBERS = /^\d{1,6}(?:["']?, ?["']?\d{1,6}|["']? - ["']?\d{1,6}){0,99}$/;

const VERBS: [RegExp, PointerKind][] = [
  [/^(?:super[sc]edes|replaces)$/, "supersedes"],
  [/^(?:super[sc]eded|replaced)by$/, "supersededBy"],
  [/^amends$/, "amends"],
  [/^amendedby$/, "amendedBy"],
  [/^(?:relate[sd](?:to|adrs?|decisions?)?|see(?:also)?|links|linkedartifacts|deprecate(?:s|dby))$/, "other"],
  [/^(?:(?:extend|enabl|requir|refin|clarifi)(?:e?s|edby)|dependson(?:artifacts)?)$/, "other"],
];

const lettersOf = (label: string): string => label.toLowerCase().replace(/[^a-z]/g, "");

export const otherRelation = (label: string): Relation => ({ kind: "other", verb: lettersOf(label) });

/** A mention that says nothing of its target. */
export const SEE = otherRelation("see");

/** The relation that a label names, however it is spelled: `superseded-by`, `Superceded by`, `supersededBy`. */
export function relationOf(label: string): Relation | undefined {
  const letters = lettersOf(label);
  const kind = VERBS.find(([pattern]) => pattern.test(letters))?.[1];
  return kind && (kind === "other" ? otherRelation(label) : { kind, verb: kind });
}

/** The length of the emphasis, punctuation and emoji that a text starts with. */
function decorationLength(characters: Iterable<string>): number {
  let length = 0;
  for (const character of characters) {
    if (!DECORATION.test(character)) break;
    length += character.length;
  }
  return length;
}

const PLAIN_WORDS = /^(?:[a-z\d]{1,30}(?: [a-z\d]{1,30}){0,9})?$/i;

/** Text without the emphasis, punctuation and emoji around it. */
export function stripDecoration(text: string): string {
  if (PLAIN_WORDS.test(text)) return text;
  const rest = text.slice(decorationLength(text));
  return rest.slice(0, rest.length - decorationLength([...rest.slice(-200)].reverse())).replace(/\s+/g, " ");
}

/** The status that a value starts with, and what follows it. */
export function readStatus(value: string): { status: DecisionStatus; rest: string } | undefined {
  const text = value.slice(decorationLength(value));
  const [match = "", word = ""] = STATUS.exec(text) ?? [];
  const status = STATUSES[word.toLowerCase()];
  return status && { status, rest: text.slice(match.length) };
}

/** A former status alone, struck out. */
export const isStruckOut = (text: string): boolean => STRUCK_OUT.test(stripDecoration(text));

/** A bare file name is a reference only where a record is expected: "Related: 0004-export" may be an increment. */
const isReference = (target: string, linked: boolean, { kind }: Relation): boolean =>
  !/^(?:[a-z]+:|\/\/|#)/i.test(target) && (linked || kind !== "other" || /^adr|\.md$/i.test(target));

/** Without a relation, references are text like any other. */
export function readParts(value: string, at: number, relation?: Relation): Parts {
  const parts: Parts = { pointers: [], dates: [], remarks: [] };
  // Most values are one of these two, and `TOKEN` takes long to compile.
  if (value === "") return parts;
  if (/^ ?\d{4}-\d\d-\d\d$/.test(value)) return { ...parts, dates: [value.trim()] };
  if (relation && NOTHING.test(stripDecoration(value))) return parts;
  let current = relation;
  const take = (text: string): void => {
    const remark = stripDecoration(text.replace(TRAILING_JOINER, ""));
    const aside = text.lastIndexOf("(") > text.lastIndexOf(")");
    // As in "Accepted, amended by ADR-0009".
    const named = relation && remark.length < 20 && /^[a-z -]+$/i.test(remark) ? relationOf(remark) : undefined;
    const numbers = remark.replace(/^by /i, "");
    if (named) current = named;
    else if (current && current.kind !== "other" && !text.includes("(") && NUMBERS.test(numbers)) {
      for (const target of numbers.match(/\d+/g) ?? []) parts.pointers.push({ ...current, target, at });
    } else if (!JOINING.test(remark)) parts.remarks.push(remark);
    // As in "Superseded by ADR-0009 (builds on ADR-0002)", which names one successor.
    if (!named && aside && parts.pointers.length > 0) current = SEE;
  };
  // A bar separates table cells, and fields that share a line.
  const between = (text: string): void => text.split("|").forEach(take);
  let next = 0;
  // Not `matchAll`, which copies the pattern on every call.
  for (let match = /[\d[]/.test(value) ? TOKEN.exec(value) : null; match; match = TOKEN.exec(value)) {
    const { label, link, date, name } = match.groups ?? {};
    const target = link?.replace(/^<(.*)>$/, "$1") ?? name;
    if (!date && !(current && target && isReference(target, link !== undefined, current))) continue;
    between(value.slice(next, match.index));
    next = match.index + match[0].length;
    if (date) parts.dates.push(date);
    else if (current && target) parts.pointers.push({ ...current, target, at, ...(link ? { label } : {}) });
  }
  between(value.slice(next));
  return parts;
}
