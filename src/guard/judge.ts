import { signaturesOf } from "../base/git/history/authors.js";
import { lastToTouch } from "../base/git/history/changes.js";
import { revisionOf } from "../base/git/history/commits.js";
import type { Repository } from "../base/git/repository.js";
import { collect, lazy, unique } from "../base/lib/collections.js";
import { type Finding, isError } from "../base/lib/findings.js";
import type { Config } from "../base/project/config/config.js";
import { isConfigPath, MANIFEST, mayMatter } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../base/project/rule.js";
import { levelOf } from "../base/project/rule-levels.js";
import type { History } from "../base/project/seal.js";
import { allowsWaiving, findWaiver, type StoredWaiver, type WaivedEvent } from "../base/project/waivers.js";
import { RULES } from "./rules/index.js";
import type { Comparison, Policy } from "./tree.js";
import { mayChangePolicy } from "./tree.js";

/** A finding, with what the guard needs to recognise it in another comparison or in a waiver. */
export interface Judged extends Finding, Pick<RuleFinding, "subject" | "warning" | "record"> {
  content: string;
  foundBy?: Rule;
  waiver?: StoredWaiver;
}

export interface JudgeOptions extends Pick<Change, "planned" | "errorsOnly"> {
  /** The rules to run; by default all. */
  wanted?(rule: Rule): boolean;
  /** In a plain commit every rule goes by the base's configuration. */
  plainCommit?: boolean;
  /** Judges every rule, in place of the trees' own. */
  config?: Config;
  /** Judges the seal where neither tree has a project. */
  fallback?: Config;
  /** Answers in place of git. */
  history?: Partial<History>;
}

export const isSeal = (rule: Rule): boolean => rule.seal !== undefined;

/** Whether commits that the base does not hold can seal a record. */
export const sealsOnBranches = ({ decisions }: Config): boolean => decisions.seal !== "merged";

/** The result may not break the configuration, since the next change would then be judged by the defaults. */
function brokenConfig(base: Policy, result: Policy): Judged[] {
  return (result.broken ?? []).map((finding) => ({
    ...finding,
    ...(base.broken && { severity: "warning", message: `${finding.message} Until it is mended, the defaults hold.` }),
    subject: `configuration: ${finding.message}`,
    content: "",
  }));
}

/** Most changes never ask about their past, and do not load what answers. */
function lazyHistory(repo: Repository, comparison: Comparison, before: Project, after: Project): History {
  const load = lazy(async () => (await import("./seal/lineage.js")).historyOf(repo, comparison, before, after));
  const history: History = { lineageOf: async (format, record) => (await load()).lineageOf(format, record) };
  if (comparison.between && sealsOnBranches(before.config))
    history.onBranch = async (format) => (await load()).onBranch(format);
  return history;
}

/** The part of a change that a rule has to judge, if any. */
function narrowFor(rule: Rule, change: Change): Change | undefined {
  if (levelOf(change.before.config, rule.name) === "off") return undefined;
  const paths = change.paths.filter((path) => rule.concerns(path, change.after));
  return paths.length > 0 || (rule.seal && change.history.onBranch) ? { ...change, paths } : undefined;
}

async function runRule(rule: Rule, change: Change): Promise<Judged[]> {
  const level = levelOf(change.before.config, rule.name) === "error" ? "error" : "warning";
  return collect(await rule.judge(change), async ({ waiver, content = "", ...finding }): Promise<Judged> => {
    const names = (each: StoredWaiver): boolean =>
      each.rule === rule.name && each.subject === finding.subject && each.content === content;
    const mayBeWaived = waiver === undefined && !finding.warning && allowsWaiving(change.after, rule.name);
    const covering = mayBeWaived ? await findWaiver(change, names) : (waiver ?? undefined);
    return {
      rule: rule.name,
      severity: finding.warning ? "warning" : level,
      ...finding,
      content,
      foundBy: rule,
      waiver: covering,
    };
  });
}

/** The guard's one question: may this tree become that one? What a waiver covers is returned too, with its waiver. */
export async function judge(repo: Repository, comparison: Comparison, options: JudgeOptions = {}): Promise<Judged[]> {
  const { before, after, paths, pending = false } = comparison;
  if (!comparison.between && !paths.some(mayMatter)) return [];
  const base = await before.policy();
  const mayDiffer = await mayChangePolicy(before, paths);
  const result = mayDiffer ? await after.policy() : base;
  const [first] = [base, result].filter((policy) => policy.hasProject);
  const baseConfig = options.config ?? first?.config ?? options.fallback;
  if (!baseConfig) return [];
  const ownConfig = mayDiffer && result.hasProject && !result.broken ? result.config : baseConfig;

  function changeUnder(config: Config): Change {
    // Records may move to a new folder in the change that names it.
    const folders = unique([...config.decisions.folders, ...ownConfig.decisions.folders]);
    const widened =
      folders.length > config.decisions.folders.length
        ? { ...config, decisions: { ...config.decisions, folders } }
        : config;
    const project = after.under(widened);
    return {
      before: before.under(config),
      after: project,
      // What is HEAD on a server is not HEAD for whoever pushed.
      source: pending ? revisionOf(repo, before.commit) : (before.commit?.slice(0, 10) ?? "HEAD"),
      paths: paths.filter((path) => isConfigPath(path) || !project.ignores(path)),
      settingsAlone: paths.every((path) => isConfigPath(path) || path === MANIFEST),
      ownConfig,
      pending,
      planned: options.planned,
      errorsOnly: options.errorsOnly,
      history: { ...lazyHistory(repo, comparison, before.under(config), project), ...options.history },
    };
  }
  const byBase = changeUnder(baseConfig);
  const byResult = options.plainCommit || options.config || ownConfig === baseConfig ? byBase : changeUnder(ownConfig);
  const rules = RULES.filter((rule) => (first || options.config || rule.seal) && (options.wanted?.(rule) ?? true));
  const runs = rules.flatMap((rule) => {
    const change = narrowFor(rule, rule.byBase ? byBase : byResult);
    return change ? runRule(rule, change) : [];
  });
  const found = await Promise.all(runs);
  return [...(paths.some(mayMatter) ? brokenConfig(base, result) : []), ...found.flat()];
}

export const refuses = (finding: Judged): boolean => isError(finding) && !finding.waiver;

/** The same, and says so where a refusal would vanish under the settings that come with it. */
export async function judgeWithHints(
  repo: Repository,
  comparison: Comparison,
  options: JudgeOptions = {},
): Promise<Judged[]> {
  const found = await judge(repo, comparison, options);
  if (!found.some(refuses) || !comparison.paths.some(isConfigPath)) return found;
  const { config, broken, hasProject } = await comparison.after.policy();
  if (broken || !hasProject) return found;
  const underOwn = new Map((await judge(repo, comparison, { ...options, config })).map((each) => [keyOf(each), each]));
  const hint = comparison.pending
    ? "A change is judged by the settings before it. To have the new ones count, commit the setting first."
    : "The seal is judged by the settings of the base. One that unseals has to land there first, on its own.";
  return found.map((each) => {
    const twin = underOwn.get(keyOf(each));
    if (!refuses(each) || (twin && refuses(twin))) return each;
    const message = `${each.message}\n${hint}`;
    // What was waived may be a leaked secret, which is neither shown nor to be put back.
    const fix = "Land the commit that changes waivers.allow on its own, then this one.";
    return twin?.waiver ? { ...each, message, diff: undefined, fix } : { ...each, message };
  });
}

const keyOf = ({ rule, subject }: Judged): string => `${rule} ${subject}`;

export const toFinding = ({ subject, content, warning, record, foundBy, waiver, ...finding }: Judged): Finding =>
  finding;

/** What to show: each finding once, without those that a waiver covers. A waived seal is shown as a warning. */
export function toFindings(found: Judged[]): Finding[] {
  const shown = new Map<string, Finding>();
  for (const each of found) {
    const key = `${each.commit} ${keyOf(each)}`;
    if (shown.get(key)?.severity === "error") continue;
    if (!each.waiver) shown.set(key, toFinding(each));
    else if (each.record) {
      const message = `${each.record.id} is changed under a waiver: ${each.waiver.reason}`;
      shown.set(key, { ...toFinding(each), severity: "warning", message, fix: undefined });
    }
  }
  return [...shown.values()];
}

/** Judges two commits, and lays each finding to the last commit between them that touched its path. */
export async function judgeLanded(repo: Repository, comparison: Comparison): Promise<Judged[]> {
  const found = await judgeWithHints(repo, comparison);
  if (found.length === 0 || !comparison.between) return found;
  const commits = (await comparison.between()).filter(({ id }) => id !== "");
  const culprits = found.map(({ path }) => lastToTouch(commits, path));
  const signed = await signaturesOf(
    repo,
    culprits.filter((commit) => commit !== undefined),
  );
  return found.map((each, at) => ({ ...each, ...(culprits[at] && signed(culprits[at])) }));
}

/** What a waiver for a finding has to name. */
export const eventOf = ({ rule, subject, content, record }: Judged): WaivedEvent => ({
  rule,
  subject,
  content,
  wording: record?.wording?.(),
});
