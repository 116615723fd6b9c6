import type { Repository } from "../../base/git/repository.js";
import { askGit } from "../../base/git/run.js";
import { findTrunk, trunkTip } from "../../base/git/trunk.js";
import { collect, compareText, groupBy } from "../../base/lib/collections.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { type Holder, holdersIn } from "./collision.js";

/** How many commits ago a holder came to a branch, along its first parents. -1 if the branch lacks it. */
async function ageOn(repo: Repository, project: Project, tip: string | undefined, holder: Holder): Promise<number> {
  const { files } = projectOf(commitSnapshot(repo.objects, tip), project.config);
  if (!tip || !(await exists(files, holder.path))) return -1;
  const commits = await askGit(repo.root, ["rev-list", "--first-parent", tip, "--", holder.home]);
  const first = commits?.split("\n").at(-1);
  return Number(await askGit(repo.root, ["rev-list", "--first-parent", "--count", `${first}..${tip}`]));
}

/** In every collision, all but the holder that came first to the trunk, or else to this branch. By number. */
export async function findNewcomers(repo: Repository, project: Project): Promise<Holder[]> {
  const holders = [...(await holdersIn(project, "increment")), ...(await holdersIn(project, "decision"))];
  const numbered = holders.filter(({ key }) => key !== undefined);
  const groups = [...groupBy(numbered, ({ kind, series, key }) => `${kind} ${series} ${key}`).values()];
  const collisions = groups.filter(({ length }) => length > 1);
  const trunk = collisions.length > 0 ? await trunkTip(repo, await findTrunk(repo)) : undefined;
  const newcomers = await collect(collisions, async (group) => {
    const aged = await collect(group, async (holder) => ({
      holder,
      onTrunk: await ageOn(repo, project, trunk, holder),
      here: await ageOn(repo, project, repo.head, holder),
    }));
    aged.sort((a, b) => b.onTrunk - a.onTrunk || b.here - a.here || compareText(a.holder.path, b.holder.path));
    return aged.slice(1).map(({ holder }) => holder);
  });
  return newcomers.flat().sort((a, b) => Number.parseInt(a.key ?? "", 10) - Number.parseInt(b.key ?? "", 10));
}
