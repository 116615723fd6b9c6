import { currentAuthor, type Repository } from "../../../base/git/repository.js";
import { unique } from "../../../base/lib/collections.js";
import { badInput, refusal } from "../../../base/lib/findings.js";
import type { Plan } from "../../../base/project/plan.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { preview } from "../../../base/snapshot/edits.js";
import { optionOf } from "../../../base/text/rst.js";
import { directiveLines } from "../../../base/text/rst-edit.js";
import { oneLine } from "../../../base/text/text.js";
import type { KnownStatus } from "../../decisions/read/status.js";
import {
  LINEAGE_LINE,
  lineageLine,
  needsDecisions,
  REQUIRED_OPTIONS,
  type Relation,
  statedAs,
  statusOf,
} from "../decisions.js";
import { allNeeds, idsIn, linksOf, type Need } from "../needs.js";
import { type NeedsSettings, needsSettings } from "../settings.js";
import { appendDirective, decisionFile } from "./files.js";
import { findNeed } from "./find.js";
import { findEdit } from "./from-edit.js";
import { nextNeedId } from "./ids.js";
import { assertCanMove, type DecidedNeed, withSuperseded } from "./status.js";

export interface NeedOptions {
  decides?: string[];
  by?: string;
  alternatives?: string;
  rationale?: string;
}

interface Request extends NeedOptions {
  title?: string;
  /** By default, `default_status` of pharaoh.toml. */
  status?: KnownStatus;
}

function assertComplete({ title, decides, by, alternatives, rationale }: Request): void {
  const given = {
    "a title": title,
    "--decides": decides?.join(""),
    "--by": by,
    "--alternatives": alternatives,
    "--rationale": rationale,
  };
  const missing = Object.entries(given).flatMap(([name, value]) => (oneLine(value ?? "") ? [] : name));
  if (missing.length === 0) return;
  throw badInput("usage", `A sphinx-needs decision also needs ${missing.join(", ")}.`, {
    fix: 'Say what it decides, who decided, what else was weighed, and why:\n  --decides REQ_001 --by "platform team" --alternatives "A; B" --rationale "WHY"',
  });
}

async function requireSettings(project: Project): Promise<NeedsSettings> {
  const settings = await needsSettings(project);
  if (settings) return settings;
  const message = "These options are for sphinx-needs, and there is no ubproject.toml or pharaoh.toml here.";
  throw badInput("usage", message, { fix: 'Add one of them, or write a Markdown record:  sw adr new "TITLE"' });
}

/** How a new decision relates to an older one. */
interface Lineage {
  relation: Relation;
  old: Need;
  /** An edited copy of `old`, whose body and further options the new decision takes over. */
  copy?: Need;
}

/** The options and the body that tie a new decision to an older one. */
function describeLineage(
  settings: NeedsSettings,
  { relation, old, copy }: Lineage,
): { options: Options; body: string[] } {
  const option = settings.declaredLinks.includes(relation) ? relation : "links";
  const ownOptions = [...REQUIRED_OPTIONS, "supersedes", "superseded_by", "amends", option];
  const carried = copy?.options.filter(({ name }) => !ownOptions.includes(name)) ?? [];
  const formerlyOlder = copy ? [...statedAs(copy, "supersedes"), ...statedAs(copy, "amends")] : [];
  const links = copy && option === "links" ? linksOf(copy, "links").filter((id) => !formerlyOlder.includes(id)) : [];
  const text = copy?.body
    .filter((line) => !LINEAGE_LINE.test(line))
    .join("\n")
    .trim();
  return {
    options: [
      [option, [old.id, ...links].join(", ")],
      ...carried.map(({ name, value }): Options[number] => [name, value]),
    ],
    body: [lineageLine(relation, old.id), ...(text ? ["", ...text.split("\n")] : [])],
  };
}

type Options = [name: string, value: string][];

/** A decision directive at the end of its file. */
export async function planNeedDecision(
  repo: Repository,
  project: Project,
  request: Request,
  lineage?: Lineage,
): Promise<Plan<DecidedNeed>> {
  const settings = await requireSettings(project);
  const { needs } = await allNeeds(project);
  const model = lineage?.copy ?? lineage?.old;
  const named = idsIn(request.decides?.join(",") ?? "").map((typed) => findNeed(needs, typed, "need"));
  const decides = unique(named.length > 0 || !model ? named.map(({ id }) => id) : linksOf(model, "decides"));
  assertComplete({ ...request, decides });
  const path = await decisionFile(project, settings, (needs.find(({ id }) => id === decides[0]) ?? model) as Need);
  const id = await nextNeedId(repo, project, settings, { type: "decision", path, links: decides });
  const { title = "", status = settings.defaultStatus, by = "", alternatives = "", rationale = "" } = request;
  const own = Object.entries({ id, status, decides: decides.join(", "), decided_by: by, alternatives, rationale });
  const { options = [], body = [] } = lineage ? describeLineage(settings, lineage) : {};
  const block = directiveLines("decision", title, [...own, ...options], body);
  const edits = [await appendDirective(project, path, block, "Decisions")];
  const findings = settings.problems;
  if (lineage?.relation !== "supersedes" || status !== "accepted")
    return { edits, findings, result: { id, superseded: [] } };
  const { old } = lineage;
  return { edits: await withSuperseded(project, edits, old, id), findings, result: { id, superseded: [old.id] } };
}

/** A successor or amendment decides what the old decision did, with that as its alternative, unless told otherwise. */
async function withDefaults(repo: Repository, old: Need, request: Request): Promise<Request> {
  const { title = old.title, alternatives = old.title, by = (await currentAuthor(repo)).name } = request;
  return { ...request, title, alternatives, by };
}

export async function planNeedSuccessor(
  repo: Repository,
  project: Project,
  typed: string,
  request: Request & { fromEdit?: boolean },
): Promise<Plan<DecidedNeed>> {
  const old = findNeed(await needsDecisions(project), typed, "decision");
  if (request.fromEdit) return planSuccessorFromEdit(repo, project, old, request);
  assertCanMove(project, old, "superseded");
  return planNeedDecision(repo, project, await withDefaults(repo, old, request), { relation: "supersedes", old });
}

async function planSuccessorFromEdit(
  repo: Repository,
  project: Project,
  need: Need,
  request: Request,
): Promise<Plan<DecidedNeed>> {
  const { committed: old, edited: copy, restore } = await findEdit(repo, project, await requireSettings(project), need);
  assertCanMove(project, old, "superseded");
  const restored = projectOf((await preview(project.files, [restore])).files, project.config);
  const {
    title = copy.title,
    by = optionOf(copy, "decided_by"),
    alternatives = optionOf(copy, "alternatives"),
    rationale = optionOf(copy, "rationale"),
  } = request;
  const complete = { ...request, title, by, alternatives, rationale };
  const plan = await planNeedDecision(repo, restored, complete, { relation: "supersedes", old, copy });
  // A later edit of the same file starts from the restored text, and so includes it.
  return plan.edits.some(({ path }) => path === restore.path) ? plan : { ...plan, edits: [restore, ...plan.edits] };
}

export async function planNeedAmendment(
  repo: Repository,
  project: Project,
  typed: string,
  request: Request,
): Promise<Plan<DecidedNeed>> {
  const old = findNeed(await needsDecisions(project), typed, "decision");
  const status = statusOf(old);
  if (status !== "accepted" && status !== "unknown") {
    const fix = status === "proposed" ? "Edit it: it is still a proposal." : "See what is in force:  sw adr list";
    const message = `${old.id} is ${status}, and only a decision in force is amended.`;
    throw refusal("decision-invalid", message, { path: old.path, line: old.line, fix });
  }
  return planNeedDecision(repo, project, await withDefaults(repo, old, request), { relation: "amends", old });
}
