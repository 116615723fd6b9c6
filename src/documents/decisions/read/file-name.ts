import { nameOf, parentOf } from "../../../base/snapshot/snapshot.js";
import { RECORD_EXTENSION } from "./markup.js";

/** What a record's file name says about it. */
export interface DecisionName {
  id: string;
  number: number | undefined;
  /** Equal for one number however it is padded: "7", "3-7", "21:acme". The stem, if it is dated or has no number. */
  key: string;
  /** The name without its number and extension. */
  slug: string;
  dated: boolean;
  /** The name of its series without "adr", in lower case: "acme" for `ACME-ADR-0021`. Empty for most. */
  prefix: string;
}

export const MARKDOWN = /\.(?:md|markdown)$/i;
export const SWAIN_NAME = /^\(ADR-\d+\)/i;

/** A day, or a month alone as in `2026-03-queues`. */
const DATED = /^(?:19|20)\d\d(?:([-_.]?)(?:0[1-9]|1[0-2])\1[0-3]\d|[-_.](?:0[1-9]|1[0-2]))(?:[-_ ]|$)/;
// A sub-number starts with 0, so that 0007-404-pages.md is record 7.
const NUMBERED = /^(?:\(?adr[-_ ]?)?(\d{1,15})(?:-(0\d\d))?\)?(?:[-_. :]+|$)/i;
/** `0007UseQueues`. It takes padding, so that `2FactorLogin` has no number. */
const JOINED = /^(?:(?:ADR|[Aa]dr)[-_]?)?(0\d{1,5})(?=\p{Lu}\p{L}|\p{Lo})/u;
/** `ACME-ADR-0021`, `ADR-API-3`; without "ADR" it takes padding or three digits, so that `http-2-push` has no number. */
const PREFIXED =
  /^((?:[a-z][a-z\d]{0,19}[-_]){0,3}(?:m?adr|dr|decision)(?:[-_][a-z][a-z\d]{0,19}){0,2}[-_]?(?<!\d)(?=\d)|[a-z]{1,12}[-_]?(?=0\d|\d{3}(?!\d)))(\d{1,6})(?:[-_. :]+|$)/i;
const FOLDER_PAGE = /^(?:readme|_?index)$/i;

/** The name that a record goes by: its file's without the extension or, for a README, its folder's. */
export function recordStem(path: string): string {
  const stem = nameOf(path).replace(RECORD_EXTENSION, "");
  return path.includes("/") && FOLDER_PAGE.test(stem) ? nameOf(parentOf(path)) : stem;
}

export const isFolderPage = (path: string): boolean => FOLDER_PAGE.test(nameOf(path).replace(RECORD_EXTENSION, ""));

/** Reads a path, a file name, or an ID such as `ADR-7`. */
export function readDecisionName(path: string): DecisionName {
  const stem = recordStem(path);
  const dated = DATED.test(stem);
  const unnumbered = { id: stem, number: undefined, key: stem, slug: stem.replace(DATED, ""), dated, prefix: "" };
  if (dated) return unnumbered;
  const [lead, digits, sub] = NUMBERED.exec(stem) ?? JOINED.exec(stem) ?? [];
  if (!lead || !digits) return readPrefixedName(stem) ?? unnumbered;
  const number = Number(digits);
  // Other swain artifacts name a record by the digits of its file name, so those stay as they are.
  const padded = SWAIN_NAME.test(stem) ? digits : String(number).padStart(4, "0");
  return {
    id: sub ? `ADR-${padded}-${sub}` : `ADR-${padded}`,
    number,
    key: sub ? `${number}-${Number(sub)}` : String(number),
    slug: stem.slice(lead.length),
    dated,
    prefix: "",
  };
}

/** Whether no separator stands between a name's number and its words. */
export const hasJoinedNumber = (path: string): boolean => JOINED.test(recordStem(path));

function readPrefixedName(stem: string): DecisionName | undefined {
  const [lead, letters, digits] = PREFIXED.exec(stem) ?? [];
  if (!lead || !letters || !digits) return undefined;
  const words = letters.toLowerCase().split(/[-_]/);
  const prefix = words.filter((word) => word !== "" && word !== "adr").join(":");
  const number = Number(digits);
  return {
    id: letters + digits,
    number,
    key: `${number}:${prefix}`,
    slug: stem.slice(lead.length),
    dated: false,
    prefix,
  };
}

/** Whether the name itself says that this is a decision record. */
export const saysAdr = (stem: string): boolean => /(?:^|[-_ ([])m?adr(?:[-_ ][a-z]+){0,2}[-_ ]?\d/i.test(stem);

const TEMPLATE =
  /^(?:template|vorlage|mod[eè]le|gabarit|plantilla|modelo|modello|sjabloon|шаблон|テンプレート|模板|템플릿)$/;
const TEMPLATE_QUALIFIER =
  /^(?:m?adr|architectur(?:e|al)|decision|records?|bare|minimal|short|long|full|v?\d+|[a-z]{2}|)$/;
const PLACEHOLDER_NUMBER = /^(?:[a-z]+-){0,2}(?:adr-?)?(?:x{3,}|n{3,}|yyyy)(?![a-z])/;
const INDEX = /^_?(?:readme|index|toc|list-adrs?|agents|claude|gemini|contributing|summary|sidebar)(?:\.[\w-]+)?$/;

function readLowerCaseName(path: string): DecisionName {
  const name = readDecisionName(path);
  return { ...name, slug: name.slug.toLowerCase() };
}

/** `adr-template.md` and `0000-my-template.md`, but not `0007-template-engine.md`. */
export function isTemplateName(path: string): boolean {
  const { number, slug, dated } = readLowerCaseName(path);
  if (number === 0 && /^(?:example|sample)$/.test(slug)) return true;
  if (!number && !dated && (PLACEHOLDER_NUMBER.test(slug) || slug === "adr")) return true;
  const words = slug.split(/[-_. ]+/);
  if (!words.some((word) => TEMPLATE.test(word))) return false;
  // A two-letter word may name a language, but in "0007-no-template" it is part of a title.
  if (number && words.some((word) => /^[a-z]{2}$/.test(word))) return false;
  return number === 0 || words.every((word) => TEMPLATE.test(word) || TEMPLATE_QUALIFIER.test(word));
}

/** Templates, indexes and the instructions for coding agents lie among the records, but decide nothing. */
export function isTemplateOrIndex(path: string): boolean {
  const { number, slug, dated } = readLowerCaseName(path);
  if (isTemplateName(path)) return true;
  // The README of a topic or of a year is an index. That of `0007-queues/` is the record.
  if (isFolderPage(path)) return !dated && (number === undefined || /^(?:19|20)\d\d$/.test(recordStem(path)));
  return !dated && !number && INDEX.test(slug);
}
