import type { Outline, ParseProblem } from "../../../base/text/markdown/outline.js";
import { findUnreadHeadings, type RequirementBlock, readRequirements, requirementName } from "./requirements.js";

/** What an increment changes in one capability. A section may be repeated, and every one counts. */
export interface Delta {
  doc: Outline;
  /** One side is missing where a `FROM:` or a `TO:` stands alone. */
  renamed: { from?: string; to?: string; line: number }[];
  removed: { name: string; line: number }[];
  modified: RequirementBlock[];
  added: RequirementBlock[];
  problems: ParseProblem[];
}

type Operation = "renamed" | "removed" | "modified" | "added";

const SECTION = /^(renamed|removed|modified|added)\s+requirements?:?$/i;
const BULLET = /^[ \t]*(?:[-*+]|\d{1,9}[.)])[ \t]+/;
const SIDE = /^[*_]{0,2}(from|to)[*_]{0,2}:[*_]{0,2}(.*)$/is;

/** The name in `` `### Requirement: Name` ``. The backticks and the hashes may be left out. */
function quotedName(text: string): string {
  const bare = text.trim().replace(/^(`{1,3})(.*)\1$/s, "$2");
  return requirementName(bare.trim().replace(/^#{1,6}[ \t]*/, ""));
}

/** For each line, the operation of the section that it lies in. */
function operationsOf({ headings, lines }: Outline): (Operation | undefined)[] {
  const operations = new Array<Operation | undefined>(lines.length).fill(undefined);
  const sections = headings.filter(({ level, underlined, text }) => level <= 2 && (!underlined || SECTION.test(text)));
  for (const [index, { at, text }] of sections.entries()) {
    operations.fill(SECTION.exec(text)?.[1]?.toLowerCase() as Operation | undefined, at + 1, sections[index + 1]?.at);
  }
  return operations;
}

export function readDelta(doc: Outline): Delta {
  const delta: Delta = { doc, renamed: [], removed: [], modified: [], added: [], problems: [...doc.problems] };
  const operations = operationsOf(doc);
  const report = (at: number, message: string, fix: string): void => {
    delta.problems.push({ line: at + 1, message, fix });
  };
  const blocks = readRequirements(doc);
  const inBlock = new Uint8Array(doc.lines.length);
  for (const block of blocks) {
    const operation = operations[block.at];
    if (operation !== "renamed") inBlock.fill(1, block.at, block.end);
    if (operation && operation !== "renamed") delta[operation].push(block);
    else {
      const fix = 'Put it below "## ADDED Requirements", "## MODIFIED Requirements" or "## REMOVED Requirements".';
      report(block.at, `"${block.name}" is in no section that would apply it.`, fix);
    }
  }

  const starts = new Set(blocks.map(({ at }) => at));
  const listed: number[] = [];
  for (const [at, line] of doc.visible.entries()) {
    const operation = operations[at];
    if (operation !== "removed" && operation !== "renamed") continue;
    const item = line.replace(BULLET, "").trim();
    const side = operation === "renamed" ? SIDE.exec(item) : null;
    const name = operation === "removed" && BULLET.test(line) ? quotedName(item) : "";
    if (side) addRenameSide(delta.renamed, side[1] ?? "", quotedName(side[2] ?? ""), at + 1);
    else if (name) delta.removed.push({ name, line: at + 1 });
    else if (!inBlock[at] && !starts.has(at) && (BULLET.test(line) || /requirement:/i.test(line))) {
      const form = operation === "renamed" ? "- FROM: `### Requirement: OLD`, then - TO: " : "- ";
      report(at, `This names no requirement to be ${operation}.`, `Write:  ${form}\`### Requirement: NAME\``);
    } else continue;
    listed.push(at);
  }

  const unread = findUnreadHeadings(doc, blocks, listed);
  const reported = new Set(unread.map(({ line }) => line));
  for (const { at, level, underlined } of doc.headings) {
    if (level !== 3 || underlined || !operations[at] || inBlock[at] || reported.has(at + 1)) continue;
    if (operations[at] === "renamed") continue;
    report(
      at,
      "This heading is no requirement, so its text is left out.",
      'Head it "### Requirement: NAME", or use ####.',
    );
  }
  delta.problems = delta.problems.concat(unread).sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return delta;
}

function addRenameSide(renamed: Delta["renamed"], side: string, name: string, line: number): void {
  const last = renamed.at(-1);
  if (side.toLowerCase() === "from") renamed.push({ from: name, line });
  else if (last && last.to === undefined) last.to = name;
  else renamed.push({ to: name, line });
}
