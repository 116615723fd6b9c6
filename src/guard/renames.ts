import { cached } from "../base/lib/collections.js";
import type { Config } from "../base/project/config/config.js";
import { recordNameOf } from "../documents/decisions/names.js";
import { touchedRecords } from "../documents/decisions/rules/decision-sealed.js";
import { inIncrement, touchedIncrements } from "../documents/increments/rules/touched-increments.js";
import type { Charge, Comparison } from "./charges.js";

/** The new name of each record (a path) and increment (a folder's name) that a comparison renames. */
async function newNames(comparison: Comparison, config: Config): Promise<Map<string, string>> {
  const [before, after] = [comparison.before.under(config), comparison.after.under(config)];
  const { paths } = comparison;
  const [increments, records] = await Promise.all([
    touchedIncrements({ before, after, paths: paths.filter(inIncrement) }),
    touchedRecords({ before, after, paths: paths.filter((path) => recordNameOf(after, path)) }),
  ]);
  const names = new Map<string, string>();
  for (const { was, now } of increments) if (was && now) names.set(was.id, now.id);
  for (const { was, now } of records) if (was && now) names.set(was.path, now.path);
  return names;
}

/** Gives a charge the subject that it has on the far side of a comparison, so that a rename does not hide it. */
export function renaming(comparison: () => Comparison | Promise<Comparison>): (charge: Charge) => Promise<Charge> {
  const byConfig = new Map<Config, Promise<Map<string, string>>>();
  return async (charge) => {
    const { rule, subject, config } = charge;
    const names = await cached(byConfig, config, async () => newNames(await comparison(), config));
    // The subject of a faulty shape is a part of an increment.
    const name = rule === "increment-shape" ? subject.slice(0, subject.indexOf("/")) : subject;
    return { ...charge, subject: (names.get(name) ?? name) + subject.slice(name.length) };
  };
}
