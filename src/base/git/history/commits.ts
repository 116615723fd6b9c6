import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { badInput, type SpecwardenError, shellQuote } from "../../lib/findings.js";
import type { Repository } from "../repository.js";
import { askGit, git, splitLines } from "../run.js";

export interface Commit {
  id: string;
  parents: string[];
}

const shallowFile = (repo: Repository): string => join(repo.commonDir, "shallow");

export const isShallow = (repo: Repository): boolean => existsSync(shallowFile(repo));

const tooShallow = (what: string, fetch = "git fetch --unshallow"): SpecwardenError =>
  badInput("history-missing", `This clone is shallow and lacks ${what}, so it cannot be judged.`, {
    fix: `Fetch the rest:  ${fetch}\nIn CI, check out with full history (fetch-depth: 0, or GIT_DEPTH: 0).`,
  });

/** The commit that a name leads to, through tags, if there is one. */
export const findCommit = (repo: Repository, name: string): Promise<string | undefined> =>
  askGit(repo.root, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`]);

/** What `git fetch` needs to bring REMOTE/BRANCH, which a clone of a single branch does not fetch by itself. */
async function fetchArguments(repo: Repository, name: string): Promise<string | undefined> {
  const short = name.replace(/^(refs\/)?remotes\//, "").replace(/[~^].*/, "");
  const remote = splitLines(await git(repo.root, ["remote"])).find((each) => short.startsWith(`${each}/`));
  if (!remote) return undefined;
  return [remote, `${short.slice(remote.length + 1)}:refs/remotes/${short}`].map(shellQuote).join(" ");
}

export async function resolveCommit(repo: Repository, name: string): Promise<string> {
  // The caller will read the commit next, so asking the object reader saves one git process.
  const read = /^[\w./@~^-]+$/.test(name) ? await repo.objects.read(`${name}^{commit}`).catch(() => {}) : undefined;
  const commit = read?.id ?? (await findCommit(repo, name));
  if (commit) return commit;
  const source = await fetchArguments(repo, name);
  if (isShallow(repo)) throw tooShallow(name, `git fetch --unshallow ${source ?? ""}`.trimEnd());
  throw badInput("history-missing", `There is no commit "${name}" here.`, {
    fix: `Check the name, or fetch it:  git fetch ${source ?? "origin"}`,
  });
}

/** The parents that a commit names, even where a shallow clone hides them. */
export async function parentsOf(repo: Repository, commit: string): Promise<string[]> {
  const [header = ""] = (await repo.objects.read(commit)).content.toString("latin1").split("\n\n", 1);
  return header.match(/(?<=^parent )\w+$/gm) ?? [];
}

/** Fails if a shallow clone ends at one of these commits, which would then seem to add the whole tree. */
export async function assertNotShallowAt(repo: Repository, commits: string[]): Promise<void> {
  if (!isShallow(repo)) return;
  const ends = new Set(splitLines(readFileSync(shallowFile(repo), "latin1")));
  for (const id of commits.filter((each) => ends.has(each))) {
    if ((await parentsOf(repo, id)).length > 0) throw tooShallow(`the history before ${id.slice(0, 10)}`);
  }
}

/** The commits that lead to `tip` and to none of `known`, parents first. */
export async function listCommits(repo: Repository, tip: string | string[], known: string[]): Promise<Commit[]> {
  const input = [tip, known.map((commit) => `^${commit}`), ""].flat().join("\n");
  const output = await git(repo.root, ["rev-list", "--topo-order", "--reverse", "--parents", "--stdin"], input);
  return splitLines(output).map((line): Commit => {
    const [id = "", ...parents] = line.split(" ");
    return { id, parents };
  });
}

/** The same, where a history that a shallow clone cuts short is an error. */
export async function commitsUpTo(repo: Repository, tip: string, known: string[]): Promise<Commit[]> {
  const commits = await listCommits(repo, tip, known);
  for (const { id, parents } of isShallow(repo) ? commits : []) {
    if (parents.length > 0) continue;
    if (known.length > 0 || (await parentsOf(repo, id)).length > 0) {
      throw tooShallow(`the history around ${id.slice(0, 10)}`);
    }
  }
  return commits;
}

/** The best common ancestors; none for unrelated histories. */
export const mergeBases = async (repo: Repository, one: string, other: string): Promise<string[]> =>
  splitLines((await askGit(repo.root, ["merge-base", "--all", one, other])) ?? "");

/** The commits being merged into HEAD. In pre-merge-commit git has not written MERGE_HEAD, but names them in variables. */
export function mergeHeads(repo: Repository): string[] {
  const file = join(repo.gitDir, "MERGE_HEAD");
  if (existsSync(file)) return splitLines(readFileSync(file, "latin1"));
  return Object.keys(process.env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,})$/.exec(name)?.[1] ?? []);
}

export const isAncestor = async (repo: Repository, older: string, newer: string): Promise<boolean> =>
  (await askGit(repo.root, ["merge-base", "--is-ancestor", older, newer])) !== undefined;

/** What to call a commit in a command for the user. */
export const revisionOf = (repo: Repository, commit: string | undefined): string =>
  commit && commit !== repo.head ? commit.slice(0, 10) : "HEAD";
