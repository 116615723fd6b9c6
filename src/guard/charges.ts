import { revisionOf } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { cached, unique } from "../base/lib/collections.js";
import type { Finding } from "../base/lib/findings.js";
import type { Config } from "../base/project/config/config.js";
import { isConfigPath } from "../base/project/paths.js";
import type { RuleFinding } from "../base/project/rule.js";
import { levelOf } from "../base/project/rule-levels.js";
import type { StoredWaiver } from "../base/project/waivers.js";
import { RULES } from "./rules/index.js";
import { type Comparison, compareCommits } from "./tree.js";
import { versionsOf } from "./versions.js";

export { type Comparison, compareCommits };

/** A finding, with what the guard needs to recognise it in another comparison or in a waiver. */
export interface Charge extends Finding, Pick<RuleFinding, "pastFix"> {
  subject: string;
  content: string;
  /** What it was found in, and by which configuration. */
  comparison: Comparison;
  config: Config;
  /** The waiver that excuses it. */
  waiver?: StoredWaiver;
}

export const keyOf = ({ rule, subject }: Charge): string => `${rule} ${subject}`;

export function toFinding({ subject, content, comparison, config, waiver, pastFix, ...finding }: Charge): Finding {
  const parent = comparison.before.commit;
  return finding.commit && parent && pastFix ? { ...finding, fix: pastFix(parent.slice(0, 10)) } : finding;
}

/** Runs the rules on a comparison under one configuration. Nothing is excused yet. */
export async function findCharges(
  repo: Repository,
  comparison: Comparison,
  config: Config,
  wanted: (rule: string) => boolean = () => true,
): Promise<Charge[]> {
  const { commit } = comparison.before;
  const source = revisionOf(repo, commit);
  const own = comparison.paths.some(isConfigPath) ? await comparison.after.policy() : undefined;
  const ownConfig = own && !own.broken ? own.config : config;
  // Records may move to a new folder in the commit that names it.
  const folders = ownConfig !== config && unique([...config.decisions.folders, ...ownConfig.decisions.folders]);
  const before = comparison.before.under(config);
  const widened = folders ? { ...config, decisions: { ...config.decisions, folders } } : config;
  const after = comparison.after.under(widened);
  const others = (comparison.others ?? []).map((tree) => tree.under(config));
  const looked = comparison.paths.filter((path) => isConfigPath(path) || !after.ignores(path));
  const versions = async (path: string): ReturnType<typeof versionsOf> =>
    commit ? versionsOf(repo, commit, before, path) : [];

  const found = RULES.flatMap((rule) => {
    const severity = levelOf(config, rule.name);
    if (severity === "off" || !wanted(rule.name)) return [];
    const paths = looked.filter((path) => rule.concerns(path, after));
    if (paths.length === 0) return [];
    const toCharge = ({ warning, ...breach }: RuleFinding): Charge => ({
      rule: rule.name,
      severity: warning ? "warning" : severity,
      content: "",
      ...breach,
      comparison,
      config,
    });
    const change = { before, after, source, paths, ownConfig, others, versions };
    return rule.judge(change).then((breaches) => breaches.map(toCharge));
  });
  return (await Promise.all(found)).flat();
}

/** Looks charges up in another comparison, which is judged once for each rule and configuration asked about. */
export function retrial(
  repo: Repository,
  comparison: () => Comparison | Promise<Comparison>,
): (charge: Charge, config?: Config) => Promise<Charge | undefined> {
  let compared: Comparison | Promise<Comparison> | undefined;
  const verdicts = new Map<Config, Map<string, Promise<Map<string, Charge>>>>();
  return async (charge, config = charge.config) => {
    const byRule = cached(verdicts, config, () => new Map<string, Promise<Map<string, Charge>>>());
    const found = cached(byRule, charge.rule, async () => {
      compared ??= comparison();
      const charges = await findCharges(repo, await compared, config, (rule) => rule === charge.rule);
      return new Map(charges.map((each) => [keyOf(each), each]));
    });
    return (await found).get(keyOf(charge));
  };
}
