// What a refusal should say beyond its rule's own words. Nothing here changes a verdict.

import type { Repository } from "../base/git/repository.js";
import { collect, unique } from "../base/lib/collections.js";
import { isError, shellQuote } from "../base/lib/findings.js";
import type { Config } from "../base/project/config/config.js";
import { isConfigPath } from "../base/project/paths.js";
import { exists } from "../base/snapshot/snapshot.js";
import { type Charge, type Comparison, keyOf, retrial } from "./charges.js";
import { RULES } from "./rules/index.js";
import type { Tree } from "./tree.js";

/** Says so where a refusal would vanish under the settings that come with it. */
export async function withSettingHint(repo: Repository, charges: Charge[], comparison: Comparison): Promise<Charge[]> {
  if (!comparison.paths.some(isConfigPath)) return charges;
  const own = await comparison.after.policy();
  const underOwn = retrial(repo, () => comparison);
  const hint = "A change is judged by the settings before it. To have the new ones count, commit the setting first.";
  return collect(charges, async (charge) => {
    if (!isError(charge) || own.broken || (await underOwn(charge, own.config))?.severity === "error") return charge;
    return { ...charge, message: `${charge.message}\n${hint}` };
  });
}

/** Says so where only the settings of a range's base refuse: under the commit's own it passes, or is waived. */
export function withBaseHint(charges: Charge[], base: Config | undefined): Charge[] {
  const hint = "The seal is also judged by the settings of the base. One that unseals has to land there first.";
  return charges.map((charge) => {
    if (charge.config !== base) return charge;
    const twins = charges.filter((each) => each.config !== base && isError(each) && keyOf(each) === keyOf(charge));
    if (twins.some(({ waiver }) => !waiver)) return charge;
    const message = `${charge.message}\n${hint}`;
    if (twins.length === 0) return { ...charge, message };
    // What was waived may be a leaked secret, which is neither shown nor to be put back.
    const fix = "Push or merge the commit that changes waivers.allow on its own, then this one.";
    return { ...charge, message, diff: undefined, fix, pastFix: undefined };
  });
}

/** A merge is charged with a collision from both sides, and the first is shown. Others may build on the trunk's number. */
export async function newcomersFirst(
  charges: Charge[],
  trunk: (merge: Tree) => Promise<Comparison>,
): Promise<Charge[]> {
  const collisions = charges.filter(({ rule }) => rule === "unique-number");
  const [first] = collisions;
  if (!first) return charges;
  const { files } = (await trunk(first.comparison.after)).before;
  const settled = await collect(collisions, async (each) =>
    (await exists(files, each.path ?? "")) ? each : undefined,
  );
  return [...charges.filter((each) => !settled.includes(each)), ...settled];
}

const MOST_PATHS = 4;

/** Says so where a rule refuses what is staged and has nothing against the working tree. */
export async function withStagingHint(
  charges: Charge[],
  worktree: Comparison,
  inWorktree: Charge[],
): Promise<Charge[]> {
  const broken = new Set(inWorktree.filter(isError).map(({ rule }) => rule));
  return collect(charges, async (charge) => {
    const unstaged = isError(charge) && !broken.has(charge.rule) ? await unstagedFor(charge, worktree) : [];
    if (unstaged.length === 0) return charge;
    const stage =
      unstaged.length > MOST_PATHS
        ? "See what is left out:  git status"
        : `Stage the rest:  git add ${unstaged.map(shellQuote).join(" ")}`;
    const message = `${charge.message}\nThe working tree would pass, but some of its changes are not staged.`;
    return { ...charge, message, fix: charge.fix ? `${stage}\n${charge.fix}` : stage };
  });
}

async function unstagedFor({ rule, config, comparison }: Charge, worktree: Comparison): Promise<string[]> {
  const project = worktree.after.under(config);
  const rules = RULES.filter(({ name }) => name === rule);
  const paths = unique([...worktree.paths, ...comparison.paths]);
  return collect(paths, async (path) => {
    if (!rules.some(({ concerns }) => concerns(path, project))) return undefined;
    const [staged, saved] = await Promise.all([comparison.after.files.read(path), project.files.read(path)]);
    return (staged && saved ? staged.equals(saved) : staged === saved) ? undefined : path;
  });
}
