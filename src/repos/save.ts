import { join, posix } from "node:path";
import { type Client, createClient } from "../base/git/remotes/client.js";
import { isCloneable } from "../base/git/remotes/clone.js";
import { commitAll, pushBranch } from "../base/git/remotes/save.js";
import { countUnpushed, type GitStatus, pushRemote, readGitStatus } from "../base/git/remotes/status.js";
import { error, type Finding, refusal, SpecwardenError, shellQuote, warning } from "../base/lib/findings.js";
import { nameOf } from "../base/snapshot/snapshot.js";
import type { Child } from "./children.js";
import { repoFailure } from "./failure.js";

type Target = Pick<Child, "id" | "path">;

interface Request {
  message: string;
  dryRun: boolean;
  /** The address that the configuration gives this repository. */
  url?: string | null;
}

/** What was done in one repository or, in a dry run, would be. */
export interface Saved extends Target {
  status: "saved" | "clean" | "failed";
  branch: string | null;
  remote: string | null;
  /** How many files had changed. */
  files: number;
  committed: boolean;
  pushed: boolean;
  findings: Finding[];
}

const isEnvFile = (path: string): boolean =>
  /^\.env(?:\.|$)/i.test(nameOf(path)) && !/\.(?:example|sample|template|dist)$/i.test(path);

/** Why nothing may be staged here. */
function findBlockers(folder: string, { operation, conflicts, added, strayLinks }: GitStatus): Finding[] {
  const git = folder === "." ? "git" : `git -C ${shellQuote(folder)}`;
  const about = (rule: string, message: string, fix: (file: string) => string) => (file: string) =>
    error(rule, message, { path: posix.join(folder, file), fix: fix(shellQuote(file)) });
  const unfinished = error("save-conflict", `A ${operation} is in progress.`, {
    fix: `Finish it:  ${git} ${operation} --continue`,
  });
  const resolve = (file: string): string => `Resolve it, then:  ${git} add -- ${file}`;
  const ignore = (): string => "Add it to .gitignore, and unstage it if it is staged. Or commit it with git yourself.";
  const unstage = (file: string): string => `Unstage it:  ${git} rm --cached --force -- ${file}`;
  return [
    ...conflicts.map(about("save-conflict", "This file has a conflict.", resolve)),
    ...(operation && conflicts.length === 0 ? [unfinished] : []),
    ...added.filter(isEnvFile).map(about("save-env-file", "This file may hold secrets, and is not ignored.", ignore)),
    ...strayLinks.map(about("save-gitlink", "This repository is staged as a link, but is no submodule.", unstage)),
  ];
}

/** Notes each step in `saved` as it is done, so that a commit is still reported when its push fails. */
async function commitAndPush(git: Client, saved: Saved, { message, dryRun, url }: Request): Promise<void> {
  if ((await git("rev-parse", "--show-cdup")).trim() !== "")
    throw refusal("git-failed", "Its .git is not a repository.");
  const unsaved = await readGitStatus(git);
  const { branch, changed, hasCommits, hasUpstream } = unsaved;
  saved.branch = branch ?? null;
  saved.files = changed.length;
  const blockers = findBlockers(saved.path, unsaved);
  if (blockers.length > 0) throw new SpecwardenError(blockers, 1);
  if (!branch) {
    // A detached HEAD is normal in a submodule, and harmless while there is no work on it.
    if (changed.length === 0 && (await countUnpushed(git)) === 0) return;
    const fix = `Put the work on a branch:  git -C ${shellQuote(saved.path)} switch -c NAME`;
    throw refusal("save-detached", "HEAD is detached, so there is no branch to save to.", { fix });
  }
  if (changed.length > 0) saved.committed = dryRun || (await commitAll(git, unsaved, message));
  const remote = await pushRemote(git, branch);
  saved.remote = remote ?? null;
  if (!remote) {
    const add = `git -C ${shellQuote(saved.path)} remote add origin`;
    const fix =
      url && isCloneable(url)
        ? `Add the one that the configuration names, then save again:  ${add} ${shellQuote(url)}`
        : `Add one:  ${add} URL`;
    const text = "This repository has no remote to push to.";
    if (saved.committed || (url && hasCommits))
      saved.findings.push(warning("save-no-remote", text, { path: saved.path, fix }));
  } else if (saved.committed || (hasCommits && (await countUnpushed(git, `${remote}/${branch}`)) > 0)) {
    if (!dryRun) await pushBranch(git, remote, branch, !hasUpstream);
    saved.pushed = true;
  }
}

/** Commits and pushes one repository. A failure is part of the result. */
export async function saveRepo(root: string, { id, path }: Target, request: Request): Promise<Saved> {
  const nothing = { branch: null, remote: null, files: 0, committed: false, pushed: false };
  const saved: Saved = { id, path, status: "clean", ...nothing, findings: [] };
  try {
    await commitAndPush(await createClient(join(root, path)), saved, request);
    return { ...saved, status: saved.committed || saved.pushed ? "saved" : "clean" };
  } catch (cause) {
    return { ...saved, status: "failed", findings: repoFailure(saved, cause) };
  }
}
