import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";
import { askGit, git, splitLines } from "./run.js";

/** The commit at the tip of every local and remote-tracking branch. */
export const branchTips = async (repo: Repository): Promise<string[]> =>
  splitLines(await git(repo.root, ["for-each-ref", "--format=%(objectname)", "refs/heads", "refs/remotes"]));

/** The local and remote-tracking branches that have commits which HEAD lacks, the newest first. */
export async function unmergedBranches(repo: Repository): Promise<{ name: string; tip: string }[]> {
  const filter = repo.head ? [`--no-merged=${repo.head}`] : [];
  const format = "--format=%(refname:lstrip=2) %(objectname) %(symref)";
  const args = ["for-each-ref", "--sort=-committerdate", format, ...filter, "refs/heads", "refs/remotes"];
  const rows = splitLines(await git(repo.root, args)).map((line) => line.split(" "));
  return rows.flatMap(([name = "", tip = "", target]) => (target ? [] : { name, tip }));
}

export interface Worktree {
  /** Absolute. The folder may have been deleted since. */
  root: string;
  /** None before its first commit. */
  head: string | undefined;
}

/** Every working tree of the repository, this one included. */
export async function worktrees(repo: Repository): Promise<Worktree[]> {
  if (!repo.bare && !existsSync(join(repo.commonDir, "worktrees"))) return [{ root: repo.root, head: repo.head }];
  const blocks = (await git(repo.root, ["worktree", "list", "--porcelain"])).split("\n\n");
  return blocks.flatMap((block) => {
    const root = /^worktree (.+)$/m.exec(block)?.[1];
    if (root === undefined || /^bare$/m.test(block)) return [];
    return { root, head: /^HEAD (?!0+$)([0-9a-f]+)$/m.exec(block)?.[1] };
  });
}

/** What the refs below some prefixes point at. */
export const tipsBelow = async (repo: Repository, ...prefixes: string[]): Promise<string[]> => {
  const format =
    "--format=%(if)%(*objectname)%(then)%(*objecttype) %(*objectname)%(else)%(objecttype) %(objectname)%(end)";
  const listed = await git(repo.root, ["for-each-ref", format, ...prefixes]);
  return [...new Set(listed.match(/(?<=^commit )\w+/gm))];
};

export const TRUNK_NAMES = ["main", "master", "trunk"];

/** The default branch among the refs below the first prefix that shows one. No remote is contacted. */
export async function findTrunkRef(
  repo: Repository,
  ...prefixes: string[]
): Promise<{ name: string; tip: string } | undefined> {
  const candidates = prefixes.flatMap((prefix) =>
    ["HEAD", ...TRUNK_NAMES].map((name) => ({ prefix, ref: prefix + name })),
  );
  const format = "--format=%(refname) %(objectname) %(symref)";
  const listed = await git(repo.root, ["for-each-ref", format, ...candidates.map(({ ref }) => ref)]);
  const rows = splitLines(listed).map((line) => line.split(" "));
  for (const { prefix, ref } of candidates) {
    const [, tip, target] = rows.find(([name]) => name === ref) ?? [];
    if (tip) return { name: (target || ref).slice(prefix.length), tip };
  }
  return undefined;
}

/** The branch that work is merged into, as far as this clone knows: a remote's default, else its own, else HEAD's. */
export async function defaultBranch(repo: Repository): Promise<string> {
  const remotes = splitLines(await git(repo.root, ["remote"]));
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  const trunk = await findTrunkRef(repo, ...(remote ? [`refs/remotes/${remote}/`] : []), "refs/heads/");
  return trunk?.name ?? ((await askGit(repo.root, ["branch", "--show-current"])) || "main");
}

/** Asks a remote, given by name or address, for its refs and the branch that its HEAD names. Empty if it fails. */
export async function askRemote(
  repo: Repository,
  remote: string,
): Promise<{ head: string | undefined; refs: Map<string, string> }> {
  const listed = (await askGit(repo.root, ["ls-remote", "--symref", "--", remote])) ?? "";
  const rows = [...listed.matchAll(/^([0-9a-f]+)\t(\S+)$/gm)];
  return {
    head: /^ref: (\S+)\tHEAD$/m.exec(listed)?.[1],
    refs: new Map(rows.map(([, id = "", ref = ""]) => [ref, id])),
  };
}
