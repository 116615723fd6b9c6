import { isDeepStrictEqual } from "node:util";
import { unique } from "../../../base/lib/collections.js";
import { sha256 } from "../../../base/lib/digest.js";
import { shellQuote } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { FixOption, Sealable, SealBreak } from "../../../base/project/seal.js";
import { optionOf } from "../../../base/text/rst.js";
import { changedLines, numberLines, showChange } from "../../../base/text/show-change.js";
import { lineTokens, type Token } from "../../../base/text/tokens.js";
import { canTransition, TRANSITIONS } from "../../decisions/read/status.js";
import { whySealed } from "../../decisions/rules/seal/format.js";
import { isDecision, isSealed, statusOf } from "../decisions.js";
import { idsIn, type Need, readNeeds } from "../needs.js";
import { needsSettings } from "../settings.js";
import { subjectOf } from "./change.js";

const POINTERS = ["links", "supersedes", "superseded_by"];

/** What the seal holds still. A second `:status:` is text, so that it cannot contradict the first. */
function frozenLines({ title, options, body }: Need, freeKeys: string[] = []): string[] {
  const free = new Set(["id", "status", ...POINTERS, ...freeKeys]);
  const held = options.filter(({ name }) => !free.delete(name));
  return [`.. decision:: ${title}`, ...held.map(({ name, value }) => `:${name}: ${value}`), ...body];
}

async function readDecisions(project: Project, paths?: string[]): Promise<Need[]> {
  const settings = await needsSettings(project);
  return settings ? (await readNeeds(project, settings, paths)).needs.filter(isDecision) : [];
}

function toSealable(need: Need, project: Project): Sealable<Need> {
  const id = subjectOf(need);
  const status = statusOf(need);
  const text = [...frozenLines(need), ...["status", ...POINTERS].map((name) => optionOf(need, name))].join("\n");
  return {
    source: need,
    subject: id,
    id,
    path: need.path,
    line: need.line,
    series: "",
    number: id,
    sealed: isSealed(need, project),
    why: whySealed(id, status),
    status,
    nextStatuses: TRANSITIONS[status],
    fingerprint: `sha256:${sha256(text)}`,
    wording: () => frozenLines(need).join("\n"),
  };
}

/** What is wrong with the change of a status or of an option that holds links, if anything. */
async function whyNot(name: string, was: Need, now: Need, after: Project): Promise<string | undefined> {
  const from = optionOf(was, name);
  const to = optionOf(now, name);
  if (name === "status") {
    const isLawful =
      from.toLowerCase() === to.toLowerCase() || (/^\w+$/.test(to) && canTransition(statusOf(was), statusOf(now)));
    return isLawful ? undefined : "Its status only moves forwards, with no other text.";
  }
  if (from === to) return undefined;
  const gained = new Set(idsIn(to));
  const kept = unique(idsIn(from)).every((id) => gained.delete(id)) && from.split("[").length === to.split("[").length;
  const decisions = new Set((await readDecisions(after)).map(({ id }) => id));
  return kept && [...gained].every((id) => decisions.has(id))
    ? undefined
    : "It can only gain links, and only to other decisions.";
}

export const readSealables = async (project: Project, paths?: string[]): Promise<Sealable<Need>[]> =>
  (await readDecisions(project, paths)).map((need) => toSealable(need, project));

export async function compareNeeds(was: Need, now: Need, after: Project): Promise<SealBreak | undefined> {
  for (const name of ["status", ...POINTERS]) {
    const why = await whyNot(name, was, now, after);
    const lineOf = (need: Need): string[] => (optionOf(need, name) ? [`:${name}: ${optionOf(need, name)}`] : []);
    if (why) return { line: now.line, why, diff: changedLines(lineOf(was), lineOf(now)) };
  }
  const freeKeys = ["tags", "layout", ...after.config.decisions.freeKeys];
  const old = frozenLines(was, freeKeys);
  const fresh = frozenLines(now, freeKeys);
  if (isDeepStrictEqual(old, fresh)) return undefined;
  // What is indented below the directive's own text is a literal block or another directive.
  const tokensOf = (lines: string[]): Token[] =>
    lines.flatMap((text): Token[] => (/^\s/.test(text) ? [{ kind: "fixed", text }] : lineTokens(text)));
  const { diff } = showChange(numberLines(old), numberLines(fresh));
  return { line: now.line, diff, tokens: async () => [tokensOf(old), tokensOf(fresh)] };
}

export function alternativesTo(was: Need): FixOption[] {
  if (!canTransition(statusOf(was), "superseded")) return [];
  return [["Then, to decide anew", `sw adr supersede ${shellQuote(subjectOf(was))} "TITLE" --rationale "WHY"`]];
}
