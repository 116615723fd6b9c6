import { blameLines } from "../../base/git/history/blame.js";
import { isAncestor, parentsOf } from "../../base/git/history/commits.js";
import type { Repository } from "../../base/git/repository.js";
import { askGit } from "../../base/git/run.js";
import { findTrunk, trunkTip } from "../../base/git/trunk.js";
import { cached, collect, unique } from "../../base/lib/collections.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecord } from "../../documents/decisions/decisions.js";
import { pointerTargets, recordNameOf } from "../../documents/decisions/names.js";
import { type Collision, type Holder, holdersIn } from "./collision.js";
import { pathBeforeRenumbering } from "./former-path.js";

/** What a bare number refers to: the one that is renumbered, or another that keeps the number. */
export type Meaning = "item" | "other" | "unknown";

export type Interpreter = (path: string, line: string) => Promise<Meaning>;

/** A line refers to the holder that its author could see: the one in the commit that wrote the line. */
export function createInterpreter(
  repo: Repository,
  project: Project,
  sides: string[],
  collision: Collision,
): Interpreter {
  const { item, rivals, outsiders } = collision;
  const trees = new Map<string, Promise<Holder[]>>();
  const blames = new Map<string, ReturnType<typeof blameLines>>();
  const treeAt = (commit: string): Project => projectOf(commitSnapshot(repo.objects, commit), project.config);
  const heldIn = (commit: string): Promise<Holder[]> =>
    cached(trees, commit, async () => {
      const all = await holdersIn(treeAt(commit), item.kind);
      return all.filter(({ key }) => key === item.key);
    });
  const same = (one: Holder, other: Holder): boolean => one.name === other.name && one.series === other.series;

  async function meantIn(commit: string, among: Holder[]): Promise<Meaning> {
    const held = await heldIn(commit);
    let seen = among.filter((holder) => held.some((each) => same(each, holder)));
    if (!seen.includes(item)) return seen.length > 0 ? "other" : "unknown";
    if (seen.length === 1) return "item";
    // A rebased or squashed commit holds both, but was written knowing only the one that it brought.
    const [parent, ...merged] = await parentsOf(repo, commit);
    const before = parent && merged.length === 0 ? await heldIn(parent).catch(() => []) : [];
    seen = seen.filter((holder) => !before.some((each) => same(each, holder)));
    if (seen.length === 0 && parent && (await wereWrittenTogether(repo, commit, parent))) return meantIn(parent, among);
    return seen.length === 1 && seen[0] === item ? "item" : "unknown";
  }

  const blame = async (path: string): ReturnType<typeof blameLines> =>
    blameLines(
      repo,
      await collect(sides, async (commit) => ({
        commit,
        path: await pathBeforeRenumbering(project, treeAt(commit), path),
      })),
    );

  return async (path, line) => {
    if (isWithin(item.home, path)) return "item";
    const series = recordNameOf(project, path)?.folder;
    if (rivals.some(({ home }) => isWithin(home, path))) return "other";
    if (outsiders.some((each) => each.series === series)) return "other";
    const among = [item, ...rivals, ...(series === item.series ? [] : outsiders)];
    const writers = await cached(blames, path, () => blame(path));
    const [meaning = "unknown", ...more] = unique(await collect(writers(line), (commit) => meantIn(commit, among)));
    return more.length === 0 ? meaning : "unknown";
  };
}

/** Whether a commit and its parent came from one branch: the trunk lacks both, or a rebase has moved both. */
async function wereWrittenTogether(repo: Repository, commit: string, parent: string): Promise<boolean> {
  const trunk = await trunkTip(repo, await findTrunk(repo));
  if (trunk && !(await isAncestor(repo, parent, trunk))) return true;
  const timeOf = async (id: string, format: string): Promise<number> =>
    Number(await askGit(repo.root, ["show", "--no-patch", "--no-show-signature", `--format=${format}`, id]));
  return (await timeOf(commit, "%at")) < (await timeOf(parent, "%ct"));
}

/** What a record's pointer refers to, judged without history: never itself, and else the one that points back. */
export async function pointedAt(project: Project, from: DecisionRecord, collision: Collision): Promise<Meaning> {
  const { item, rivals, outsiders } = collision;
  if (from.path === item.path) return "other";
  const others = [item, ...rivals, ...outsiders].filter(({ path }) => path !== from.path);
  const pointingBack = await collect(others, async (holder) =>
    others.length === 1 || (await pointsTo(project, holder, from)) ? holder : undefined,
  );
  if (pointingBack.length !== 1) return "unknown";
  return pointingBack[0] === item ? "item" : "other";
}

async function pointsTo(project: Project, holder: Holder, to: DecisionRecord): Promise<boolean> {
  const record = await loadRecord(project, holder.path);
  if (!record) return false;
  const targets = await collect(record.text.pointers, ({ target }) => pointerTargets(project, record, target));
  return targets.flat().some(({ path }) => path === to.path);
}
