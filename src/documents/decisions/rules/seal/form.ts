// Whether two texts differ only in form, or in links that follow a move.

import { unique } from "../../../../base/lib/collections.js";
import type { Project } from "../../../../base/project/project.js";
import { exists, nameOf } from "../../../../base/snapshot/snapshot.js";
import { linkedPath } from "../../../../base/text/markdown/link-scan.js";
import type { Line } from "../../../../base/text/show-change.js";
import { findParting } from "../../../../base/text/show-change.js";
import { lineTokens, type Token } from "../../../../base/text/tokens.js";
import type { DecisionRecord } from "../../decisions.js";
import { recordNameOf, sameSlug } from "../../names.js";
import { recordStem } from "../../read/file-name.js";

/** Some lines of a record. */
export interface Passage {
  record: DecisionRecord;
  project: Project;
  fields: Line[];
  body: Line[];
}

const isMarkdown = ({ record }: Passage): boolean => record.markup === "markdown" || record.markup === "mdx";

const join = (lines: Line[]): string => lines.map(({ text }) => text).join("\n");

const NOT_LETTERS = /\]\([^)]*\)?|^ *\[.*\]:.*|(?:href|src)=\S+|&\w+;|\P{L}/gu;

const lettersOf = (line: string): string => line.normalize("NFC").replace(NOT_LETTERS, "");

function urlsOf({ body }: Passage): string {
  const urls = join(body).match(/https?:\/\/[^\s<>()[\]|]+/g) ?? [];
  return unique(urls.map((url) => url.replace(/&amp;|[^a-z\d]/gi, "")))
    .sort()
    .join();
}

/** No change of form alters a letter or an address. Most edits show here, which spares parsing. */
const plainlyDiffers = (was: Passage, now: Passage): boolean =>
  findParting([...was.fields, ...was.body], [...now.fields, ...now.body], lettersOf) !== undefined ||
  urlsOf(was) !== urlsOf(now);

/** Cut before each heading, where no earlier block can still be open. */
function sectionsOf({ record, body }: Passage): string[] {
  const starts = new Set(record.outline.headings.map(({ at }) => at));
  const hasHtmlCode = /<(?:pre|code|script)\b/i.test(record.document.text);
  const sections = [""];
  let isFenced = false;
  for (const { at, text } of body) {
    if (starts.has(at) && text.startsWith("#")) sections.push("");
    // Editors strip trailing space from whole files. Outside code that is form, which spares parsing.
    if (text.trim() !== "") isFenced = !record.outline.visible[at]?.trim();
    const mayBeCode = hasHtmlCode || isFenced || /\t| {4}/.test(text.trimEnd());
    sections[sections.length - 1] += `${mayBeCode ? text : text.trimEnd()}\n`;
  }
  return sections;
}

async function bodyTokens(passage: Passage, other: Passage): Promise<Token[]> {
  const { record, body } = passage;
  if (!isMarkdown(passage)) {
    // Blank lines come and go with a status or a pointer, so only their number is let go.
    const lines = body.filter(({ text }, index) => text.trim() !== "" || body[index + 1]?.text.trim());
    const isCode = ({ at, text }: Line): boolean => text.trim() !== "" && record.outline.visible[at]?.trim() === "";
    const filled = lines.slice(lines.findIndex(({ text }) => text.trim() !== ""));
    return filled.flatMap((line): Token[] =>
      isCode(line) ? [{ kind: "fixed", text: line.text.trimEnd() }] : lineTokens(line.text.trimEnd()),
    );
  }
  const mine = sectionsOf(passage);
  const theirs = sectionsOf(other);
  const changed = mine.filter(
    (section, at) => mine.length !== theirs.length || section.trimEnd() !== theirs[at]?.trimEnd(),
  );
  if (changed.length === 0) return [];
  const definitions = join(body).match(/^ {0,3}\[[^\]^]+\]: *\S+/gm) ?? [];
  // The last heading shows a fence or a comment that was left open.
  const text = [...changed, "#", ...definitions.map((each) => each.replace(/\]:.*/, "]: #"))].join("\n\n");
  const { markdownTokens } = await import("../../../../base/text/markdown/tokens.js");
  return [...markdownTokens(text), ...changed.flatMap(escapesInFormulas)];
}

/** Between `$$` and `$$` a backslash is no matter of form: TeX prints `\%`, and drops the rest of a line after `%`. */
function escapesInFormulas(section: string): Token[] {
  const formulas = (section.match(/\$\$[^$]+\$\$/g) ?? []).filter((formula) => !/\n\s*[\n|]/.test(formula));
  return formulas
    .flatMap((formula) => formula.match(/\\[%{}\\#&_,;!]/g) ?? [])
    .map((text) => ({ kind: "fixed", text }));
}

/** The tokens of two passages, without the sections that they share. */
export async function tokensOf(was: Passage, now: Passage): Promise<[Token[], Token[]]> {
  const read = async (passage: Passage, other: Passage): Promise<Token[]> => [
    ...passage.fields.flatMap(({ text }) => lineTokens(text)),
    ...(await bodyTokens(passage, other)),
  ];
  return Promise.all([read(was, now), read(now, was)]);
}

/** Whether a file left `from` and arrived at `to` in this change. It keeps its name, its number or its first line. */
async function hasMoved(before: Project, after: Project, from: string, to: string): Promise<boolean> {
  const left = (await exists(before.files, from)) && !(await exists(after.files, from));
  if (!left || (await exists(before.files, to)) || !(await exists(after.files, to))) return false;
  if (recordStem(from) === recordStem(to) || sameSlug(from, to)) return true;
  const key = recordNameOf(before, from)?.key;
  if (key !== undefined) return key === recordNameOf(after, to)?.key;
  const [old, fresh] = await Promise.all([before.files.read(from), after.files.read(to)]);
  if (!old || !fresh) return !old && !fresh && parseInt(nameOf(from), 10) === parseInt(nameOf(to), 10);
  const titleOf = (bytes: Buffer): string | undefined => /^# .*/m.exec(bytes.toString("utf8", 0, 4096))?.[0];
  return old.equals(fresh) || (titleOf(old) !== undefined && titleOf(old) === titleOf(fresh));
}

async function leadsToSame(was: Passage, now: Passage, old: string, fresh: string): Promise<boolean> {
  const from = linkedPath(was.record.path, old);
  const to = linkedPath(now.record.path, fresh);
  const anchorOf = (target: string): string | undefined => /[?#].*/.exec(target)?.[0];
  if (from === undefined || to === undefined || anchorOf(old) !== anchorOf(fresh)) return false;
  return from === to || hasMoved(was.project, now.project, from, to);
}

export async function saysTheSame(was: Passage, now: Passage): Promise<boolean> {
  if (isMarkdown(was) && plainlyDiffers(was, now)) return false;
  const [old, fresh] = await tokensOf(was, now);
  if (old.length !== fresh.length) return false;
  for (const [at, { kind, text }] of old.entries()) {
    const other = fresh[at];
    if (other?.kind !== kind) return false;
    if (other.text !== text && !(kind === "target" && (await leadsToSame(was, now, text, other.text)))) return false;
  }
  return true;
}
