import { resolve } from "node:path";
import { appendTrailer, branchName, isReplaying, writtenMessage } from "../../base/git/message.js";
import type { Repository } from "../../base/git/repository.js";
import { collect } from "../../base/lib/collections.js";
import { type Finding, messageOf, warning } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { type IncrementFolder, incrementsOn } from "../../documents/increments/folders.js";
import { filterOwn } from "../../documents/increments/ownership.js";
import { incrementState } from "../../documents/increments/state.js";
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
    const [first, ...others] = await candidates(repo, project);
    if (!first) return [];
    if (others.length > 0) return skipped(`${others.length + 1} are active, and the branch is named after none.`);
    const shared = (await incrementFinder(project))(numberOf(first)).length > 1;
    await appendTrailer(repo, resolve(file), `Increment: ${shared ? first.id : numberOf(first)}`);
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

/** The increments that the commit may belong to, narrowed as far as the branch and the owner allow. */
async function candidates(repo: Repository, project: Project): Promise<IncrementFolder[]> {
  const active = await activeIncrements(project);
  if (active.length === 0) {
    // The commit that completes an increment is still part of it.
    const find = await incrementFinder(project);
    const before = await activeIncrements(projectOf(commitSnapshot(repo.objects, repo.head), project.config));
    return withStatus(
      project,
      before.flatMap(({ id }) => find(id)),
      "completed",
    );
  }
  if (active.length === 1) return active;
  const parts = ((await branchName(repo)) ?? "").split("/");
  const named = active.filter((each) =>
    parts.some((part) => part === each.slug || `${part}-`.startsWith(`${numberOf(each)}-`)),
  );
  if (named.length > 0) return named;
  const { loadIncrement } = await import("../../documents/increments/increments.js");
  const own = await filterOwn(project, active, async (each) => (await loadIncrement(project, each)).owner);
  return own.length > 0 ? own : active;
}
