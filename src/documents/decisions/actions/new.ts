import type { Repository } from "../../../base/git/repository.js";
import { localDay } from "../../../base/lib/dates.js";
import { badInput } from "../../../base/lib/findings.js";
import { TEMPLATES } from "../../../base/project/paths.js";
import type { Plan } from "../../../base/project/plan.js";
import { pluginTemplate } from "../../../base/project/plugins/plugins.js";
import type { Project } from "../../../base/project/project.js";
import { fillTemplate } from "../../../base/project/templates.js";
import { create } from "../../../base/snapshot/edits.js";
import { exists } from "../../../base/snapshot/snapshot.js";
import { textField } from "../../../base/text/front-matter.js";
import { slugOf, toMarkdown } from "../../../base/text/markdown/inline.js";
import { tidyMarkdown } from "../../../base/text/markdown/tidy.js";
import { oneLine } from "../../../base/text/text.js";
import { yamlText } from "../../../base/text/yaml.js";
import { nextDecisionNumber } from "../../numbers.js";
import { type DecisionRecord, toRecord } from "../decisions.js";
import { asNewRecord, type Identity, titleLeadLike } from "../edit/copy.js";
import { addPointer } from "../edit/pointers.js";
import { skeletonOf, withFullSections, withPlainStatus } from "../edit/skeleton.js";
import { matchCase, statusLanguage, statusWord, textLanguage } from "../edit/wording.js";
import { findFolderTemplate } from "../folder-template.js";
import { type RecordName, recordNameOf } from "../names.js";
import { outlineRecord, readDecision } from "../read/decision.js";
import { readDecisionName } from "../read/file-name.js";
import { markupOf } from "../read/markup.js";
import type { KnownStatus } from "../read/status.js";
import { referenceTo } from "./mark.js";
import { type Place, pathIn, usualPlace } from "./place.js";
import type { Decided } from "./status.js";

export interface NewRecord {
  title: string;
  status: KnownStatus;
  slug?: string;
  /** With drivers, pros and cons for each option, and confirmation. */
  full?: boolean;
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
  const name = await freeName(repo, project, place, { ...request, title });
  const ownStatuses = project.config.decisions.statuses;
  const identity = { ...name, title, status, day: localDay(request.now), original: place.like, ownStatuses };
  const copy = lineage?.copy?.document;
  let text = copy ? asNewRecord(copy.text, identity) : await startingText(project, place, identity);
  if (request.full) text = withFullSections(text, name.path);
  if (lineage) {
    text = addPointer(text, name.path, lineage.kind, await referenceTo(project, name, lineage.old), ownStatuses);
  }
  // swain's records have a table and two titles. Other tools read a record's heading as it stands.
  if (!copy && place.dialect === "swain") text = tidyMarkdown(text);
  const record = toRecord(project, name, copy ? copy.encode(text) : Buffer.from(text));
  if (record?.status === status) return record;
  throw badInput("unreadable", `A record made from this would not show the status ${status}.`, {
    path: copy?.path ?? `${TEMPLATES}/decisions/${place.dialect}.md`,
    fix: copy ? "Write its status in a plain form, then run this again." : "Put {{status}} where the status belongs.",
  });
}

/** From the first of these: the project's or a plugin's template, the folder's own, the newest record, ours. */
async function startingText(project: Project, place: Place, identity: Identity): Promise<string> {
  const { dialect, model, neighbours } = place;
  const { id, path, number, title, status, day } = identity;
  const template = `decisions/${dialect}.md`;
  const overridden =
    markupOf(path) === "markdown" &&
    ((await exists(project.files, `${TEMPLATES}/${template}`)) || (await pluginTemplate(project, template)));
  if (!overridden && dialect !== "swain") {
    const imitations = [
      await fromFolderTemplate(project, place, identity),
      model &&
        asNewRecord(skeletonOf(model, neighbours), {
          ...identity,
          original: model.path,
          titleLead: sharedLead(neighbours),
        }),
    ];
    const readsBack = (text: string | undefined): boolean => {
      const record = text && readDecision(outlineRecord(text, path, identity.ownStatuses), path);
      return Boolean(record && record.status === status && record.title);
    };
    const imitation = imitations.find(readsBack);
    if (imitation) return imitation;
  }
  return fillTemplate(project, template, {
    id,
    number: String(number ?? ""),
    title: toMarkdown(title),
    yamlTitle: yamlText(title),
    status: statusWord(status, dialect),
    date: day,
  });
}

/** What every title starts with, such as "Architecture Decision Record: ". */
function sharedLead(neighbours: DecisionRecord[]): string {
  const [lead, ...others] = neighbours.map(
    ({ text }) => /^[\p{L} ]{1,40}(?::| -) /u.exec(text.layout.title?.text ?? "")?.[0],
  );
  return lead && others.length >= 2 && others.every((each) => each === lead) ? lead : "";
}

/** `NUMBER. TITLE`, `ADR-XXX - Title`, `ADR {number}: {title}` */
const NUMBER_PLACEHOLDER =
  /^(\W?(?:[a-z]+[-_ ]){0,2}?(?:adr[-_ ]?)?)(?:\\?[[{<]+[^\]}>]*(?:num|nnn|xxx|id)[^\]}>]*[\]}>]+|number|(x{3,}|n{3,}|0+))(\]?(?:\s?[:：.–—-])?\s*)/i;

async function fromFolderTemplate(project: Project, place: Place, identity: Identity): Promise<string | undefined> {
  const { path, number, status } = identity;
  const template = await findFolderTemplate(project, place.folder, markupOf(path));
  if (!template) return undefined;
  const doc = outlineRecord(template.text, path);
  const text = readDecision(doc, path);
  const { model } = place;
  // A template lists its choices, so a real record shows better how a status and a number are written.
  const language = model ? statusLanguage(model.outline, model.text) : textLanguage(doc, text);
  const word = matchCase(model?.text.layout.statuses[0]?.word ?? "", statusWord(status, "adr-tools", language));
  const titleLead = model
    ? titleLeadLike(model.text.layout.title?.text ?? textField(model.text.fields.title) ?? "", model.path, number)
    : leadFromPlaceholder(text.layout.title?.text ?? "", number);
  return asNewRecord(withPlainStatus(template.text, path, word), {
    ...identity,
    original: template.path,
    titleLead: titleLead || sharedLead(place.neighbours),
  });
}

function leadFromPlaceholder(title: string, number: number | undefined): string {
  const [lead, before = "", digits = "", after = ""] = NUMBER_PLACEHOLDER.exec(title) ?? [];
  return lead && number !== undefined ? before + String(number).padStart(digits.length, "0") + after : "";
}

async function freeName(repo: Repository, project: Project, place: Place, request: NewRecord): Promise<RecordName> {
  const slug = request.slug === undefined ? slugOf(request.title) || "decision" : slugOf(request.slug);
  if (slug === "") {
    throw badInput("usage", "A slug needs a letter or a digit.", { fix: "For example:  --slug use-postgres" });
  }
  const { dated, prefix } = readDecisionName(place.like);
  const number = dated ? undefined : await nextDecisionNumber(repo, project, place.folder, prefix);
  const naming = { number, status: request.status, day: localDay(request.now), explicit: request.slug !== undefined };
  let path = pathIn(place, { ...naming, slug });
  // A date does not tell two records of one day and title apart.
  for (let count = 2; await exists(project.files, path); count++) {
    path = pathIn(place, { ...naming, slug: `${slug}-${count}`, explicit: true });
  }
  const name = recordNameOf(project, path);
  if (name) return name;
  throw badInput("usage", "A file at this path would not count as a decision record.", {
    path,
    fix: "Choose another --slug or --folder, or take the path out of `ignore` in the configuration.",
  });
}
