import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { badInput, shellQuote } from "../lib/findings.js";
import { ObjectReader } from "./objects.js";
import { askGit, tryGitSync } from "./run.js";

export interface Repository {
  /** The top of the working tree; in a bare repository, git's own folder. */
  root: string;
  /** Git's folder for this worktree. */
  gitDir: string;
  /** Git's folder that all worktrees share. */
  commonDir: string;
  bare: boolean;
  /** The commit that HEAD named when the repository was opened; none before the first commit. */
  head: string | undefined;
  /** Where git looked for hooks when the repository was opened, if that was from worktreeRoot the working tree. */
  hooks: string | undefined;
  objects: ObjectReader;
}

const LOCATION_FLAGS = [
  "--is-bare-repository",
  "--absolute-git-dir",
  "--git-common-dir",
  "--git-path",
  "hooks",
  "--is-inside-work-tree",
];

/** The working tree as seen from elsewhere: GIT_WORK_TREE or `core.worktree` names it, or git's folder lies in it. */
async function rootFromOutside(cwd: string, gitDir: string): Promise<string> {
  const named = await askGit(cwd, ["rev-parse", "--show-toplevel"]);
  if (named) return named;
  const link = resolve(gitDir, "gitdir");
  return resolve(gitDir, existsSync(link) ? readFileSync(link, "utf8").trimEnd() : "", "..");
}

/** The names of settings are the same in every language that git speaks. */
function cannotOpen(cwd: string, stderr: string): Error {
  if (stderr.includes("safe.directory")) {
    const folder = /safe\.directory (.+)/.exec(stderr)?.[1] ?? shellQuote(cwd);
    return badInput("unsafe-repository", "Git will not open this repository, because another user owns it.", {
      fix: `Run this as its owner or, if you trust it:  git config --global --add safe.directory ${folder}`,
    });
  }
  if (stderr.includes("safe.bareRepository")) {
    const message = "Git opens a bare repository only when it is named, because safe.bareRepository is explicit.";
    return badInput("unsafe-repository", message, { fix: "If you trust it, put GIT_DIR=. before the command." });
  }
  if (!/not a git repository/.test(stderr)) {
    return badInput("no-repository", `Git cannot open a repository here: ${stderr.trim()}`);
  }
  return badInput("no-repository", "This folder is not in a git repository.", {
    fix: "Change to your repository, or make one here:  git init",
  });
}

/** Lets git open the current folder where `safe.bareRepository` alone keeps it from that. */
export function nameBareRepository(): void {
  if (tryGitSync(process.cwd(), ["rev-parse"]).stderr.includes("safe.bareRepository")) process.env.GIT_DIR = ".";
}

async function openRepository(cwd: string): Promise<Repository> {
  const { stdout, stderr } = tryGitSync(cwd, [
    "rev-parse",
    ...LOCATION_FLAGS,
    "--show-cdup",
    "--verify",
    "--quiet",
    "HEAD",
  ]);
  const [bare, gitDir, commonDir, hooks = "", inside, ...rest] = stdout.split("\n");
  if (!gitDir || !commonDir) throw cannotOpen(cwd, stderr);
  const head = rest.find((line) => /^[0-9a-f]{40,}$/.test(line));
  const worktreeRoot = inside === "true" ? resolve(cwd, rest[0] ?? "") : undefined;
  const root = worktreeRoot ?? resolve(bare === "true" ? gitDir : await rootFromOutside(cwd, gitDir));
  const objects = new ObjectReader(root);
  return {
    root,
    gitDir: resolve(gitDir),
    commonDir: resolve(cwd, commonDir),
    bare: bare === "true",
    head,
    hooks: worktreeRoot && resolve(cwd, hooks),
    objects,
  };
}

/** Opens the repository around `cwd` and closes it when `use` is done. */
export async function withRepository<T>(cwd: string, use: (repo: Repository) => Promise<T>): Promise<T> {
  const repo = await openRepository(cwd);
  try {
    return await use(repo);
  } finally {
    repo.objects.close();
  }
}

export const gitConfig = (repo: Repository, key: string): Promise<string | undefined> =>
  askGit(repo.root, ["config", "--get", key]);

export interface Author {
  name: string;
  email: string;
}

/** Who git would name as the author of a commit made now. */
export async function currentAuthor(repo: Repository): Promise<Author> {
  const ident = await askGit(repo.root, ["var", "GIT_AUTHOR_IDENT"]);
  const [, name = "unknown", email = ""] = ident?.match(/^(.*) <(.*)>/) ?? [];
  return { name, email };
}

/** From the user's folder up to the root, such as `../../`. A hook runs at the root, and git tells it where they were. */
export function relativePathToRoot(): string {
  const prefix = process.env.GIT_PREFIX;
  if (prefix) return prefix.replace(/[^/]+/g, "..");
  return existsSync(".git") ? "" : tryGitSync(process.cwd(), ["rev-parse", "--show-cdup"]).stdout.trim();
}
