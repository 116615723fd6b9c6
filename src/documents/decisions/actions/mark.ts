import { posix } from "node:path";
import { refusal } from "../../../base/lib/findings.js";
import { rewrite } from "../../../base/project/documents.js";
import type { Project } from "../../../base/project/project.js";
import { type Edit, move } from "../../../base/snapshot/edits.js";
import { childOf, nameOf, parentOf } from "../../../base/snapshot/snapshot.js";
import { type DecisionRecord, toRecord } from "../decisions.js";
import { addPointer, type Reference } from "../edit/pointers.js";
import { setStatus } from "../edit/status.js";
import { SYNTAX } from "../edit/syntax.js";
import { statusWord } from "../edit/wording.js";
import { hasOwnFolder, pointerTargets, type RecordName } from "../names.js";
import { recordStem } from "../read/file-name.js";
import { markupOf } from "../read/markup.js";
import type { DecisionStatus, KnownStatus } from "../read/status.js";
import { brokenSeal } from "../rules/seal/seal.js";
import { phaseFolder } from "./place.js";
import { statusLocation } from "./transitions.js";

/** The edits to one record, and where they leave it. */
export interface Marked {
  edits: Edit[];
  path: string;
}

/** How the record at `from` names another. The path is used where the ID would be ambiguous. */
export async function referenceTo(project: Project, from: RecordName, to: DecisionRecord): Promise<Reference> {
  const relative = posix.relative(`/${parentOf(from.path)}`, `/${to.path}`);
  const exact = (await pointerTargets(project, from, to.id)).every(({ path }) => path === to.path);
  // adr-tools shows the title in a link, which is safe only for a title that holds no Markdown.
  const titled = to.text.dialect === "adr-tools" && to.number !== undefined && /^[^[\]\\`<|]{1,120}$/.test(to.title);
  const link = SYNTAX[markupOf(from.path)].link(titled ? `${to.number}. ${to.title}` : to.id, relative);
  // Outside a link, only a name with a number or a date in it is read as a pointer.
  if (!/^(?:ADR-)?\d|-ADR-\d+$/.test(to.id)) return { id: link, link };
  return { id: exact ? to.id : relative, link };
}

/** Gives a record a new status, and in swain the folder of that phase. */
export async function changeStatus(
  project: Project,
  record: DecisionRecord,
  change: { status: KnownStatus; day: string; successor?: DecisionRecord },
): Promise<Marked> {
  const successor = change.successor && (await referenceTo(project, record, change.successor));
  const ownStatuses = project.config.decisions.statuses;
  const text = setStatus(record.document.text, record.path, { ...change, successor, ownStatuses });
  const edit = await checkedRewrite(project, record, text, change.status);
  const unit = hasOwnFolder(record.path) ? parentOf(record.path) : record.path;
  const inPhaseFolder = record.text.dialect === "swain" && parentOf(unit) !== record.topic;
  const to = inPhaseFolder ? childOf(phaseFolder(record.topic, change.status), nameOf(unit)) : unit;
  return { edits: to === unit ? [edit] : [edit, move(unit, to)], path: to + record.path.slice(unit.length) };
}

/** adr-tools notes an amendment in both records. In the other dialects the old one stays as it is. */
export async function markAmended(project: Project, old: DecisionRecord, by: DecisionRecord): Promise<Edit[]> {
  if (old.text.statusAt?.form !== "section" || old.document.text.includes(recordStem(by.path))) return [];
  const reference = await referenceTo(project, old, by);
  const text = addPointer(old.document.text, old.path, "amendedBy", reference, project.config.decisions.statuses);
  return [await checkedRewrite(project, old, text, old.status)];
}

/** Reads the new text back first: a status in a form that was not foreseen must not be half edited. */
async function checkedRewrite(
  project: Project,
  record: DecisionRecord,
  text: string,
  status: DecisionStatus,
): Promise<Edit> {
  const edit = rewrite(record.document, text);
  const now = toRecord(project, record, record.document.encode(text));
  const broken = now && record.sealed ? await brokenSeal(record, now, project) : undefined;
  if (now?.status === status && !broken) return edit;
  const message = `The status of ${record.id} is written in a form that cannot be changed safely.`;
  const word = status === "unknown" ? status : statusWord(status, record.text.dialect);
  throw refusal("unreadable", broken?.why ? `${message} ${broken.why}` : message, {
    ...statusLocation(record),
    fix: `Write "${word}" in front of the words that are there, then run:  sw check`,
  });
}
