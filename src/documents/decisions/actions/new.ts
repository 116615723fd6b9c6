import type { Repository } from "../../../base/git/repository.js";
import { localDay } from "../../../base/lib/dates.js";
import { badInput } from "../../../base/lib/findings.js";
import { TEMPLATES } from "../../../base/project/paths.js";
import type { Plan } from "../../../base/project/plan.js";
import type { Project } from "../../../base/project/project.js";
import { fillTemplate } from "../../../base/project/templates.js";
import { create } from "../../../base/snapshot/edits.js";
import { exists } from "../../../base/snapshot/snapshot.js";
import { slugOf, toMarkdown } from "../../../base/text/markdown/inline.js";
import { oneLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { nextDecisionNumber } from "../../numbers.js";
import { type DecisionRecord, toRecord } from "../decisions.js";
import { asNewRecord } from "../edit/copy.js";
import { addPointer } from "../edit/pointers.js";
import { type KnownStatus, statusWord } from "../edit/status.js";
import { type RecordName, recordNameOf } from "../names.js";
import { referenceTo } from "./mark.js";
import { isDated, type Place, pathIn, usualPlace } from "./place.js";
import type { Decided } from "./status.js";

export interface NewRecord {
  title: string;
  status: KnownStatus;
  slug?: string;
  now: Date;
}

/** What a new record takes from an older one. */
interface Lineage {
  kind: "supersedes" | "amends";
  old: DecisionRecord;
  /** The record whose text it starts from, in place of the template. */
  copy?: DecisionRecord;
}

export async function planNew(
  repo: Repository,
  project: Project,
  request: NewRecord & { folder?: string },
): Promise<Plan<Decided>> {
  const { path, document } = await draftRecord(repo, project, await usualPlace(project, request.folder), request);
  return { edits: [create(path, document.bytes)], result: { path, superseded: [] } };
}

/** A record that is not written yet, as it will be read once it is. */
export async function draftRecord(
  repo: Repository,
  project: Project,
  place: Place,
  request: NewRecord,
  lineage?: Lineage,
): Promise<DecisionRecord> {
  const title = oneLine(request.title);
  if (title === "") {
    throw badInput("usage", "A decision needs a title.", { fix: 'Say what is decided, such as "Use PostgreSQL".' });
  }
  const { status } = request;
  const day = localDay(request.now);
  const name = await freeName(repo, project, place, { ...request, title });
  const template = `decisions/${place.dialect}.md`;
  const copy = lineage?.copy?.document;
  let text = copy
    ? asNewRecord(copy.text, name.path, { ...name, title, status, day })
    : await fillTemplate(project, template, {
        id: name.id,
        number: String(name.number ?? ""),
        title: toMarkdown(title),
        yamlTitle: yamlText(title),
        status: statusWord(status, place.dialect),
        date: day,
      });
  if (lineage) text = addPointer(text, name.path, lineage.kind, await referenceTo(project, name, lineage.old));
  const record = toRecord(project, name, copy ? copy.encode(text) : Buffer.from(text));
  if (record?.status === status) return record;
  throw badInput("unreadable", `A record made from this would not show the status ${status}.`, {
    path: copy?.path ?? `${TEMPLATES}/${template}`,
    fix: copy ? "Write its status in a plain form, then run this again." : "Put {{status}} where the status belongs.",
  });
}

async function freeName(repo: Repository, project: Project, place: Place, request: NewRecord): Promise<RecordName> {
  const slug = request.slug === undefined ? slugOf(request.title) || "decision" : slugOf(request.slug);
  if (slug === "") {
    throw badInput("usage", "A slug needs a letter or a digit.", { fix: "For example:  --slug use-postgres" });
  }
  const number = isDated(place) ? undefined : await nextDecisionNumber(repo, project, place.folder);
  const naming = { number, status: request.status, day: localDay(request.now) };
  let path = pathIn(place, { ...naming, slug });
  // A date does not tell two records of one day and title apart.
  for (let count = 2; await exists(project.files, path); count++) {
    path = pathIn(place, { ...naming, slug: `${slug}-${count}` });
  }
  const name = recordNameOf(project, path);
  if (name) return name;
  throw badInput("usage", "A file at this path would not count as a decision record.", {
    path,
    fix: "Take it out of `ignore` in the configuration, or choose another --folder.",
  });
}
