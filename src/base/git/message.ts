import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Repository } from "./repository.js";
import { askGit, git } from "./run.js";

const REPLAY_FILES = ["MERGE_HEAD", "rebase-merge", "rebase-apply"];

/** Whether a merge, a cherry-pick or a rebase is in progress. Under reftable, CHERRY_PICK_HEAD is no file. */
export const isReplaying = async ({ root, gitDir }: Repository): Promise<boolean> =>
  REPLAY_FILES.some((name) => existsSync(join(gitDir, name))) ||
  (await askGit(root, ["rev-parse", "--quiet", "--verify", "CHERRY_PICK_HEAD"])) !== undefined;

/** The branch that is checked out, if any. */
export async function branchName({ root, gitDir }: Repository): Promise<string | undefined> {
  // Reading the file spares a start of git. Under reftable it names no real branch.
  const [, name] = /^ref: refs\/heads\/([^.].*)/.exec(readFileSync(join(gitDir, "HEAD"), "utf8")) ?? [];
  return name ?? askGit(root, ["symbolic-ref", "--quiet", "--short", "HEAD"]);
}

/** What a message file says, without comments, sign-offs and the diff of `--verbose`. */
async function readMessage(repo: Repository, file: string): Promise<string> {
  const [above = ""] = readFileSync(file, "utf8").split(/^\S+ -{24} >8 -{24}$/m, 1);
  const words = await git(repo.root, ["stripspace", "--strip-comments"], above);
  return words.replace(/^Signed-off-by: .*/gm, "").trim();
}

/** The message that the author wrote. It is "" where git will abort: if it is empty, or only the template. */
export async function writtenMessage(repo: Repository, file: string): Promise<string> {
  const [words, setting] = await Promise.all([
    readMessage(repo, file),
    askGit(repo.root, ["config", "--type=path", "--get", "commit.template"]),
  ]);
  const template = setting && resolve(repo.root, setting);
  return template && existsSync(template) && (await readMessage(repo, template)) === words ? "" : words;
}

export async function appendTrailer(repo: Repository, file: string, trailer: string): Promise<void> {
  const flags = ["--in-place", "--no-divider", "--if-exists=doNothing", "--if-missing=add"];
  await git(repo.root, ["interpret-trailers", ...flags, "--trailer", trailer, "--", file]);
}
