import { collect } from "../collections.js";
import type { Finding } from "../findings.js";
import { recordNameOf } from "../model/decision-names.js";
import { loadRecord } from "../model/decisions.js";
import { loadIncrement } from "../model/increments.js";
import { nameOf } from "../snapshot/snapshot.js";
import type { Breach, Rule } from "./rule.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

const kindOf = ({ path = "", message }: Finding): string => `${nameOf(path)}: ${message}`;

/** The problems that were not there before. Lines shift, so they are told apart by file and message. */
export async function introduced(now: Finding[], before: () => Promise<Finding[] | undefined>): Promise<Breach[]> {
  if (now.length === 0) return [];
  const known = new Set((await before())?.map(kindOf));
  return now
    .filter((problem) => !known.has(kindOf(problem)))
    .map(({ message, path, line, fix }) => ({ subject: `${path}: ${message}`, message, path, line, fix }));
}

export const unreadable: Rule = {
  name: "unreadable",
  concerns: (path, project) => inIncrement(path) || recordNameOf(project, path) !== undefined,
  async judge(change) {
    const { before, after, paths } = change;
    const inIncrements = await collect(await touchedIncrements(change), async ({ was, now }) => {
      if (!now) return undefined;
      const { problems } = await loadIncrement(after, now);
      return introduced(problems, async () => was && (await loadIncrement(before, was)).problems);
    });
    const inRecords = await collect(paths, async (path) => {
      const problems = (await loadRecord(after, path))?.problems ?? [];
      return introduced(problems, async () => (await loadRecord(before, path))?.problems);
    });
    return [...inIncrements, ...inRecords].flat();
  },
};
