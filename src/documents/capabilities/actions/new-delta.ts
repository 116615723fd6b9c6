import type { Repository } from "../../../base/git/repository.js";
import { unique } from "../../../base/lib/collections.js";
import { badInput, closestMatch, refusal, SpecwardenError, shellQuote } from "../../../base/lib/findings.js";
import { rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { create } from "../../../base/snapshot/edits.js";
import { slugOf, toMarkdown } from "../../../base/text/markdown/inline.js";
import { outline, sectionEnd } from "../../../base/text/markdown/outline.js";
import { insertLines, patchLines } from "../../../base/text/text.js";
import { isInBacklog, wrongStatus } from "../../increments/actions/status.js";
import { findIncrement } from "../../increments/increments.js";
import { requirementTexts } from "../bases/opening.js";
import { readRecord, writeRecord } from "../bases/record.js";
import { capabilityFile, capabilityPlaces, findCapabilityId } from "../capabilities.js";
import { deltasIn } from "../deltas.js";
import { type Basis, keyIn, nameIn } from "../fold/targets.js";
import { recordOf } from "../folds.js";
import type { Delta } from "../read/delta.js";
import { nameKey, textEnd } from "../read/requirements.js";

export interface DeltaRequest {
  capability: string;
  modify?: string[];
  remove?: string[];
  /** Requirements that the delta names already, and whose present text its author has now read. */
  seen?: string[];
  in?: string;
}

export interface NewDelta {
  path: string;
  /** The requirements that were put into the delta, and those that it named already. */
  entered: string[];
  kept: string[];
  seen: string[];
}

const ADDITIONS = [
  "## ADDED Requirements",
  "",
  "<!--",
  "### Requirement: A short name",
  "",
  "The system SHALL do something that a test can observe.",
  "",
  "#### Scenario: A short name",
  "",
  "- **WHEN** something happens",
  "- **THEN** something follows",
  "-->",
];

/** Starts or extends an increment's delta with the present text of requirements, and records that text. */
export async function planNewDelta(
  project: Project,
  request: DeltaRequest,
  repo?: Repository,
): Promise<Plan<NewDelta>> {
  const increment = await findIncrement(project, request.in);
  if (!increment.open && !isInBacklog(increment)) throw wrongStatus(increment, "given a delta");
  const { problem } = await readRecord(project, increment.path);
  if (problem) throw new SpecwardenError([problem], 1);
  const capability = await capabilityMeant(project, request);
  const texts = requirementTexts((await capabilityFile(project, capability))?.text);
  const find = (names: string[] = []): string[][] => unique(names.map((name) => textOf(texts, capability, name)));
  const toModify = find(request.modify);
  const toRemove = find(request.remove);
  const toConfirm = find(request.seen);

  const delta = (await deltasIn(project, increment.path)).find((each) => each.capability === capability);
  const path = delta?.file.path ?? `${increment.path}/specs/${capability}/spec.md`;
  const modifies = (text: string[]): boolean => mentions([...(delta?.modified ?? []), ...(delta?.added ?? [])], text);
  const removes = (text: string[]): boolean => mentions(delta?.removed ?? [], text);
  const both = toRemove.find((text) => toModify.includes(text) || modifies(text)) ?? toModify.find(removes);
  if (both) {
    const fix = "Choose one. If the delta has the other, take that out first.";
    throw refusal("delta-conflict", `"${nameIn(both)}" cannot be both modified and removed.`, { path, fix });
  }
  const modified = toModify.filter((text) => !modifies(text));
  const removed = toRemove.filter((text) => !removes(text));
  const toReplace = modified.map((text) => underNewName(delta, text));
  const toDrop = removed.map((text) => underNewName(delta, text).slice(0, 1));
  const isBare = !delta && toReplace.length + toDrop.length === 0;
  const opening =
    delta?.file.text ?? [`# Delta for ${toMarkdown(capability)}`, "", ...(isBare ? [...ADDITIONS, ""] : [])].join("\n");
  const text = addToSection(addToSection(opening, "MODIFIED", toReplace), "REMOVED", toDrop);

  const record = new Map(await recordOf(project, increment.path, repo));
  let bases = record.get(capability) ?? [];
  for (const text of [...modified, ...removed, ...toConfirm]) bases = withSeen(bases, text);
  record.set(capability, bases);
  const edits = await writeRecord(project, increment.path, record);
  const onlyConfirms = toConfirm.length > 0 && text === opening;
  if (!delta && !onlyConfirms) edits.unshift(create(path, text));
  else if (delta && text !== opening) edits.unshift(rewrite(delta.file, text));
  const kept = [...toModify.filter(modifies), ...toRemove.filter(removes)].map(nameIn);
  return { edits, result: { path, entered: [...modified, ...removed].map(nameIn), kept, seen: toConfirm.map(nameIn) } };
}

const mentions = (entries: { name: string }[], text: string[]): boolean =>
  entries.some(({ name }) => nameKey(name) === keyIn(text));

/** Puts requirements at the end of a delta's section, which is made if it is missing. */
function addToSection(text: string, operation: string, requirements: string[][]): string {
  if (requirements.length === 0) return text;
  const doc = outline(text);
  const title = `${operation} Requirements`;
  const heading = doc.headings.findLast((each) => each.level === 2 && nameKey(each.text) === nameKey(title));
  const at = textEnd(doc, heading ? sectionEnd(doc, heading) : doc.lines.length);
  const lines = [...(heading ? [] : ["", `## ${title}`]), ...requirements.flatMap((each) => ["", ...each])];
  return patchLines(text, [insertLines(at, ...lines, ...(doc.lines[at] === "" ? [] : [""]))]);
}

/** Renames apply first, so the other sections have to use the new name. */
function underNewName(delta: Pick<Delta, "renamed"> | undefined, text: string[]): string[] {
  const to = delta?.renamed.find(({ from = "" }) => nameKey(from) === keyIn(text))?.to;
  return to ? text.with(0, `### Requirement: ${to}`) : text;
}

/** After a fold, the present text takes the place of what was folded: the delta's next fold starts from there. */
function withSeen(bases: Basis[], text: string[]): Basis[] {
  const isAbout = ({ seen, folded }: Basis): boolean => keyIn(folded?.length ? folded : seen) === keyIn(text);
  const known = bases.find(isAbout);
  const basis = known?.folded?.length ? { seen: known.seen, folded: text } : { seen: text };
  return [...bases.filter((each) => each !== known), basis];
}

async function capabilityMeant(project: Project, request: DeltaRequest): Promise<string> {
  const typed = request.capability.trim();
  const asId = typed.split("/").map(slugOf).join("/");
  const found = (await findCapabilityId(project, typed)) ?? (await findCapabilityId(project, asId));
  if (found) return found;
  const namesRequirements = [request.modify, request.remove, request.seen].some((list) => list?.length);
  if (!namesRequirements && !asId.split("/").includes("")) return asId;
  const ids = (await capabilityPlaces(project)).map(({ id }) => id);
  const near = closestMatch(typed, ids);
  const fix = near ? `Did you mean ${near}?` : "See the capabilities:  sw list capability";
  throw badInput("unknown-id", `There is no capability "${typed}".`, { fix });
}

/** A requirement by its name, or by its ID with or without the capability. */
function textOf(texts: Map<string, string[]>, capability: string, typed: string): string[] {
  const slug = typed.startsWith(`${capability}/`) ? typed.slice(capability.length + 1) : typed;
  const text = texts.get(nameKey(typed)) ?? [...texts.values()].find((each) => slugOf(nameIn(each)) === slug);
  if (text) return text;
  const near = closestMatch(typed, [...texts.values()].map(nameIn));
  const fix = near ? `Did you mean "${near}"?` : `See its requirements:  sw show ${shellQuote(capability)}`;
  throw badInput("unknown-id", `${capability} has no requirement "${typed}".`, { fix });
}
