// The shapes that `--json` prints and the library returns. This file imports nothing, so that the package's type
// declarations compile for a user who has none of our development dependencies.

/** The tool whose way of laying out work an increment follows. Specwarden's own is SpecWeave's. */
export type LayoutName = "specweave" | "openspec" | "spec-kit" | "kiro";

export interface Increment {
  /** The folder's name. */
  id: string;
  /** 0 where the folder has none. */
  number: number;
  path: string;
  title: string;
  type: string;
  status: "backlog" | "active" | "paused" | "review" | "completed" | "abandoned";
  archived: boolean;
  /** An e-mail address, as metadata.json or spec.md gives it. */
  owner: string | null;
  layout: LayoutName;
  tasks: { total: number; done: number; skipped: number };
  criteria: { total: number; done: number };
}

export interface Decision {
  id: string;
  path: string;
  title: string;
  date: string | null;
  /** In lower case: proposed, accepted, rejected, deprecated, superseded or unknown. */
  status: string;
  sealed: boolean;
  supersedes: string[];
  supersededBy: string[];
}

/** What a check judges: the working tree or the index against HEAD, the whole tree, or each commit of `BASE..TIP`. */
export type Scope = { kind: "worktree" | "staged" | "all" } | { kind: "range"; range?: string };
