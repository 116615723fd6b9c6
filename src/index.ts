import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type Repository, withRepository } from "./base/git/repository.js";
import { badInput, type Finding, isError } from "./base/lib/findings.js";
import type { Decision, Increment, Scope } from "./base/lib/types.js";
import { currentProject } from "./base/project/current.js";
import { allDecisions } from "./documents/decisions/decisions.js";
import { summarizeDecision } from "./documents/decisions/standing.js";
import { allIncrements, summarize } from "./documents/increments/increments.js";
import { check } from "./guard/check.js";
import { perform } from "./guard/perform.js";
import { planSync } from "./living/sync.js";

export { type Finding, SpecwardenError } from "./base/lib/findings.js";
export type { Decision, Increment, Scope } from "./base/lib/types.js";

/** Each call reads the files afresh, and nothing is held open between calls. */
export interface Project {
  /** The top of the working tree. Every other path is relative to it. */
  readonly root: string;
  /** Every increment, by number, as `sw status --all` lists them. */
  increments(): Promise<Increment[]>;
  /** Every decision record, as `sw adr list` lists them. */
  decisions(): Promise<Decision[]>;
  /** Runs the rules, by default on the working tree against HEAD. A broken rule is a finding, and is not thrown. */
  check(scope?: Scope): Promise<{ ok: boolean; findings: Finding[] }>;
  /** Rebuilds the living docs. `changed` has the paths that were written or removed, or would be in a dry run. */
  sync(options?: { dryRun?: boolean }): Promise<{ changed: string[]; findings: Finding[] }>;
}

const SCOPES: Scope["kind"][] = ["worktree", "staged", "range", "all"];

/** Opens the project of the git repository around a folder. Throws a `SpecwardenError` if there is none. */
export async function openProject(folder = "."): Promise<Project> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw badInput("no-repository", `${resolve(folder)} is not a folder.`, { fix: "Name a folder of the repository." });
  }
  const root = await withRepository(resolve(folder), async (repo) => {
    await currentProject(repo);
    return repo.root;
  });
  const inRepository = <T>(use: (repo: Repository) => Promise<T>): Promise<T> => withRepository(root, use);
  return {
    root,
    increments: () => inRepository(async (repo) => (await allIncrements(await currentProject(repo))).map(summarize)),
    decisions: () =>
      inRepository(async (repo) => (await allDecisions(await currentProject(repo))).map(summarizeDecision)),
    async check(scope = { kind: "worktree" }) {
      // From plain JavaScript, a slip must not pass as a check of something else.
      if (!SCOPES.includes(scope.kind)) throw badInput("usage", `A scope's kind is one of ${SCOPES.join(", ")}.`);
      const findings = await inRepository((repo) => check(repo, scope));
      return { ok: !findings.some(isError), findings };
    },
    async sync({ dryRun } = {}) {
      const { result, findings } = await inRepository((repo) => perform(repo, planSync, { dryRun }));
      return { changed: result.changed, findings };
    },
  };
}
