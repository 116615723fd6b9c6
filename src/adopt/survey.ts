import { join, posix } from "node:path";
import type { Repository } from "../base/git/repository.js";
import { compareText } from "../base/lib/collections.js";
import { HOME } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import { isWithin } from "../base/snapshot/snapshot.js";
import { outline } from "../base/text/markdown/outline.js";
import type { Dialect } from "../documents/decisions/read/decision.js";
import { readManifest } from "../setup/manifest.js";
import { type Effort, estimate, type Recommendation, recommend } from "./advice.js";
import { type ClassifiedDocument, classify, classifyDescription } from "./classify.js";
import { type Code, isTest, languageByName, languageByShebang, type Source, summarizeCode } from "./code.js";
import { type DocumentCoverage, measureCoverage, noteReferences, type References } from "./coverage.js";
import { countLines, readStart, saysGenerated, surveyedFiles } from "./files.js";
import { type DecisionFolder, dialectsOf, type FoundRecord, findRecord, foldersOf } from "./records.js";
import {
  type Diagram,
  diagramFile,
  diagramsIn,
  type Mentions,
  noteMentions,
  type TrackerTrace,
  tracesOf,
} from "./traces.js";

export interface Survey extends Code {
  /** Every decision record, and every other document that is not yet under `.specweave/`. */
  documents: ClassifiedDocument[];
  coverage: DocumentCoverage;
  diagrams: Diagram[];
  trackers: TrackerTrace[];
  decisionFolders: DecisionFolder[];
  dialects: { dialect: Dialect; records: number }[];
  recommendation: Recommendation;
  effort: Effort;
}

interface Found {
  sources: Source[];
  documents: ClassifiedDocument[];
  records: FoundRecord[];
  diagrams: Diagram[];
  mentions: Mentions;
  references: References;
}

const DOCUMENT = /\.(?:md|markdown|mdx|rst|adoc|asciidoc)$/i;

/** Surveys the working tree, one file at a time, as it will be after `moves`. It writes nothing. */
export async function surveyRepository(
  repo: Repository,
  project: Project,
  moves: { path: string; to: string }[] = [],
): Promise<Survey> {
  const destinations = new Map(moves.map(({ path, to }) => [path, to]));
  const origins = new Map(moves.map(({ path, to }) => [to, path]));
  const installed = (await readManifest(project.files))?.files ?? {};
  const isOurs = (path: string): boolean => Object.hasOwn(installed, path) || /^\..*\/specwarden\.\w+$/.test(path);
  const theirs = (await surveyedFiles(repo, project)).filter((path) => !isOurs(path));
  const paths = theirs.map((path) => destinations.get(path) ?? path).sort(compareText);
  const references = { covers: [], homes: new Set<string>(), named: new Set<string>() };
  const found: Found = { sources: [], documents: [], records: [], diagrams: [], mentions: new Map(), references };
  for (const path of paths) {
    if (isWithin(project.config.living.folder, path)) continue;
    if (DOCUMENT.test(path)) noteDocument(found, project, path, readStart(join(repo.root, origins.get(path) ?? path)));
    else if (!isWithin(HOME, path)) noteOther(found, path, join(repo.root, path));
  }
  const { documents, records, diagrams } = found;
  const code = summarizeCode(found.sources, paths);
  const trackers = tracesOf(found.mentions);
  const product = found.sources.filter((source) => !isTest(source)).map(({ path }) => path);
  return {
    ...code,
    documents,
    coverage: measureCoverage(references, product),
    diagrams,
    trackers,
    decisionFolders: foldersOf(records),
    dialects: dialectsOf(records),
    recommendation: recommend(code.lines),
    effort: estimate({
      documents: documents.length - records.length,
      diagrams: diagrams.reduce((sum, { count }) => sum + count, 0),
      records: records.length,
      trackerItems: trackers.reduce((sum, { items }) => sum + items, 0),
    }),
  };
}

function noteDocument(found: Found, project: Project, path: string, text: string | undefined): void {
  if (text === undefined || holdsOnlyOurBlock(text)) return;
  const doc = outline(text);
  if (!saysGenerated(text)) noteReferences(found.references, path, doc);
  const record = findRecord(project, path, doc);
  if (record) {
    found.records.push(record);
    found.documents.push({ path, class: "decision", reason: `a record in the ${record.dialect} dialect` });
  } else if (isWithin(HOME, path) || saysGenerated(text)) return;
  else found.documents.push(classify(path, doc));
  found.diagrams.push(...diagramsIn(path, text));
  noteMentions(found.mentions, path, text, true);
}

/** An AGENTS.md or the like that `sw init` made, and that nobody has added to. */
const holdsOnlyOurBlock = (text: string): boolean =>
  /^(?:# Instructions for coding agents\s+)?<!-- specwarden:start -->.*<!-- specwarden:end -->$/s.test(text.trim());

function noteOther(found: Found, path: string, file: string): void {
  const diagram = diagramFile(path);
  if (diagram) found.diagrams.push(diagram);
  const named = languageByName(path);
  const isData = /\.(?:json|ya?ml)$/i.test(path);
  const start = named || isData || posix.extname(path) === "" ? readStart(file) : "";
  if (start === undefined || saysGenerated(start)) return;
  const description = isData ? classifyDescription(path, start) : undefined;
  if (description) found.documents.push(description);
  const language = named ?? languageByShebang(start);
  if (language) found.sources.push({ path, language, lines: countLines(file) });
  noteMentions(found.mentions, path, start);
}
