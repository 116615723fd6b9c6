import { isRecord, unique } from "../../../base/lib/collections.js";
import { badInput, error, refusal, SpecwardenError } from "../../../base/lib/findings.js";
import type { Document } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { parseJson } from "../../../base/text/json.js";
import { checkSnapshot } from "../checks.js";
import { type Intent, intentOf, invalidIntent } from "../intent.js";
import { findDocument, lookUpIntent } from "../lookup.js";
import { type LineOf, lineFinder, validate } from "../read.js";
import { INTENT_SCHEMAS, type IntentElement, type IntentSnapshot } from "../schemas.js";
import { mitigatedBy } from "../states.js";
import { copyPackages, createDocument, freshId, type Written } from "./files.js";

export interface NewSnapshot {
  id?: string;
  profile?: string;
  /** A snapshot, or its list of elements, to start from. */
  file?: Document;
  /** Each `ID:AXIS:LABEL`. */
  element?: string[];
  /** Each `CONSTRAINT:HAZARD[,HAZARD]`. */
  mitigates?: string[];
}

type Draft = [fields: Record<string, unknown>, lineOf: LineOf];

function readDraft({ path, text, oversized, problems }: Document): Draft {
  const { value, problem } = parseJson(text);
  const unread = oversized ? problems[0] : problem;
  if (unread)
    throw new SpecwardenError([error("unreadable", unread.message, { path, line: unread.line, fix: unread.fix })], 2);
  const lineOf = lineFinder(text);
  return isRecord(value) ? [value, lineOf] : [{ elements: value }, (_, ...within) => lineOf(...within)];
}

function defaultProfile({ profiles, snapshots }: Intent): string {
  const [first, ...others] = profiles.keys();
  if (first === undefined)
    throw badInput("usage", "There is no profile yet.", { fix: "Create one:  sw intent profile" });
  const id = others.length === 0 ? first : [...snapshots.values()].at(-1)?.data.profileId;
  if (id !== undefined) return id;
  throw badInput("usage", "There are several profiles.", {
    fix: `Choose with --profile: ${[first, ...others].join(", ")}`,
  });
}

function readElement(typed: string): IntentElement {
  const [id = "", axis = "", ...rest] = typed.split(":");
  const element = { intentId: id.trim(), axisId: axis.trim() || null, label: rest.join(":").trim() };
  if (element.intentId && element.label) return element;
  const fix = 'Write ID:AXIS:LABEL, such as "H-1:hazard:The door opens in motion". AXIS may be empty.';
  throw badInput("usage", `"${typed}" is not an element.`, { fix });
}

/** An element from a flag takes the place of the file's element with that ID. */
function withFlags(drafted: IntentElement[], { element = [], mitigates = [] }: NewSnapshot): IntentElement[] {
  const elements = [...drafted];
  for (const given of element.map(readElement)) {
    const at = drafted.findIndex(({ intentId }) => intentId === given.intentId);
    if (at < 0) elements.push(given);
    else elements[at] = { ...drafted[at], ...given };
  }
  for (const typed of mitigates) {
    const [id = "", targets] = typed.split(/:(.*)/s);
    if (!targets)
      throw badInput("usage", `"${typed}" does not say what mitigates what.`, { fix: "Write it as SC-1:H-1." });
    const constraint = lookUpIntent("element", id.trim(), elements, ({ intentId }) => intentId);
    constraint.mitigates = unique([...mitigatedBy(constraint), ...targets.split(",").map((each) => each.trim())]);
  }
  return elements;
}

export async function planSnapshot(project: Project, request: NewSnapshot): Promise<Plan<Written<IntentSnapshot>>> {
  const intent = await intentOf(project);
  const { file } = request;
  const [fields, lineOf]: Draft = file ? readDraft(file) : [{ elements: [] }, () => 1];
  const now = new Date();
  // Starting from an earlier snapshot's file is the usual way to make the next, which needs an ID of its own.
  const ownId = intent.snapshots.has(String(fields.intentSnapshotId)) ? undefined : fields.intentSnapshotId;
  const head = {
    intentSnapshotId: request.id ?? ownId ?? freshId("snap", now),
    profileId: request.profile
      ? findDocument("profile", request.profile, intent.profiles).id
      : (fields.profileId ?? defaultProfile(intent)),
    createdAt: now.toISOString(),
  };
  const path = file?.path ?? "";
  const { data: draft, problems } = validate(INTENT_SCHEMAS.snapshot, { ...fields, ...head }, lineOf);
  if (!draft)
    throw new SpecwardenError(
      problems.map(({ line, message, fix }) => invalidIntent(path, line, message, fix)),
      1,
    );

  const data = { ...draft, elements: withFlags(draft.elements, request) };
  const id = data.intentSnapshotId;
  if (data.elements.length === 0) {
    throw badInput("usage", "A snapshot needs elements.", { fix: 'Give --element "ID:AXIS:LABEL", or --from FILE.' });
  }
  const existing = intent.snapshots.get(id);
  if (existing) {
    const fix = "Give the new one another ID, or none.";
    throw refusal("decision-invalid", `There is a snapshot ${id} already.`, { path: existing.path, fix });
  }
  // Checked here as well as by the rule, so that an error points into the user's file, not one that is never written.
  const errors = checkSnapshot(intent, { id, path, data, lineOf });
  const profile = intent.profiles.get(data.profileId);
  if (!profile || errors.length > 0) {
    throw new SpecwardenError(file ? errors : errors.map(({ path, line, ...rest }) => rest), 1);
  }
  const edit = await createDocument(project, "snapshot", id, data);
  return {
    edits: [edit, ...(await copyPackages(project, intent, profile.data))],
    result: { ...data, path: edit.path },
  };
}
