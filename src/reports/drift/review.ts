import { worktreeChanges } from "../../base/git/changes.js";
import { committedBlobs, pendingBlobs } from "../../base/git/files.js";
import { currentAuthor, type Repository } from "../../base/git/repository.js";
import { compareText, unique } from "../../base/lib/collections.js";
import { localInstant } from "../../base/lib/dates.js";
import { refusal } from "../../base/lib/findings.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { findArtifact, graphOf } from "../../graph/graph.js";
import { codeAmong, documentOf, driftReader } from "./changes.js";
import { shallowWarning } from "./drift.js";
import { createReview, DELETED, type Review } from "./reviews.js";

/** Covered files with uncommitted changes, so that a change and its review can go into one commit. */
async function uncommitted(repo: Repository, project: Project, artifact: Artifact): Promise<[string, string][]> {
  const paths = codeAmong(project, artifact, (await worktreeChanges(repo, repo.head)).sort(compareText));
  const [pending, committed] = await Promise.all([pendingBlobs(repo, paths), committedBlobs(repo)]);
  return paths
    .filter((path) => pending.get(path) !== committed.get(path))
    .map((path) => [path, pending.get(path) ?? DELETED]);
}

/** A bare number may be an increment's or a decision's. If only one of them covers code, that one is meant. */
async function findCovering(project: Project, typed: string): Promise<Artifact> {
  const { named } = await graphOf(project);
  const numbered = /^\d+$/.test(typed) ? [...named(typed, ""), ...named(`ADR-${typed}`, "")] : [];
  const [only, other] = unique(numbered).filter(({ covers }) => covers.length > 0);
  return only && !other ? only : findArtifact(project, typed);
}

/** Records that a document still matches its code. Nothing is recorded if the code has not changed. */
export async function planReview(
  repo: Repository,
  project: Project,
  typed: string,
  note?: string,
): Promise<Plan<{ id: string; review?: Review }>> {
  const artifact = await findCovering(project, typed);
  const { id } = artifact;
  const document = documentOf(artifact);
  if (artifact.covers.length === 0) {
    const fix = "See the documents that have drifted:  sw drift";
    throw refusal("nothing-to-review", `${id} has no covers, so it cannot drift.`, { path: document, fix });
  }
  const drifted = await (await driftReader(repo, project))(artifact);
  const files = new Map(drifted.map(({ path, blob }) => [path, [blob]]));
  for (const [path, blob] of await uncommitted(repo, project, artifact))
    files.set(path, unique([...(files.get(path) ?? []), blob]));
  const findings = shallowWarning(repo);
  if (files.size === 0) return { edits: [], findings, result: { id } };
  const { name, email } = await currentAuthor(repo);
  const review: Review = {
    id,
    document,
    note: note?.trim() || undefined,
    author: `${name} <${email}>`,
    time: localInstant(new Date()),
    files: Object.fromEntries([...files].sort(([a], [b]) => compareText(a, b))),
  };
  return { edits: [createReview(review)], findings, result: { id, review } };
}
