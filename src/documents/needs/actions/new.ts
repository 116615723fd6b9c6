import { posix } from "node:path";
import { branchTips, worktrees } from "../../../base/git/refs.js";
import { currentAuthor, type Repository } from "../../../base/git/repository.js";
import { collect, unique } from "../../../base/lib/collections.js";
import { badInput } from "../../../base/lib/findings.js";
import { readDocument, rewrite } from "../../../base/project/documents.js";
import type { Plan } from "../../../base/project/plan.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { commitSnapshot } from "../../../base/snapshot/commit.js";
import { create } from "../../../base/snapshot/edits.js";
import { parentOf } from "../../../base/snapshot/snapshot.js";
import { worktreeSnapshot } from "../../../base/snapshot/worktree.js";
import { optionOf } from "../../../base/text/rst.js";
import { appendBlock, directiveLines } from "../../../base/text/rst-edit.js";
import { oneLine } from "../../../base/text/text.js";
import type { KnownStatus } from "../../decisions/edit/status.js";
import { isDecision, needsDecisions, supersedesLine } from "../decisions.js";
import { allNeeds, idsIn, linksOf, type Need, readNeeds } from "../needs.js";
import { findSettings, holdsNoSources, isNeedsSource } from "../places.js";
import { type NeedsSettings, needsSettings } from "../settings.js";
import { findNeed } from "./find.js";
import { assertCanMove, type DecidedNeed, withSuperseded } from "./status.js";

export interface NeedOptions {
  decides?: string[];
  by?: string;
  alternatives?: string;
  rationale?: string;
}

interface Request extends NeedOptions {
  title?: string;
  status: KnownStatus;
}

const HEADING = "Decisions\n=========\n";

/** The folder of the source that a need was written in. A build names it from the root of the Sphinx project. */
function folderOf(need: Need): string {
  if (need.line !== undefined) return parentOf(need.path);
  const folders = need.path.split("/").slice(0, -1);
  const build = folders.findIndex(holdsNoSources);
  return posix.join(...folders.slice(0, build < 0 ? undefined : build), parentOf(optionOf(need, "docname")));
}

async function fileFor(project: Project, { defaultFile }: NeedsSettings, beside: Need): Promise<string> {
  const settingsPath = await findSettings(project, "pharaoh.toml");
  const path = defaultFile
    ? posix.join(parentOf(settingsPath ?? ""), defaultFile.replaceAll("\\", "/"))
    : posix.join(folderOf(beside), "decisions.rst");
  if (isNeedsSource(path, project) && !/^(?:\/|\.\.\/|\w:)|(?:^|\/)\.git\//i.test(path)) return path;
  throw badInput("usage", `A decision in ${path} would not be read.`, {
    path: settingsPath,
    fix: "In pharaoh.toml, set [pharaoh.decisions] default_file to an .rst file in the repository that is not ignored or built.",
  });
}

/** One above the highest here, and in the files of decisions on any branch or worktree. */
async function nextId(repo: Repository, project: Project, settings: NeedsSettings, path: string): Promise<string> {
  const { needs } = await allNeeds(project);
  const paths = unique([path, ...needs.filter(isDecision).map((need) => need.path)]);
  const trees = [
    ...unique(await branchTips(repo)).map((tip) => commitSnapshot(repo.objects, tip)),
    ...(await worktrees(repo)).map(({ root }) => worktreeSnapshot(root)),
  ];
  // A broken branch or somebody else's locked worktree must not stop work here.
  const elsewhere = await collect(trees, (files) =>
    readNeeds(projectOf(files, project.config), settings, paths).catch(() => undefined),
  );
  const prefix = settings.decisionPrefix;
  let highest = "000";
  for (const { id } of [needs, ...elsewhere.map((each) => each.needs)].flat()) {
    const digits = id.startsWith(prefix) ? id.slice(prefix.length) : "";
    if (/^\d{1,15}$/.test(digits) && Number(digits) > Number(highest)) highest = digits;
  }
  return prefix + String(Number(highest) + 1).padStart(highest.length, "0");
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

/** A decision directive at the end of its file. With `old`, the new decision supersedes it. */
export async function planNeedDecision(
  repo: Repository,
  project: Project,
  request: Request,
  old?: Need,
): Promise<Plan<DecidedNeed>> {
  const settings = await needsSettings(project);
  if (!settings) {
    throw badInput(
      "usage",
      "These options are for sphinx-needs, and there is no ubproject.toml or pharaoh.toml here.",
      {
        fix: 'Add one of them, or write a Markdown record:  sw adr new "TITLE"',
      },
    );
  }
  const { needs } = await allNeeds(project);
  const named = idsIn(request.decides?.join(",") ?? "").map((typed) => findNeed(needs, typed, "need"));
  const decides = unique(named.length > 0 || !old ? named.map(({ id }) => id) : linksOf(old, "decides"));
  assertComplete({ ...request, decides });
  const path = await fileFor(project, settings, (needs.find(({ id }) => id === decides[0]) ?? old) as Need);
  const id = await nextId(repo, project, settings, path);
  const { title = "", status, by = "", alternatives = "", rationale = "" } = request;
  const options = Object.entries({ id, status, decides: decides.join(", "), decided_by: by, alternatives, rationale });
  if (old) options.push([settings.declaredLinks.includes("supersedes") ? "supersedes" : "links", old.id]);
  const block = directiveLines("decision", title, options, old && supersedesLine(old.id));

  const document = await readDocument(project.files, path);
  const edit = document
    ? rewrite(document, appendBlock(document.text, block))
    : create(path, appendBlock(HEADING, block));
  const findings = settings.problems;
  if (!old || status !== "accepted") return { edits: [edit], findings, result: { id, superseded: [] } };
  return { edits: await withSuperseded(project, [edit], old, id), findings, result: { id, superseded: [old.id] } };
}

/** A successor decides what the old decision did, with that as its alternative, unless told otherwise. */
export async function planNeedSuccessor(
  repo: Repository,
  project: Project,
  typed: string,
  request: Request,
): Promise<Plan<DecidedNeed>> {
  const old = findNeed(await needsDecisions(project), typed, "decision");
  assertCanMove(project, old, "superseded");
  const { title = old.title, alternatives = old.title, by = (await currentAuthor(repo)).name } = request;
  return planNeedDecision(repo, project, { ...request, title, alternatives, by }, old);
}
