import { committedBlobs } from "../../base/git/files.js";
import { type LoggedCommit, wholeLog } from "../../base/git/history/log.js";
import type { Repository } from "../../base/git/repository.js";
import { collect, groupBy, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { coverageOf, matchesAmong } from "../../base/project/covers.js";
import { INCREMENTS } from "../../base/project/paths.js";
import type { Project } from "../../base/project/project.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { incrementFolderOf } from "../../documents/increments/folders.js";
import { incrementFinder, trailersIn } from "../../documents/increments/trailers.js";
import { graphOf } from "../../graph/graph.js";
import { indexLog, type LoggedChange } from "./history.js";
import { allReviews, DELETED, REVIEWS, type Review } from "./reviews.js";
import { saysTheSame } from "./text.js";

/** A covered file that changed after its document was last revised or reviewed. */
export interface DriftedFile {
  path: string;
  /** What it holds in HEAD. */
  blob: string;
  changes: LoggedChange[];
}

/** The file in which an artifact is written. */
export const documentOf = ({ path, parts }: Artifact): string => parts?.specPath ?? path;

/** The sorted paths that an artifact covers. Files that `sw` writes are left out, or recording a review would cause drift. */
export function codeAmong(project: Project, artifact: Artifact, sorted: string[]): string[] {
  const ownFiles = [REVIEWS, INCREMENTS, project.config.living.folder, documentOf(artifact)];
  const covered = unique(coverageOf(artifact.covers).globs.flatMap((glob) => matchesAmong(glob, sorted)));
  return covered.filter((path) => !ownFiles.some((place) => isWithin(place, path)));
}

/** Reads history once, and then tells for any artifact which of its files have drifted. */
export async function driftReader(
  repo: Repository,
  project: Project,
): Promise<(artifact: Artifact) => Promise<DriftedFile[]>> {
  const [history, blobs, { reviews }, findIncrement, graph] = await Promise.all([
    wholeLog(repo).then(indexLog),
    committedBlobs(repo),
    allReviews(project),
    incrementFinder(project),
    graphOf(project),
  ]);
  const reviewsById = groupBy(reviews, ({ id }) => id);
  const reviewsByDocument = groupBy(reviews, ({ document }) => document);
  const artifactsById = groupBy(graph.artifacts, ({ id }) => id);
  const read = async (blob: string): Promise<Buffer> => (await repo.objects.read(blob)).content;

  /** The commits that changed what the document says. None if that is being changed now. */
  async function revisions(artifact: Artifact, fileLog: LoggedChange[]): Promise<LoggedCommit[]> {
    const committed = blobs.get(documentOf(artifact));
    const now = await project.files.read(documentOf(artifact));
    if (!committed || !now || !saysTheSame(project, artifact, await read(committed), now)) return [];
    return collect(fileLog, async ({ before, after, commit }) =>
      before && after && saysTheSame(project, artifact, await read(before), await read(after)) ? undefined : commit,
    );
  }

  /** A review follows its document through a move or a new number, and never applies to another document with the same ID. */
  function reviewsOf(artifact: Artifact, fileLog: LoggedChange[]): Review[] {
    const here = unique(fileLog.map(({ path }) => path)).flatMap((path) => reviewsByDocument.get(path) ?? []);
    const named = artifactsById.get(artifact.id)?.length === 1 ? (reviewsById.get(artifact.id) ?? []) : [];
    return [...named, ...here.filter(({ id }) => id === artifact.id || (artifact.line ?? 1) === 1)];
  }

  return async (artifact) => {
    const fileLog = history.followFile(documentOf(artifact));
    const revised = await revisions(artifact, fileLog);
    if (revised.length === 0) return [];
    const later = history.since(revised);
    const reviewed = groupBy(
      reviewsOf(artifact, fileLog).flatMap(({ files }) => Object.entries(files)),
      ([path]) => path,
    );
    // The commits that carry out an increment are not drift from it.
    const folder = artifact.kind === "increment" ? artifact.path : incrementFolderOf(artifact.path)?.path;
    const isOwn = ({ message }: LoggedCommit): boolean =>
      folder !== undefined &&
      trailersIn(message).some((name) => findIncrement(name).some(({ path }) => path === folder));
    return codeAmong(project, artifact, history.paths).flatMap((path) => {
      const blob = blobs.get(path) ?? DELETED;
      const changes = history.changesTo(path).filter(({ commit }) => later.has(commit));
      const versions = new Set(reviewed.get(path)?.flatMap(([, each]) => each));
      const drifted = unreviewed(changes, blob, versions).filter(({ commit }) => !isOwn(commit));
      return drifted.length > 0 ? { path, blob, changes: drifted } : [];
    });
  };
}

/** Of a file's changes, those after the last version that was reviewed. A change that was undone does not count. */
function unreviewed(changes: LoggedChange[], blob: string, reviewed: Set<string>): LoggedChange[] {
  const first = changes.at(-1);
  if (!first || reviewed.has(blob)) return [];
  const original = first.from ? DELETED : (first.before ?? DELETED);
  if (blob === original) return [];
  const isNew = ({ after }: LoggedChange): boolean => !reviewed.has(after ?? DELETED);
  const last = changes.findIndex((change) => !isNew(change));
  if (last > 0) return changes.slice(0, last);
  // If the newest change was reviewed and the file is different still, a merge has brought in an older one.
  return changes.some(isNew) ? changes.filter(isNew) : changes;
}
