import { collect, groupBy } from "../collections.js";
import { shellWord } from "../findings.js";
import { type RecordName, recordNameOf, recordsKeyed, sameSlug } from "../model/decision-names.js";
import { toRecord } from "../model/decisions.js";
import { exists } from "../snapshot/snapshot.js";
import type { Breach, Change, Rule } from "./rule.js";
import { holdersIn, inIncrement, numberKey, touchedIncrements } from "./touched-increments.js";

function collision(subject: string, path: string, rivals: { path: string }[]): Breach | undefined {
  const others = rivals.map((rival) => rival.path).filter((each) => each !== path);
  if (others.length === 0) return undefined;
  return {
    subject,
    content: path,
    path,
    message: `Its number is already taken by ${others.join(" and ")}.`,
    fix: `Give it the next free number:  sw renumber ${shellWord(path)}`,
  };
}

async function amongIncrements(change: Change): Promise<Breach[]> {
  const pairs = await touchedIncrements(change);
  const numbered = pairs.flatMap(({ was, now }) => (now && (!was || numberKey(was) !== numberKey(now)) ? now : []));
  const holders = holdersIn(change.after, numbered.length);
  return collect(numbered, async (folder) =>
    collision(`increment ${numberKey(folder)}`, folder.path, await holders(folder)),
  );
}

const slotOf = ({ folder, key }: RecordName): string => `${folder}/${key}`;

async function amongRecords({ before, after, paths, versions }: Change): Promise<Breach[]> {
  const touched = paths.flatMap((path) => recordNameOf(after, path) ?? []).filter(({ number }) => number !== undefined);
  const states = await collect(touched, async (name) => ({
    name,
    was: await exists(before.files, name.path),
    is: await exists(after.files, name.path),
  }));
  const added = states.filter(({ was, is }) => is && !was).map(({ name }) => name);
  const departed = states.filter(({ was, is }) => was && !is).map(({ name }) => name);
  const left = groupBy(departed, slotOf);
  return collect(added, async (name) => {
    const renamed = left.get(slotOf(name))?.pop();
    const holders = (await recordsKeyed(after, name.key)).filter(({ folder }) => folder === name.folder);
    const found = renamed ? undefined : collision(slotOf(name), name.path, holders);
    // Putting back a sealed record that was deleted mends a breach, even if its number was shared.
    const renumbered = departed.some(({ path }) => sameSlug(path, name.path));
    const last = found && !renumbered ? (await versions(name.path)).at(-1) : undefined;
    return last && toRecord(before, name, last.bytes)?.sealed ? undefined : found;
  });
}

export const uniqueNumber: Rule = {
  name: "unique-number",
  concerns: (path, project) => inIncrement(path) || recordNameOf(project, path) !== undefined,
  async judge(change) {
    const found = [...(await amongIncrements(change)), ...(await amongRecords(change))];
    // Two newcomers with one number are one collision.
    return [...new Map(found.map((breach) => [breach.subject, breach])).values()];
  },
};
