import { type Heading, type Outline, type ParseProblem, sectionEnd } from "../../../base/text/markdown/outline.js";
import { oneLine } from "../../../base/text/text.js";

/** Lines from index `at` up to, not including, `end`. `line` is `at` counted from 1. */
export interface Block {
  name: string;
  line: number;
  at: number;
  end: number;
}

export interface Scenario extends Block {
  /** In a delta, the word before `Scenario:` that marks it as removed or renamed. */
  mark?: "removed" | "renamed";
}

export interface RequirementBlock extends Block {
  scenarios: Scenario[];
}

const REQUIREMENT = /^requirement\s*:(.*)$/is;
const SCENARIO = /^(?:(removed|renamed)\s+)?scenario\s*:(.*)$/is;
const LOOKALIKE =
  /^[\s>]{0,12}(?:#{1,9}[\s*_]{0,6}(requirement|(?:removed |renamed )?scenario)(?![a-z])|(?:[-*+] )?[*_]{0,2}(requirement|scenario)[*_]{0,2}:)/i;

/** Names are compared without regard to case or spacing. */
export const nameKey = (name: string): string => name.normalize("NFC").replace(/\s+/g, " ").trim().toLowerCase();

export const requirementName = (heading: string): string => oneLine(REQUIREMENT.exec(heading)?.[1] ?? "");

/** `end`, moved back over trailing blank lines and horizontal rules. */
export function textEnd({ lines, visible }: Outline, end: number): number {
  const isBlank = (at: number): boolean => lines[at]?.trim() === "";
  const isRule = (at: number): boolean => /^(?:-{3,}|\*{3,}|_{3,})\s*$/.test(visible[at] ?? "") && isBlank(at - 1);
  let last = end - 1;
  while (last > 0 && (isBlank(last) || isRule(last))) last--;
  return last + 1;
}

const blockOf = (doc: Outline, heading: Heading, name: string): Block => ({
  name,
  line: heading.at + 1,
  at: heading.at,
  end: textEnd(doc, sectionEnd(doc, heading)),
});

/** Every `### Requirement:` of a capability spec or a delta, with its scenarios. */
export function readRequirements(doc: Outline): RequirementBlock[] {
  const found: RequirementBlock[] = [];
  for (const heading of doc.headings) {
    const name = heading.level === 3 ? requirementName(heading.text) : "";
    if (name) found.push({ ...blockOf(doc, heading, name), scenarios: [] });
    const current = found.at(-1);
    const [, mark, title] = (heading.level === 4 && SCENARIO.exec(heading.text)) || [];
    if (title === undefined || !current || heading.at >= current.end) continue;
    current.scenarios.push({ ...blockOf(doc, heading, oneLine(title)), mark: mark?.toLowerCase() as Scenario["mark"] });
  }
  return found;
}

/** The lines that look like a requirement or a scenario, but were not parsed as one. `alsoRead` lists lines to skip. */
export function findUnreadHeadings(doc: Outline, read: RequirementBlock[], alsoRead: number[] = []): ParseProblem[] {
  const known = new Set([...alsoRead, ...read.flatMap(({ at, scenarios }) => [at, ...scenarios.map(({ at }) => at)])]);
  const problems: ParseProblem[] = [];
  doc.visible.forEach((line, at) => {
    const match = line === "" || known.has(at) ? null : LOOKALIKE.exec(line);
    if (!match) return;
    const kind = (match[1] ?? match[2])?.toLowerCase() === "requirement" ? "requirement" : "scenario";
    const form = kind === "requirement" ? '"### Requirement: NAME"' : '"#### Scenario: NAME", below a requirement';
    problems.push({
      line: at + 1,
      message: `This looks like a ${kind}, but is not read as one.`,
      fix: `Head it ${form}.`,
    });
  });
  return problems;
}

export interface Weakness extends ParseProblem {
  rule: "requirement-keyword" | "requirement-scenario";
}

const KEYWORD = /(?<![A-Za-z])(?:MUST|SHALL|SHOULD|MAY|REQUIRED|RECOMMENDED|OPTIONAL)(?![A-Za-z])/;
const STEP = /^[ \t]{0,12}(?:(?:[-*+]|\d{1,9}[.)])[ \t]{1,4})?[*_]{0,2}(when|then)(?![a-z])/i;

/** What keeps a requirement from being testable: no RFC 2119 keyword, no scenario, or a scenario without its steps. */
export function findWeaknesses({ visible }: Outline, { name, line, at, end, scenarios }: RequirementBlock): Weakness[] {
  const found: Weakness[] = [];
  const kept = scenarios.filter(({ mark }) => mark !== "removed");
  if (!visible.slice(at + 1, scenarios[0]?.at ?? end).some((text) => KEYWORD.test(text))) {
    const fix = "Say below its heading what the system MUST, SHALL, SHOULD or MAY do.";
    found.push({ rule: "requirement-keyword", line, message: `"${name}" has no RFC 2119 keyword.`, fix });
  }
  if (kept.length === 0) {
    const fix = 'Add "#### Scenario: NAME", with a WHEN and a THEN bullet.';
    found.push({ rule: "requirement-scenario", line, message: `"${name}" has no scenario.`, fix });
  }
  for (const scenario of kept) {
    const steps = new Set(visible.slice(scenario.at, scenario.end).map((text) => STEP.exec(text)?.[1]?.toUpperCase()));
    const missing = ["WHEN", "THEN"].filter((step) => !steps.has(step));
    if (missing.length === 0) continue;
    const message = `The scenario "${scenario.name}" has no ${missing.join(" and no ")}.`;
    const fix = 'Give it the bullets "- **WHEN** ..." and "- **THEN** ...".';
    found.push({ rule: "requirement-scenario", line: scenario.line, message, fix });
  }
  return found;
}

/** The lines below `## Purpose`, or below the design plugin's `## Overview`. */
export function purposeOf(doc: Outline): string[] {
  const heading = doc.headings.find(({ level, text }) => level === 2 && /^(?:purpose|overview)$/i.test(text));
  if (!heading) return [];
  const first = doc.headings.find(({ at, text }) => at > heading.at && requirementName(text));
  const lines = doc.lines.slice(
    heading.at + 1,
    textEnd(doc, Math.min(sectionEnd(doc, heading), first?.at ?? Infinity)),
  );
  return lines.slice(lines.findIndex((line) => line.trim() !== ""));
}
