import type { Outline } from "../../../base/text/markdown/outline.js";
import type { DecisionText, Dialect } from "../read/decision.js";
import { ENGLISH, type Language } from "../read/languages.js";
import type { KnownStatus } from "../read/status.js";
import { stripDecoration } from "../read/tokens.js";
import { detectLanguage, wordFor } from "../read/vocabulary.js";

const SWAIN_PHASES: Record<KnownStatus, string> = {
  proposed: "Proposed",
  accepted: "Active",
  rejected: "Rejected",
  deprecated: "Retired",
  superseded: "Superseded",
};

const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** A status as a dialect spells it. */
export function statusWord(status: KnownStatus, dialect: Dialect, language: Language = ENGLISH): string {
  if (dialect === "swain") return SWAIN_PHASES[status];
  const word = wordFor(language, status);
  return dialect === "adr-tools" || dialect === "specweave" ? capitalize(word) : word;
}

export function matchCase(old: string, word: string): string {
  if (/^\p{Lu}{2}/u.test(old) && !/^(?:WIP|TBD|RFC)$/.test(old)) return word.toUpperCase();
  if (/^\p{Ll}/u.test(old)) return word.toLowerCase();
  return /^\p{Lu}/u.test(old) ? capitalize(word) : word;
}

/** The language of a record's headings and labels. */
export function textLanguage({ lines }: Outline, { layout }: DecisionText): Language {
  const labels = layout.marks.map(({ at, valueAt }) => stripDecoration(lines[at]?.slice(0, valueAt) ?? ""));
  const words = layout.statuses.flatMap(({ word }) => word ?? []);
  return detectLanguage([...layout.sections.map(({ name }) => name.replace(/ ?[(（].*/, "")), ...labels, ...words]);
}

/** The language of its status, which may differ: many records in Japanese say "Accepted". */
export function statusLanguage(doc: Outline, record: DecisionText): Language {
  const language = textLanguage(doc, record);
  const word = record.layout.statuses[0]?.word;
  return word ? detectLanguage([word], language) : language;
}
