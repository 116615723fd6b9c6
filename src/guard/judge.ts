import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { isError } from "../base/lib/findings.js";
import type { Config } from "../base/project/config/config.js";
import { isConfigPath, mayMatter } from "../base/project/paths.js";
import { hasProject } from "../base/project/project.js";
import { newcomersFirst, withBaseHint, withSettingHint } from "./advice.js";
import { type Charge, type Comparison, compareCommits, findCharges, keyOf, retrial } from "./charges.js";
import { waiverFor } from "./excuses.js";
import { type Incoming, incomingTo, inheritedConfig, mergeOwnCharges } from "./merges.js";
import { renaming } from "./renames.js";
import type { Tree } from "./tree.js";

/** What a commit is judged with, besides its parents. */
export interface Court {
  /** The rules to run; by default all. */
  wanted?: (rule: string) => boolean;
  /** The configuration of a range's base, by which the seal is judged too. */
  baseConfig?: Config;
  /** Judges the seal in a commit that has no project, as on a branch from before `sw init`. */
  laterConfig?: Config;
  /** The trunk against the commit that is being judged. Where two sides sealed one proposal, its text stands. */
  trunk?: (merge: Tree) => Promise<Comparison>;
}

const SEAL = "decision-sealed";

/** The parent's configuration, or the commit's own if there was none. Undefined where neither has a project. */
async function judgingConfig({ before, after, paths }: Comparison): Promise<Config | undefined> {
  const old = await before.policy();
  if (old.broken || old.config.path !== undefined) return old.config;
  const own = paths.some(isConfigPath) ? await after.policy() : old;
  if (own.broken || own.config.path !== undefined) return own.config;
  return (await hasProject(before.files)) || (await hasProject(after.files)) ? old.config : undefined;
}

/** A commit may not break the configuration, since the next would then be judged by the defaults. */
async function configCharges(comparison: Comparison, config: Config): Promise<Charge[]> {
  const { broken: wasBroken } = await comparison.before.policy();
  const { broken = [] } = await (comparison.paths.some(isConfigPath) ? comparison.after : comparison.before).policy();
  return broken.map((finding) => ({
    ...finding,
    ...(wasBroken && { severity: "warning", message: `${finding.message} Until it is mended, the defaults hold.` }),
    subject: "configuration",
    content: "",
    comparison,
    config,
  }));
}

/** With no project there are no rules, but a record that is sealed on the trunk is sealed here too. */
async function judgeOutsider(
  repo: Repository,
  side: Comparison,
  incoming: Incoming[],
  court: Court,
): Promise<Charge[]> {
  const { laterConfig, trunk, wanted } = court;
  if (!laterConfig || wanted?.(SEAL) === false) return [];
  const charges = await findCharges(repo, side, laterConfig, (rule) => rule === SEAL);
  const own = await mergeOwnCharges(repo, charges, incoming, async () => false);
  if (!trunk || own.length === 0) return own;
  const sinceTrunk = await trunk(side.after);
  const onTrunk = renaming(() => compareCommits(repo, side.before, sinceTrunk.before));
  const againstTrunk = retrial(repo, () => sinceTrunk);
  return collect(own, async (charge) => (await againstTrunk(await onTrunk(charge))) && charge);
}

async function judgeSide(repo: Repository, side: Comparison, sides: Comparison[], court: Court): Promise<Charge[]> {
  if (!side.paths.some(mayMatter)) return [];
  const usual = await judgingConfig(side);
  const incoming = incomingTo(repo, side.before, sides);
  if (!usual) return judgeOutsider(repo, side, incoming, court);
  const config = (await inheritedConfig(side.before, incoming)) ?? usual;
  const charges = await withSettingHint(repo, await findCharges(repo, side, config, court.wanted), side);
  const { baseConfig, trunk } = court;
  if (baseConfig && JSON.stringify(baseConfig) !== JSON.stringify(config)) {
    charges.push(...(await findCharges(repo, side, baseConfig, (rule) => rule === SEAL)));
  }
  const againstTrunk = trunk && retrial(repo, () => trunk(side.after));
  const own = await mergeOwnCharges(repo, charges, incoming, async (charge) => Boolean(await againstTrunk?.(charge)));
  const settings = sides.every(({ paths }) => sides.length === 1 || paths.some(isConfigPath));
  return [...(settings ? await configCharges(side, config) : []), ...own];
}

/** What a commit, made or about to be, does wrong. It is given as a comparison with each of its parents. */
export async function judgeCommit(repo: Repository, comparisons: Comparison[], court: Court = {}): Promise<Charge[]> {
  if (!comparisons.some(({ paths }) => paths.some(mayMatter))) return [];
  const parents = comparisons.map(({ before }) => before);
  const sides = comparisons.map((each) => ({ ...each, others: parents.filter((parent) => parent !== each.before) }));
  const charges = (await collect(sides, (side) => judgeSide(repo, side, sides, court))).flat();
  const judged = await collect(charges, async (charge) => ({
    ...charge,
    waiver: await waiverFor(repo, charge, charge.comparison.after),
  }));
  const explained = withBaseHint(judged, court.baseConfig);
  return sides.length > 1 && court.trunk ? newcomersFirst(explained, court.trunk) : explained;
}

/** The charges that no waiver covers, each once, however many parents or configurations gave it. */
export function standing(charges: Charge[]): Charge[] {
  const byKey = new Map<string, Charge>();
  for (const charge of charges) {
    const key = `${charge.commit} ${keyOf(charge)} ${charge.rule === "config-invalid" ? charge.message : ""}`;
    const known = byKey.get(key);
    if (!charge.waiver && (!known || (isError(charge) && !isError(known)))) byKey.set(key, charge);
  }
  return [...byKey.values()];
}
