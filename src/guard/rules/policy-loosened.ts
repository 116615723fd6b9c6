import { unique } from "../../base/lib/collections.js";
import type { Config } from "../../base/project/config/config.js";
import { RULE_NAMES, type RuleName } from "../../base/project/config/schema.js";
import { isConfigPath, MANIFEST } from "../../base/project/paths.js";
import type { Change, Rule } from "../../base/project/rule.js";
import { levelOf } from "../../base/project/rule-levels.js";
import { exists, isWithin } from "../../base/snapshot/snapshot.js";
import { homesOf } from "../../documents/increments/layouts/folders.js";

const STRICTNESS = { off: 0, warning: 1, error: 2 };

const added = <T>(old: T[], now: T[]): T[] => now.filter((each) => !old.includes(each));

function lowered(old: Config, now: Config, name: RuleName): string[] {
  const from = levelOf(old, name);
  const to = levelOf(now, name);
  return STRICTNESS[to] < STRICTNESS[from] ? [`rules.${name} goes from ${from} to ${to}`] : [];
}

function loosenedLayouts(old: Config, now: Config): string[] {
  const homes = homesOf({ config: now });
  const found = homesOf({ config: old }).flatMap(({ layout, folder, limit = Infinity }) => {
    const kept = homes.find((each) => each.layout === layout && isWithin(each.folder, folder));
    if (!kept) return `layouts no longer reads the work of ${layout}`;
    return (kept.limit ?? Infinity) > limit
      ? `the limit of ${layout} goes from ${limit} to ${kept.limit ?? "none"}`
      : [];
  });
  return unique(found);
}

async function loosenings({ before, after, ownConfig: now }: Change): Promise<string[]> {
  const old = before.config;
  const found = RULE_NAMES.flatMap((name) => lowered(old, now, name));
  const from = old.limits.maxActiveIncrements;
  const to = now.limits.maxActiveIncrements;
  if (to > from) found.push(`limits.maxActiveIncrements goes from ${from} to ${to}`);
  if (now.limits.scope !== old.limits.scope && now.limits.scope !== "repo") {
    found.push(`limits.scope goes from ${old.limits.scope} to ${now.limits.scope}`);
  }
  if (old.decisions.seal === "committed" && now.decisions.seal !== "committed") {
    found.push("decisions.seal no longer seals proposals");
  }
  // The first `sw init` writes these two, and there was no guard before it.
  const wasInUse = await exists(before.files, MANIFEST);
  if (wasInUse && old.decisions.seal !== "merged" && now.decisions.seal === "merged") {
    found.push("decisions.seal no longer seals a record before it is merged");
  }
  if (wasInUse && now.decisions.corrections && !old.decisions.corrections)
    found.push("decisions.corrections is switched on");
  found.push(...added(old.decisions.freeKeys, now.decisions.freeKeys).map((key) => `decisions.freeKeys gains ${key}`));
  for (const folder of old.decisions.folders) {
    const kept = now.decisions.folders.some((each) => isWithin(each, folder));
    if (!kept && (await exists(after.files, folder))) found.push(`${folder} is no longer a decision folder`);
  }
  found.push(...added(old.waivers.allow, now.waivers.allow).map((name) => `waivers.allow gains ${name}`));
  found.push(...added(old.ignore, now.ignore).map((glob) => `ignore gains ${glob}`));
  found.push(...loosenedLayouts(old, now));
  if (old.verify && !now.verify) found.push("verify is removed");
  if (old.tests.required && !now.tests.required) found.push("tests.required is switched off");
  if (old.strictness === "enforcing" && now.strictness !== "enforcing") found.push("strictness is no longer enforcing");
  if (wasInUse && !(await exists(after.files, MANIFEST))) {
    found.push(`${MANIFEST}, which shows that Specwarden is in use, is removed`);
  }
  return found;
}

export const policyLoosened: Rule = {
  name: "policy-loosened",
  byBase: true,
  concerns: (path) => isConfigPath(path) || path === MANIFEST,
  judge: async (change) =>
    (await loosenings(change)).map((what) => ({
      subject: what,
      path: change.ownConfig.path ?? change.before.config.path ?? MANIFEST,
      message: `The configuration now allows more: ${what}.`,
      fix: "Have a reviewer confirm that this is meant. It holds from the next commit on.",
    })),
};
