import type { Artifact } from "../../base/project/artifact.js";
import { hasEnded } from "../../base/project/statuses.js";
import { type Fields, fieldPlaces, readFrontMatter, setFields, textField } from "../../base/text/front-matter.js";
import { fromMarkdown } from "../../base/text/markdown/inline.js";
import { type Outline, outline, type ParseProblem } from "../../base/text/markdown/outline.js";
import { oneLine, patchLines } from "../../base/text/text.js";
import { type PlanningKind, phaseNamed, phasesOf, planningKind } from "./kinds.js";
import { type PhaseChange, recordPhase, withLifecycleTable } from "./lifecycle-table.js";

/** What the name of a file or folder, such as `(EPIC-003)-Search`, says about it. */
export interface PlanningName {
  id: string;
  kind: PlanningKind;
  number: number;
  words: string;
}

export function readPlanningName(name: string): PlanningName | undefined {
  const [lead, type = "", digits] = /^\(([a-z]{1,12})-(\d{1,15})\)[-_ ]?/i.exec(name) ?? [];
  const kind = planningKind(type);
  if (!lead || !kind) return undefined;
  const words = name.slice(lead.length).replace(/\.(?:md|markdown)$/i, "");
  return { id: `${type.toUpperCase()}-${digits}`, kind, number: Number(digits), words: words.replaceAll("-", " ") };
}

export interface PlanningText {
  id: string;
  number: number;
  title: string;
  /** As it is written. */
  status: string;
  statusLine: number | undefined;
  priority: number | undefined;
  fields: Fields;
  problems: ParseProblem[];
}

const WEIGHTS = ["low", "medium", "high"];

/** Front matter wins. Missing fields are taken from the heading, the name and the phase folder. */
export function readPlanning(doc: Outline, name: PlanningName, phaseFolder: string | undefined): PlanningText {
  const { fields, problems: broken } = readFrontMatter(doc);
  const problems = doc.problems.concat(broken);
  const lineOf = (key: string): number | undefined => {
    const place = fieldPlaces(doc).find((each) => each.key === key);
    return place && place.at + 1;
  };
  const report = (key: string, message: string, fix: string): number =>
    problems.push({ line: lineOf(key), message, fix });

  const written = textField(fields.artifact);
  const stated = readPlanningName(`(${written})`);
  const { id, number } = stated?.kind === name.kind ? stated : name;
  if (written !== undefined && (stated?.kind !== name.kind || number !== name.number)) {
    const message = `This file is named ${name.id} but says that it is ${oneLine(written)}. It is read as ${id}.`;
    report("artifact", message, "Make the name and the `artifact` field agree.");
  }

  const status = oneLine(textField(fields.status) ?? phaseFolder ?? "unknown");
  if (!phaseNamed(name.kind, status) && !hasEnded(status)) {
    const fix = `Give it one of ${phasesOf(name.kind).join(", ")}:  sw mark ${id} PHASE`;
    report("status", `"${status}" is not a phase of ${id}, so it counts as open.`, fix);
  }

  const weight = textField(fields["priority-weight"]);
  const priority = WEIGHTS.indexOf(weight?.toLowerCase() ?? "") + 1 || undefined;
  if (weight !== undefined && priority === undefined) {
    report("priority-weight", `"${oneLine(weight)}" is not a weight, so it is ignored.`, "Write high, medium or low.");
  }

  const heading = fromMarkdown(doc.headings.find(({ level }) => level === 1)?.text ?? "");
  const title = oneLine(textField(fields.title) ?? "") || heading || oneLine(name.words) || id;
  return { id, number, title, status, statusLine: lineOf("status"), priority, fields, problems };
}

/** swain writes `source-issue: github:OWNER/REPO#N`. */
export function sourceIssueOf(fields: Fields): Artifact["sourceIssue"] {
  const name = oneLine(textField(fields["source-issue"]) ?? "");
  if (name === "") return undefined;
  const [, repository, number] = /^(?:github:)?([\w.-]+\/[\w.-]+)#(\d+)$/.exec(name) ?? [];
  if (repository) return { name, url: `https://github.com/${repository}/issues/${number}` };
  return { name, url: /^https?:\/\/[\w./?=&%#:@~+-]+$/.test(name) ? name : null };
}

/** Sets the status and `last-updated`, and adds the lifecycle row. Every other byte stays. */
export function setPhase(text: string, change: PhaseChange): string {
  const stated = patchLines(text, setFields(outline(text), { status: change.phase }));
  return recordPhase(withLifecycleTable(stated), change);
}
