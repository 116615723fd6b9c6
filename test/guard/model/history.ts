import { rmSync } from "node:fs";
import { emptyFolder, type Sandbox } from "../../support/sandbox.js";
import { addDecision, addIncrement, type Dice, edit, resolve } from "./edits.js";
import { ancestry, type Commit, forksOf } from "./model.js";
import { filesIn, filesOf, type State, stateOf } from "./state.js";

/** A change that is staged and not yet committed. */
export interface Step {
  kind: "edit" | "merge" | "cherry-pick" | "revert";
  what: string;
  conflict?: boolean;
  commit: Commit;
}

/** A real repository with two branches, and beside it the same history as the model sees it. */
export class History {
  readonly repo: Sandbox = emptyFolder();
  readonly tips: Record<string, Commit> = {};
  branch = "main";

  /** It begins with whatever a repository may hold when it takes up the guard, breaches included. */
  constructor(
    readonly dice: Dice,
    readonly hooked: boolean,
  ) {
    const state = { decisions: {}, increments: {}, waivers: {} };
    for (let count = 1 + dice.below(2); count > 0; count--) addDecision(state, dice);
    for (let count = dice.below(3); count > 0; count--) addIncrement(state, dice, dice.pick(["active", "backlog"]));
    const limit = dice.oneIn(4) ? 2 : 1;
    this.repo.git("init", "--quiet", "--template=");
    this.repo.configure({ limits: { maxActiveIncrements: limit } });
    if (hooked) this.repo.sw("init", "--hooks", "git");
    else this.repo.write({ ".specweave/specwarden.json": "{}" });
    this.stage(state);
    this.commit({ state, parents: [], limit }, "--no-verify");
  }

  get head() {
    return this.tips[this.branch];
  }

  switchBranch() {
    const [from, to] = [this.head, this.branch === "main" ? "side" : "main"];
    this.repo.git("switch", "--quiet", ...(this.tips[to] ? [] : ["--create"]), to);
    this.tips[to] ??= from;
    this.branch = to;
  }

  /** Stages a random change. */
  step(mergeIfPossible: boolean): Step {
    const { dice, head } = this;
    const other = this.tips[this.branch === "main" ? "side" : "main"] ?? head;
    const theirs = ancestry(other).filter((commit) => !ancestry(head).includes(commit));
    const single = (commits: Commit[]) => dice.pick(commits.filter(({ parents }) => parents.length === 1));
    if (theirs.length > 0 && (mergeIfPossible || dice.oneIn(4))) {
      return this.combine("merge", other, forksOf(head, other)[0], other);
    }
    const picked = dice.oneIn(6) && single(theirs);
    if (picked) return this.combine("cherry-pick", picked, picked.parents[0], picked);
    const reverted = dice.oneIn(9) && single(ancestry(head));
    if (reverted) return this.combine("revert", reverted, reverted, reverted.parents[0]);
    const state = structuredClone(head.state);
    const what = Array.from({ length: dice.oneIn(4) ? 2 : 1 }, () => edit(state, dice, head)).join(", ");
    this.stage(state);
    return { kind: "edit", what, commit: { state, parents: [head], limit: head.limit } };
  }

  /** Stages a new increment with its waiver. */
  force(): Step {
    const { dice, head } = this;
    const state = structuredClone(head.state);
    const what = edit(state, dice, head, "open by force");
    this.stage(state);
    return { kind: "edit", what, commit: { state, parents: [head], limit: head.limit } };
  }

  /** Has git bring in the change from `base` to `theirs`, and resolves what it cannot. */
  private combine(kind: Step["kind"], named: Commit, base: Commit, theirs: Commit): Step {
    const { dice, head, repo } = this;
    const isMerge = kind === "merge";
    const { code, output } = repo.run("git", [kind, "--no-commit", ...(isMerge ? ["--no-ff"] : []), named.id]);
    if (code > 1) throw new Error(output);
    const made = code === 0 ? stateOf(filesIn(repo.dir)) : undefined;
    const state = made ?? resolve(base.state, head.state, theirs.state, dice);
    // A waiver is for good, so not even a revert takes one away.
    const lostWaiver = Object.keys(head.state.waivers).some((name) => !(name in state.waivers));
    Object.assign(state.waivers, head.state.waivers);
    const extra = isMerge && dice.oneIn(5) ? `, and ${edit(state, dice, head)}` : "";
    if (!made || extra || lostWaiver) this.stage(state);
    const commit = { state, parents: isMerge ? [head, named] : [head], limit: head.limit };
    return { kind, what: `${kind} ${named.id.slice(0, 7)}${extra}`, conflict: code === 1, commit };
  }

  private stage(state: State) {
    const [old, files] = [filesIn(this.repo.dir), filesOf(state)];
    for (const path of Object.keys(old)) if (!(path in files)) this.repo.remove(path);
    this.repo.write(Object.fromEntries(Object.entries(files).filter(([path, text]) => old[path] !== text)));
    this.repo.git("add", "--all");
  }

  /** Commits what is staged, and returns what git said if it would not. */
  commit(commit: Commit, ...flags: string[]) {
    // A clock of its own gives a seed the same commits, in the same order, on every run.
    const date = `${1_770_000_000 + this.dice.fresh() * 60} +0000`;
    const dated = this.repo.in(".", { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
    const args = [
      "-c",
      "maintenance.auto=false",
      "-c",
      "core.fsync=none",
      "commit",
      "--quiet",
      "--allow-empty",
      "--message=Work",
      ...flags,
    ];
    const { code, output } = dated.run("git", args);
    if (code !== 0) return output;
    commit.id = this.repo.read(`.git/refs/heads/${this.branch}`).trim();
    this.tips[this.branch] = commit;
    return undefined;
  }

  giveUp = () => this.repo.git("reset", "--quiet", "--hard");

  remove = () => rmSync(this.repo.env.HOME, { recursive: true });
}
