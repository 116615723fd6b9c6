import { posix } from "node:path";
import type { Repository } from "../base/git/repository.js";
import { askGit } from "../base/git/run.js";
import { collect, compareText, groupBy } from "../base/lib/collections.js";
import { localDay } from "../base/lib/dates.js";
import { readDocument } from "../base/project/documents.js";
import { HOME } from "../base/project/paths.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import { exists, isWithin, parentOf } from "../base/snapshot/snapshot.js";
import { slugOf } from "../base/text/markdown/inline.js";
import { outline } from "../base/text/markdown/outline.js";
import { pathIn, usualPlace } from "../documents/decisions/actions/place.js";
import { isTestData } from "../documents/decisions/find/folders.js";
import { withDecisions } from "../documents/decisions/find/series.js";
import { readDecision } from "../documents/decisions/read/decision.js";
import { isTemplateOrIndex, MARKDOWN, readDecisionName } from "../documents/decisions/read/file-name.js";
import { namedDecisionFolder } from "../documents/decisions/recognize.js";
import { nextDecisionNumber } from "../documents/numbers.js";
import { planMoves, toolFolders } from "./file-documents.js";
import { whyItStays } from "./in-place.js";
import { findRecord } from "./records.js";
import type { Survey } from "./survey.js";

const STATES_A_CHOICE =
  /\b(?:we(?: have|'ve)? (?:decided|chose|chosen|agreed)|we(?: will|'ll) (?:use|adopt)|decided (?:to|on|that))\b/i;

/** "ADR: Use Redis", but not "ADR guidelines". */
const TITLED_AS_ONE = /^\W*(?:adr|(?:architectur\w+ )?decision(?: record)?)(?: ?[:：]| [-–—] )/i;

const MOST_HEADINGS = 12;

export interface Numbered {
  numbered: { path: string; to: string }[];
  relinked: string[];
}

/** The folder for decisions that a document lies in, if it does. */
const homeOf = ({ config }: Project, path: string): string | undefined =>
  config.decisions.folders.some((folder) => isWithin(folder, path)) || namedDecisionFolder(parentOf(path))
    ? parentOf(path)
    : undefined;

/** A document that decides one thing, but that nothing guards. A log of several decisions goes on growing, so is none. */
async function isInformalRecord(project: Project, path: string, tools: string[]): Promise<boolean> {
  if (!MARKDOWN.test(path) || isTemplateOrIndex(path) || isTestData(path)) return false;
  const file = await readDocument(project.files, path);
  const doc = outline(file?.text ?? "");
  if (!file || findRecord(project, path, doc)) return false;
  const text = readDecision(doc, path);
  const decisions = text.layout.sections.filter(({ term }) => term === "decision").length;
  const isLog = decisions > 1 || /(?:decisions|adrs|log|guide|process|policy|matrix)$/i.test(posix.parse(path).name);
  const decides =
    decisions === 1 || TITLED_AS_ONE.test(text.layout.title?.text ?? "") || STATES_A_CHOICE.test(doc.visible.join(" "));
  if (isLog || !decides) return false;
  if (homeOf(project, path) !== undefined) return true;
  // Elsewhere a long page may mention a decision in passing, and must not be moved and sealed for that.
  const saysSo = /\b(?:adr|decision)\b/i.test(`${posix.parse(path).name.replaceAll("_", " ")} ${text.title}`);
  const hasShape = decisions === 1 && doc.headings.length <= MOST_HEADINGS;
  return (saysSo || hasShape) && !isWithin(HOME, path) && !(await whyItStays(project, path, [], tools));
}

async function firstCommitted(repo: Repository, path: string): Promise<Date> {
  const args = ["log", "--no-show-signature", "--format=%at", "--", path];
  const seconds = repo.head ? (await askGit(repo.root, args))?.split("\n").at(-1) : undefined;
  return seconds ? new Date(Number(seconds) * 1000) : new Date();
}

/** Gives each informal record the next number of its folder, the oldest first, and mends the links in `markdown`. */
export async function numberInformalRecords(
  repo: Repository,
  project: Project,
  survey: Survey,
  markdown: string[],
): Promise<Plan<Numbered>> {
  const tools = await toolFolders(project, markdown);
  const classed = new Set(survey.documents.filter((each) => each.class === "decision").map(({ path }) => path));
  const candidates = markdown.filter((path) => !project.ignores(path) && (classed.has(path) || homeOf(project, path)));
  const informal = await collect(candidates, async (path) =>
    (await isInformalRecord(project, path, tools)) ? { path, written: await firstCommitted(repo, path) } : undefined,
  );
  informal.sort((a, b) => Number(a.written) - Number(b.written) || compareText(a.path, b.path));

  const [largest] = survey.decisionFolders.toSorted((a, b) => b.records - a.records);
  const inFolders = informal.flatMap(({ path }) => homeOf(project, path) ?? []);
  const usual = largest?.path ?? inFolders[0] ?? (await usualPlace(project)).folder;
  const numbered: Numbered["numbered"] = [];
  for (const [folder, records] of groupBy(informal, ({ path }) => homeOf(project, path) ?? usual)) {
    const guarding = withDecisions(project, { folders: [...project.config.decisions.folders, folder] });
    const place = await usualPlace(guarding, folder);
    const { dated, prefix } = readDecisionName(place.like);
    let next = await nextDecisionNumber(repo, guarding, folder, prefix);
    for (const { path, written } of records) {
      const { name, ext } = posix.parse(path);
      const slug = slugOf(readDecisionName(name).slug.replace(/^(?:adr|decision)[-_ ]+/i, "")) || "decision";
      const naming = { number: dated ? undefined : next++, slug, day: localDay(written) };
      const to = pathIn(place, { ...naming, explicit: true, status: "accepted" }).replace(/\.\w+$/, ext);
      const isTaken = numbered.some((each) => each.to === to) || (await exists(project.files, to));
      if (!isTaken) numbered.push({ path, to });
    }
  }
  const moves = await planMoves(project, numbered, markdown);
  return { ...moves, result: { numbered, relinked: moves.result } };
}
