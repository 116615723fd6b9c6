import { changesWithin } from "../base/git/changes.js";
import { parentsOf } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { type StoredWaiver, validWaivers } from "../base/project/waivers.js";
import { exists } from "../base/snapshot/snapshot.js";
import { type Charge, compareCommits, retrial } from "./charges.js";
import { commitTree, type Tree } from "./tree.js";

/** How often the same event has happened in the history behind a charge. */
async function earlierEvents(repo: Repository, charge: Charge): Promise<number> {
  const { commit } = charge.comparison.before;
  if (!commit || !charge.path) return 0;
  const commits = new Set((await changesWithin(repo, commit, [charge.path])).map((each) => each.commit));
  let events = 0;
  for (const id of commits) {
    const parents = await parentsOf(repo, id);
    if (parents.length > 1) continue;
    const earlier = await retrial(repo, () => compareCommits(repo, commitTree(repo, parents[0]), commitTree(repo, id)))(
      charge,
    );
    if (earlier?.content === charge.content) events++;
  }
  return events;
}

/** The waiver in `tree` that covers a charge: it names this very event, and no earlier one has used it up. */
export async function waiverFor(repo: Repository, charge: Charge, tree: Tree): Promise<StoredWaiver | undefined> {
  const { rule, subject, content, config, comparison } = charge;
  if (!config.waivers.allow.some((name) => name === rule)) return undefined;
  const matching = (await validWaivers(tree.under(config))).filter(
    (waiver) => waiver.rule === rule && waiver.subject === subject && waiver.content === content,
  );
  const [fresh] = await collect(matching, async (waiver) =>
    (await exists(comparison.before.files, waiver.path)) ? undefined : waiver,
  );
  if (fresh || matching.length === 0) return fresh;
  return matching[await earlierEvents(repo, charge)];
}
