import type { Config } from "../../base/project/config/config.js";
import { listedSeriesOf, type RecordName } from "./names.js";
import type { DecisionText } from "./read/decision.js";
import { isFolderPage, readDecisionName, recordStem, saysAdr } from "./read/file-name.js";

const DECISIONS_FOLDER =
  /^[._]?(?:\d+[-_. ]*)?(?:(?:\p{L}+[-_. ])?m?adrs?(?:[-_ ](?:records|log|docs))?|(?:(?:architectur(?:e|al)|arch|design|tech(?:nical)?|engineering|any)[-_ ]?)?(?:decisions?|d[eé]cisions|decisiones|decis[oõ]es|decisioni|entscheidungen|besluiten)(?:[-_ ]?(?:records?|logs?))?|architekturentscheidungen)$/iu;

/** The part of a folder's path up to its last name that says "decisions", such as `adr` or `decision-records`. */
export function namedDecisionFolder(folder: string): string | undefined {
  const names = folder.split("/");
  const last = names.findLastIndex((name) => DECISIONS_FOLDER.test(name));
  return last === -1 ? undefined : names.slice(0, last + 1).join("/");
}

export const hasDecisionSection = ({ layout }: DecisionText): boolean =>
  layout.sections.some(({ term }) => term === "decision");

/** Whether a document calls itself a decision record, in its name or its title. */
export const callsItselfAdr = (path: string, { layout }: DecisionText): boolean =>
  saysAdr(recordStem(path)) ||
  /^\W*(?:\w+-){0,2}(?:adr\b|adr\d|(?:architectur\w+ )?decision record)/i.test(layout.title?.text ?? "");

/** A number or a date in the name is usually enough to make a record. Where the name says less, the text has to say more. */
export function isRecordText(config: Config, { path, topic }: RecordName, text: DecisionText): boolean {
  const { id, number, dated, prefix } = readDecisionName(path);
  const amongOtherPages = listedSeriesOf({ config }, topic) !== undefined && namedDecisionFolder(topic) === undefined;
  if (number === undefined && !dated) {
    // An index has a Status column, but decides nothing.
    return text.status !== undefined && !amongOtherPages && (!isFolderPage(path) || hasDecisionSection(text));
  }
  // `sha-256-hashes.md` may be a note, and `01-security/README.md` an index.
  const doubtful = (prefix !== "" && !/\D0\d+$/.test(id)) || (isFolderPage(path) && /^\d\d?\D/.test(recordStem(path)));
  if (!amongOtherPages && !doubtful) return true;
  const hasStatus = text.status !== undefined && !(isFolderPage(path) && text.statusAt?.form === "table");
  return hasStatus || hasDecisionSection(text) || callsItselfAdr(path, text);
}
