import { remembering } from "../../../base/lib/collections.js";
import { LETTERS } from "../../../base/text/letters.js";
import { isStatusWord } from "./status.js";
import { DATE, stripDecoration } from "./tokens.js";
import { dictionary, leadingPhrase } from "./vocabulary.js";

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

const MARKDOWN_LINK =
  /\[(?<label>(?:[^[\]\\]|\\.|\[[^[\]]{0,99}\]){0,300})\]\((?<link><[^<>]{1,500}>|(?:[^\s()]|\([^\s()]{0,99}\)){1,500})\)/;
const ASCIIDOC_LINK = /(?:link|xref):(?<macro>[^\s[\]]{1,500})\[(?<macroLabel>(?:[^\]\\]|\\.){0,300})\]/;
const ASCIIDOC_REFERENCE = /<<(?<anchor>[^\s,<>]{1,500})(?:, ?(?<anchorLabel>[^<>]{1,300}))?>>/;
const RST_LINK = /(?::doc:|:ref:)?`(?<roleLabel>[^`<]{1,300}) <(?<role>[^`<>]{1,500})>`_{0,2}/;
const RST_ROLE = /(?::doc:|:ref:)`(?<bareRole>[^`<>]{1,500})`/;
const LINKS = [MARKDOWN_LINK, ASCIIDOC_LINK, ASCIIDOC_REFERENCE, RST_LINK, RST_ROLE].map(({ source }) => source);
const NAME =
  /(?:[\w.-]{1,99}\/){0,9}(?:adr-)?\d{3,8}[-_][\d-]{0,20}\p{L}[\p{L}\p{N}_-]{0,250}(?:\.(?:mdx?|adoc|rst))?/u;
const ID =
  /(?:[a-z\d]{1,20}-){0,3}adr(?:(?:-[a-z]{1,20}){0,2}-|[_ ])?\d{1,15}(?:-0\d\d)?|[a-z]{2,12}-(?:0\d{1,5}|\d{3})/;
const TOKEN = new RegExp(
  `${LINKS.join("|")}|(?<![\\p{L}\\p{N}/.-])(?:(?<date>${DATE})(?!-\\p{L})|(?<name>${NAME.source}|${ID.source}))(?![\\p{L}\\p{N}])`,
  "giu",
);
const TRAILING_JOINER = /(?<=[\s)])(?:and|on|since|as of) $/i;
const FEW_WORDS = new RegExp(`^[${LETTERS} -]{1,30}$`);
const NOTHING = /^(?:none|n\/a|null|~|tbd)(?: \(current)?$/i;
const NUMBERS = /^\d{1,6}(?:["']?, ?["']?\d{1,6}|["']? - ["']?\d{1,6}){0,99}$/;
const OTHER_VERB =
  /^(?:relate[sd](?:to|adrs?|decisions?)?|see(?:also)?|links|linkedartifacts|deprecate(?:s|dby)|(?:extend|enabl|requir|refin|clarifi)(?:e?s|edby)|dependson(?:artifacts)?)$/;

const findBy = dictionary("by");
const findVerb = dictionary("supersedes", "amends", "amendedBy");
const findSuperseded = dictionary("superseded", "supersededInPart");

const lettersOf = (label: string): string => label.toLowerCase().replace(/[^a-z]/g, "");

export const relation = (kind: PointerKind): Relation => ({ kind, verb: kind });

export const otherRelation = (label: string): Relation => ({ kind: "other", verb: lettersOf(label) });

/** A mention that says nothing of its target. */
export const SEE = otherRelation("see");

/** The relation that a label names, however it is spelled: `superseded-by`, `Remplacé par`, `supersededBy`. */
export const relationOf = remembering((label): Relation | undefined => {
  const words = label.replace(/(?<=[a-z])by$/i, " by");
  const kind = findVerb(words);
  if (kind) return relation(kind);
  const superseded = leadingPhrase(words, findSuperseded);
  if (superseded && findBy(words.slice(superseded.phrase.length))) {
    return relation(superseded.meaning === "superseded" ? "supersededBy" : "amendedBy");
  }
  return /^[a-z _-]+$/i.test(label) && OTHER_VERB.test(lettersOf(label)) ? otherRelation(label) : undefined;
}, 5000);

/** Words that say nothing by themselves, and a mention of the former status. */
function isFiller(remark: string): boolean {
  if (/^(?:and|&|on|since|as of)?$/i.test(remark) || findBy(remark)) return true;
  const [, former, struck] = /^(?:was|previously|formerly):? (.*)|^~~(.*)~~$/i.exec(remark) ?? [];
  return isStatusWord(former ?? struck ?? "");
}

/** A bare file name is a reference only where a record is expected: "Related: 0004-export" may be an increment. */
const isReference = (target: string, linked: boolean, { kind }: Relation): boolean =>
  !/^(?:[a-z]+:|\/\/|#)/i.test(target) &&
  (linked || kind !== "other" || /(?:^|-)adr|\.(?:mdx?|adoc|rst)$/i.test(target));

function linkIn(groups: Record<string, string | undefined>): { target: string; label: string } | undefined {
  const target =
    groups.link?.replace(/^<(.*)>$/, "$1") ?? groups.macro ?? groups.anchor ?? groups.role ?? groups.bareRole;
  const label = groups.label ?? groups.macroLabel ?? groups.anchorLabel ?? groups.roleLabel ?? "";
  return target === undefined ? undefined : { target, label };
}

/** Without a relation, references are text like any other. */
export function readParts(value: string, at: number, stated?: Relation): Parts {
  const parts: Parts = { pointers: [], dates: [], remarks: [] };
  // Most values are one of these two, and `TOKEN` takes long to compile.
  if (value === "") return parts;
  if (/^ ?\d{4}-\d\d-\d\d$/.test(value)) return { ...parts, dates: [value.trim()] };
  if (stated && NOTHING.test(stripDecoration(value))) return parts;
  let current = stated;
  const take = (text: string): void => {
    const remark = stripDecoration(text.replace(TRAILING_JOINER, ""));
    const inParentheses = text.lastIndexOf("(") > text.lastIndexOf(")");
    // As in "Accepted, amended by ADR-0009".
    const named = stated && FEW_WORDS.test(remark) ? relationOf(remark) : undefined;
    const numbers = remark.replace(/^by /i, "");
    if (named) current = named;
    else if (current && current.kind !== "other" && !text.includes("(") && NUMBERS.test(numbers)) {
      for (const target of numbers.match(/\d+/g) ?? []) parts.pointers.push({ ...current, target, at });
    } else if (!isFiller(remark)) parts.remarks.push(remark);
    // As in "Superseded by ADR-0009 (builds on ADR-0002)", which names one successor.
    if (!named && inParentheses && parts.pointers.length > 0) current = SEE;
  };
  // A bar separates table cells, and fields that share a line.
  const between = (text: string): void => text.split("|").forEach(take);
  let next = 0;
  // Not `matchAll`, which copies the pattern on every call.
  for (let match = /[\d[<`]/.test(value) ? TOKEN.exec(value) : null; match; match = TOKEN.exec(value)) {
    const { date, name } = match.groups ?? {};
    const link = linkIn(match.groups ?? {});
    const target = link?.target ?? name;
    if (!date && !(current && target && isReference(target, link !== undefined, current))) continue;
    between(value.slice(next, match.index));
    next = match.index + match[0].length;
    if (date) parts.dates.push(date);
    else if (current && target) parts.pointers.push({ ...current, target, at, ...link });
  }
  between(value.slice(next));
  return parts;
}
