/** What a record's file name says about it. */
export interface DecisionName {
  id: string;
  number: number | undefined;
  /** Equal for one number however it is padded: "7", "3-7". The stem, if the name is dated or has no number. */
  key: string;
  /** The name without its number and extension. */
  slug: string;
  dated: boolean;
}

export const MARKDOWN = /\.(?:md|markdown)$/i;
export const SWAIN_NAME = /^\(ADR-\d+\)/i;

const DATED = /^(?:19|20)\d\d(-?)(?:0[1-9]|1[0-2])\1[0-3]\d(?:[-_ ]|$)/;
// A sub-number starts with 0, so that 0007-404-pages.md is record 7.
const NUMBERED = /^(?:\(?adr[-_ ]?)?(\d{1,15})(?:-(0\d\d))?\)?(?:[-_. :]+|$)/i;

/** Reads a file name, or an ID such as `ADR-7`. */
export function readDecisionName(name: string): DecisionName {
  const stem = name.replace(MARKDOWN, "");
  const dated = DATED.test(stem);
  const [lead, digits, sub] = (dated ? undefined : NUMBERED.exec(stem)) ?? [];
  if (!lead || !digits) return { id: stem, number: undefined, key: stem, slug: stem.replace(DATED, ""), dated };
  const number = Number(digits);
  // Other swain artifacts name a record by the digits of its file name, so those stay as they are.
  const padded = SWAIN_NAME.test(stem) ? digits : String(number).padStart(4, "0");
  return {
    id: sub ? `ADR-${padded}-${sub}` : `ADR-${padded}`,
    number,
    key: sub ? `${number}-${Number(sub)}` : String(number),
    slug: stem.slice(lead.length),
    dated,
  };
}

const TEMPLATE_WORD = /^(?:m?adr|decision|record|template|bare|minimal|short|long|full|v?\d+|)$/;

/** README, index and template files lie among the records, but decide nothing. */
export function isTemplateOrIndex(name: string): boolean {
  const { number, slug, dated } = readDecisionName(name.toLowerCase());
  if (dated || number) return false;
  const words = slug.split(/[-_. ]+/);
  if (/^_?(?:readme|index|toc|list-adrs?)(?:\.[\w-]+)?$|^(?:adr-)?(?:x{3,}|n{3,}|yyyy)/.test(slug)) return true;
  return words.includes("template") && (number === 0 || words.every((word) => TEMPLATE_WORD.test(word)));
}
