import { collect, groupBy, unique } from "../collections.js";
import { committedBlobs } from "../git/files.js";
import { type LoggedCommit, wholeLog } from "../git/log.js";
import type { Repository } from "../git/repository.js";
import type { Artifact } from "../model/artifact.js";
import { coverageOf, matchesAmong } from "../model/covers.js";
import { graphOf } from "../model/graph.js";
import { incrementFolderOf } from "../model/increment-folders.js";
import { INCREMENTS } from "../model/layout.js";
import type { Project } from "../model/project.js";
import { allReviews, DELETED, REVIEWS, type Review } from "../model/reviews.js";
import { incrementFinder, trailersIn } from "../model/trailers.js";
import { isWithin } from "../snapshot/snapshot.js";
import { pastOf, type Touch } from "./drift-history.js";
import { saysTheSame } from "./drift-substance.js";

/** A covered file that is not as its document last saw it. */
export interface DriftedFile {
  path: string;
  /** What it holds in HEAD. */
  blob: string;
  touches: Touch[];
}

/** The file in which an artifact is written. */
export const documentOf = ({ kind, path }: Artifact): string =>
  kind === "increment" && !path.endsWith(".md") ? `${path}/spec.md` : path;

/** The sorted paths that an artifact covers. What `sw` itself writes is no code, or a review would be drift. */
export function codeAmong(project: Project, artifact: Artifact, sorted: string[]): string[] {
  const ours = [REVIEWS, INCREMENTS, project.config.living.folder, documentOf(artifact)];
  const covered = unique(coverageOf(artifact.covers).globs.flatMap((glob) => matchesAmong(glob, sorted)));
  return covered.filter((path) => !ours.some((place) => isWithin(place, path)));
}

/** Reads history once, and then tells for any artifact which of its files have drifted. */
export async function driftReader(
  repo: Repository,
  project: Project,
): Promise<(artifact: Artifact) => Promise<DriftedFile[]>> {
  const [past, blobs, { reviews }, findIncrement, graph] = await Promise.all([
    wholeLog(repo).then(pastOf),
    committedBlobs(repo),
    allReviews(project),
    incrementFinder(project),
    graphOf(project),
  ]);
  const reviewsById = groupBy(reviews, ({ id }) => id);
  const reviewsByDocument = groupBy(reviews, ({ document }) => document);
  const namesakes = groupBy(graph.artifacts, ({ id }) => id);
  const read = async (blob: string): Promise<Buffer> => (await repo.objects.read(blob)).content;

  /** The commits that changed what the document says. None if that is being changed now. */
  async function revisions(artifact: Artifact, life: Touch[]): Promise<LoggedCommit[]> {
    const [committed, now] = [blobs.get(documentOf(artifact)), await project.files.read(documentOf(artifact))];
    if (!committed || !now || !saysTheSame(project, artifact, await read(committed), now)) return [];
    return collect(life, async ({ before, after, commit }) =>
      before && after && saysTheSame(project, artifact, await read(before), await read(after)) ? undefined : commit,
    );
  }

  /** A review follows its document through a move or a new number, and never passes to a namesake. */
  function reviewsOf(artifact: Artifact, life: Touch[]): Review[] {
    const here = unique(life.map(({ path }) => path)).flatMap((path) => reviewsByDocument.get(path) ?? []);
    const named = namesakes.get(artifact.id)?.length === 1 ? (reviewsById.get(artifact.id) ?? []) : [];
    return [...named, ...here.filter(({ id }) => id === artifact.id || (artifact.line ?? 1) === 1)];
  }

  return async (artifact) => {
    const life = past.lifeOf(documentOf(artifact));
    const revised = await revisions(artifact, life);
    if (revised.length === 0) return [];
    const later = past.since(revised);
    const reviewed = groupBy(
      reviewsOf(artifact, life).flatMap(({ files }) => Object.entries(files)),
      ([path]) => path,
    );
    // The commits that carry out an increment do not stray from it.
    const folder = incrementFolderOf(artifact.path)?.path;
    const isOwn = ({ message }: LoggedCommit): boolean =>
      folder !== undefined &&
      trailersIn(message).some((name) => findIncrement(name).some(({ path }) => path === folder));
    return codeAmong(project, artifact, past.paths).flatMap((path) => {
      const blob = blobs.get(path) ?? DELETED;
      const touches = past.touchesOf(path).filter(({ commit }) => later.has(commit));
      const versions = new Set(reviewed.get(path)?.flatMap(([, each]) => each));
      const news = unreviewed(touches, blob, versions).filter(({ commit }) => !isOwn(commit));
      return news.length > 0 ? { path, blob, touches: news } : [];
    });
  };
}

/** Of a file's changes, those after the last version that was reviewed. A change that was undone is none. */
function unreviewed(touches: Touch[], blob: string, reviewed: Set<string>): Touch[] {
  const first = touches.at(-1);
  if (!first || reviewed.has(blob) || blob === (first.from ? DELETED : (first.before ?? DELETED))) return [];
  const isNew = ({ after }: Touch): boolean => !reviewed.has(after ?? DELETED);
  const last = touches.findIndex((touch) => !isNew(touch));
  if (last > 0) return touches.slice(0, last);
  // If the newest change was reviewed and the file is different still, a merge has brought in an older one.
  return touches.some(isNew) ? touches.filter(isNew) : touches;
}
