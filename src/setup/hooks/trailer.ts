import { resolve } from "node:path";
import { stagedChanges } from "../../base/git/changes.js";
import { appendTrailer, branchName, isReplaying, writtenMessage } from "../../base/git/message.js";
import type { Repository } from "../../base/git/repository.js";
import { collect } from "../../base/lib/collections.js";
import { type Finding, messageOf, warning } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { HOME } from "../../base/project/paths.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import {
  type IncrementFolder,
  incrementFolderOf,
  incrementFolders,
  incrementsOn,
} from "../../documents/increments/folders.js";
import { workInHand } from "../../documents/increments/layouts/current.js";
import { layoutFolderHolding } from "../../documents/increments/layouts/folders.js";
import { filterOwn } from "../../documents/increments/ownership.js";
import { incrementState, openIncrements } from "../../documents/increments/state.js";
import { incrementFinder, numberOf } from "../../documents/increments/trailers.js";
import { wantsTrailers } from "./files.js";

/** A rebase squashes these into a commit that has its own trailer. */
const AUTOSQUASH = /^(?:fixup|squash|amend)! /;

const skipped = (why: string): Finding[] => [
  warning("trailer-skipped", `This commit names no increment. ${why}`, {
    fix: 'To name one, end the message with "Increment: NUMBER":  git commit --amend',
  }),
];

/** The commit-msg hook. A trailer is a convenience, so nothing that goes wrong here stops the commit. */
export async function nameIncrement(repo: Repository, file: string): Promise<Finding[]> {
  if (!wantsTrailers(repo) || (await isReplaying(repo))) return [];
  try {
    const message = await writtenMessage(repo, resolve(file));
    if (message === "" || AUTOSQUASH.test(message) || /\n[ \t]*increment ?:/i.test(message)) return [];
    const project = await currentProject(repo);
    const ours = await changedIncrements(repo, project);
    const changed = ours.length > 0 ? ours : await changedInLayouts(repo, project);
    const named = changed.length > 0 ? changed : await candidates(repo, project);
    if (named.length === 0) return [];
    if (named.length > 1 && changed.length === 0)
      return skipped(`${named.length} are active, and the branch is named after none.`);
    const find = await incrementFinder(project);
    const names = named.map((each) => (find(numberOf(each)).length > 1 ? each.id : numberOf(each)));
    await appendTrailer(repo, resolve(file), `Increment: ${names.join(", ")}`);
    return [];
  } catch (cause) {
    return skipped(messageOf(cause));
  }
}

const withStatus = (project: Project, folders: IncrementFolder[], ...statuses: string[]): Promise<IncrementFolder[]> =>
  collect(folders, async (each) =>
    statuses.includes((await incrementState(project, each)).status) ? each : undefined,
  );

const activeIncrements = async (project: Project): Promise<IncrementFolder[]> =>
  withStatus(project, await incrementsOn(project, ""), "active", "review");

const atHead = (repo: Repository, { config }: Project): Project =>
  projectOf(commitSnapshot(repo.objects, repo.head), config);

async function closedSinceHead(
  repo: Repository,
  project: Project,
  among: IncrementFolder[],
): Promise<IncrementFolder[]> {
  const wasOpen = new Set((await openIncrements(atHead(repo, project))).map(({ id }) => id));
  const candidates = among.filter(({ id }) => wasOpen.has(id));
  return withStatus(project, candidates, "completed", "abandoned");
}

/** The increments whose own files the commit changes, as far as that tells what it is about. */
async function changedIncrements(repo: Repository, project: Project): Promise<IncrementFolder[]> {
  const paths = (await stagedChanges(repo, repo.head)).map(({ path }) => path);
  const names = new Set(paths.map((path) => incrementFolderOf(path)?.id));
  const changed = (await incrementFolders(project)).filter(({ id }) => names.has(id));
  if (changed.length === 0) return [];
  const justClosed = await closedSinceHead(repo, project, changed);
  // The commit that opens a hotfix often pauses a feature too, and is about the hotfix.
  const underWay = [...justClosed, ...(await withStatus(project, changed, "active", "review"))];
  if (underWay.length > 0) return underWay;
  const paused = await withStatus(project, changed, "paused");
  if (paused.length > 0) return paused;
  // An increment may be opened and closed in one commit. A note for the backlog says nothing about the code beside it.
  const known = new Set((await incrementFolders(atHead(repo, project))).map(({ id }) => id));
  const arrived = (await withStatus(project, changed, "completed")).filter(({ id }) => !known.has(id));
  if (arrived.length === 1) return arrived;
  return changed.length === 1 && paths.every((path) => isWithin(HOME, path)) ? changed : [];
}

/** Other tools keep many open at once, so a commit names one only if it changes just that one, or it is in hand. */
async function changedInLayouts(repo: Repository, project: Project): Promise<IncrementFolder[]> {
  if (project.config.layouts.length === 0) return [];
  const folders = await collect(await stagedChanges(repo, repo.head), ({ path }) => layoutFolderHolding(project, path));
  const isOne = new Set(folders.map(({ path }) => path)).size === 1;
  const meant = isOne ? folders[0] : await workInHand(project);
  return meant ? [meant] : [];
}

/** The increments that a commit of code may belong to, narrowed as far as the branch and the owner allow. */
async function candidates(repo: Repository, project: Project): Promise<IncrementFolder[]> {
  const active = await activeIncrements(project);
  const byOwner = project.config.limits.scope === "owner";
  // Code that is committed right after `sw done` is still part of that increment.
  if (active.length === 0) return closedSinceHead(repo, project, await incrementFolders(project));
  if (active.length === 1 && !byOwner) return active;
  const parts = ((await branchName(repo)) ?? "").split("/");
  const named = active.filter((each) =>
    parts.some((part) => part === each.slug || `${part}-`.startsWith(`${numberOf(each)}-`)),
  );
  if (named.length > 0) return named;
  const { loadIncrement } = await import("../../documents/increments/increments.js");
  const loaded = await collect(active, (each) => loadIncrement(project, each));
  const own = await filterOwn(project, loaded, async ({ owner }) => owner);
  if (own.length > 0) return own;
  // Where each works on their own increment, a colleague's is not what this commit is about.
  return byOwner ? loaded.filter(({ owner }) => !owner) : active;
}
