import { collect, compareText, groupBy, unique } from "../../../base/lib/collections.js";
import { readDocument } from "../../../base/project/documents.js";
import { HOME } from "../../../base/project/paths.js";
import type { Project } from "../../../base/project/project.js";
import { childOf, isWithin, parentOf } from "../../../base/snapshot/snapshot.js";
import { decisionFolderOf, hasOwnFolder } from "../names.js";
import { type DecisionText, outlineRecord, readDecision } from "../read/decision.js";
import { isFolderPage, isTemplateOrIndex, readDecisionName, recordStem, saysAdr } from "../read/file-name.js";
import { type RecordOutline, termOf } from "../read/marks.js";
import { RECORD_EXTENSION } from "../read/markup.js";
import { callsItselfAdr, hasDecisionSection, namedDecisionFolder } from "../recognize.js";

/** What was found outside the folders that the configuration lists. The repository's root is ".". */
export interface FoundFolders {
  /** Those that hold decision records. */
  folders: string[];
  /** Those that might: they are named for decisions but hold no record, or hold numbered documents with a status. */
  doubtful: string[];
}

/** Test data, copies and other people's files, which must not be sealed. */
const NOT_OURS =
  /(?:^|\/)(?:_{0,2}(?:(?:integration-|e2e-)?tests?|e2e|fixtures?|test-?data|examples?|samples?|templates?|snapshots)_{0,2}|node_modules|vendor|third[-_]?party|versioned_docs|i18n|skills|\.(?:agents|claude|cursor|gemini|kiro|specify))\//i;
/** Documents that have a status and a decision too, but are meant to be edited. */
const OTHER_KIND =
  /(?:^|[/_.-])(?:rfcs?|proposals?|plans?|specs?|journal|blog|posts|meetings?|minutes|notes|reports?|research|spikes?|changes|stories|epics|tasks|issues|tickets)(?:\/|$)/i;
const SAMPLE_SIZE = 5;
/** Any folder of pages might hold records without numbers, and a large repository has thousands. */
const MOST_UNNUMBERED_FOLDERS = 200;

export const isTestData = (path: string): boolean => NOT_OURS.test(path);

function isInSequence(path: string): boolean {
  const { number, dated } = readDecisionName(path);
  return number !== undefined || dated;
}

/** Looks among `paths` for folders of records, by what they hold as well as by name. It reads a few files of each. */
export async function findDecisionFolders(project: Project, paths: string[]): Promise<FoundFolders> {
  const documents = paths.filter((path) => RECORD_EXTENSION.test(path));
  const byFolder = groupBy(documents, (path) => parentOf(hasOwnFolder(path) ? parentOf(path) : path));
  const folders: string[] = [];
  const doubtful: string[] = [];
  const unnumbered: [folder: string, files: string[]][] = [];
  for (const [folder, files] of byFolder) {
    const inside = childOf(folder, "x");
    if (isTestData(inside) || isWithin(HOME, folder) || decisionFolderOf(project, inside) !== undefined) continue;
    const verdict = await classify(project, folder, files);
    const root = namedDecisionFolder(folder) ?? (folder || ".");
    if (verdict === "records") folders.push(root);
    if (verdict === "doubtful") doubtful.push(root);
    if (verdict === undefined && mayHoldUnnumbered(folder, files)) unnumbered.push([folder, files]);
  }
  const nearestRoot = unnumbered.sort(([a], [b]) => a.split("/").length - b.split("/").length);
  for (const [folder, files] of nearestRoot.slice(0, MOST_UNNUMBERED_FOLDERS)) {
    const verdict = await classifyUnnumbered(project, files);
    if (verdict === undefined) continue;
    // Guarding a folder takes in its subfolders, which nothing here vouches for.
    const hasSubfolders = [...byFolder.keys()].some((other) => other !== folder && isWithin(folder, other));
    if (verdict === "records" && !hasSubfolders) folders.push(folder);
    else doubtful.push(folder);
  }
  const outermost = unique(folders).filter(
    (folder) => !folders.some((other) => other !== folder && isWithin(other, folder)),
  );
  return {
    folders: outermost.sort(compareText),
    doubtful: unique(doubtful).filter((folder) => !outermost.some((other) => isWithin(other, folder))),
  };
}

type Verdict = "records" | "doubtful" | undefined;

async function classify(project: Project, folder: string, files: string[]): Promise<Verdict> {
  const named = namedDecisionFolder(folder);
  const candidates = (named ? files : files.filter(isInSequence)).filter(
    (path) => (hasOwnFolder(path) || !isTemplateOrIndex(path)) && !project.ignores(path),
  );
  if (candidates.length === 0) return undefined;
  if (named === folder && candidates.some(isInSequence)) return "records";
  // Among other pages, those that say "adr" are the ones to ask.
  const likeliest = [
    candidates.filter((path) => saysAdr(recordStem(path))),
    candidates.filter(isInSequence),
    candidates,
  ];
  const documents = await readSample(project, likeliest.find((some) => some.length > 0) ?? []);
  const mayBeProposals = /rfc|proposal|^text$/i.test(folder);
  // Most numbered pages are guides, and their headings show that at a fraction of the cost.
  if (!named && !mayBeProposals && !documents.some(mentionsDecision)) return undefined;
  const sample = documents.map(({ path, doc }) => ({ path, text: readDecision(doc, path) }));
  const mostAre = (test: (each: Sampled) => boolean): boolean =>
    2 * sample.filter(test).length >= Math.max(sample.length, 1);
  if (named) {
    const isRecord = ({ path, text }: Sampled): boolean => {
      if (isInSequence(path)) return hasStatus({ text }) || hasDecisionSection(text);
      return hasStatus({ text }) && (!isFolderPage(path) || hasDecisionSection(text));
    };
    if (sample.some(isRecord)) return "records";
    return named === folder ? "doubtful" : undefined;
  }
  // The diagrams or notes of a record may be named after it.
  const decides = sample.some((each) => hasStatus(each) || hasDecisionSection(each.text));
  if (decides && mostAre(({ path, text }) => callsItselfAdr(path, text))) return "records";
  if (mostAre(readsLikeRecord)) return OTHER_KIND.test(folder) ? "doubtful" : "records";
  const isNumberedProposal = (each: Sampled): boolean => hasStatus(each) && !readDecisionName(each.path).dated;
  return mayBeProposals && mostAre(isNumberedProposal) ? "doubtful" : undefined;
}

const mayHoldUnnumbered = (folder: string, files: string[]): boolean =>
  folder !== "" &&
  namedDecisionFolder(folder) === undefined &&
  !OTHER_KIND.test(folder) &&
  !files.some(isInSequence) &&
  files.some((path) => !isTemplateOrIndex(path));

/** Where neither the folder's name nor the files' say anything, every text has to: by a status, a context and a decision. */
async function classifyUnnumbered(project: Project, files: string[]): Promise<Verdict> {
  const isCandidate = (path: string): boolean => !isTemplateOrIndex(path) && !/template/i.test(path);
  const candidates = files.filter((path) => isCandidate(path) && !project.ignores(path));
  const documents = await readSample(project, candidates);
  const deciding = documents.filter(({ doc }) => {
    const terms = doc.headings.map(({ text }) => termOf(text));
    return terms.includes("context") && terms.includes("decision");
  });
  if (2 * deciding.length <= documents.length) return undefined;
  const stated = deciding.filter(({ path, doc }) => hasStatus({ text: readDecision(doc, path) }));
  return stated.length === documents.length && stated.length > 1 ? "records" : "doubtful";
}

interface Sampled {
  path: string;
  text: DecisionText;
}

const hasStatus = ({ text }: Pick<Sampled, "text">): boolean => text.status !== undefined && text.status !== "unknown";

/** A decision with a status, or with its context and consequences. Dated notes often have the former. */
function readsLikeRecord(each: Sampled): boolean {
  const terms = new Set(each.text.layout.sections.map(({ term }) => term));
  const isNumbered = !readDecisionName(each.path).dated;
  return (
    terms.has("decision") && ((isNumbered && hasStatus(each)) || (terms.has("context") && terms.has("consequences")))
  );
}

interface Outlined {
  path: string;
  doc: RecordOutline;
}

const mentionsDecision = ({ path, doc: { headings } }: Outlined): boolean =>
  /adr|decision/i.test(`${recordStem(path)} ${headings[0]?.text}`) ||
  headings.some(({ text }) => termOf(text) === "decision");

/** A few files, spread over the folder. */
function readSample(project: Project, paths: string[]): Promise<Outlined[]> {
  const step = Math.ceil(paths.length / SAMPLE_SIZE);
  const chosen = paths.filter((_, index) => index % step === 0);
  return collect(chosen, async (path) => {
    // A file that cannot be read is no reason to stop looking.
    const document = await readDocument(project.files, path).catch(() => undefined);
    return document && { path, doc: outlineRecord(document.text, path, project.config.decisions.statuses) };
  });
}
