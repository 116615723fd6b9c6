import { collect, groupBy } from "../../base/lib/collections.js";
import { formatFixOptions, shellQuote } from "../../base/lib/findings.js";
import type { Change, Rule, RuleFinding } from "../../base/project/rule.js";
import { exists, nameOf } from "../../base/snapshot/snapshot.js";
import { loadRecord } from "../../documents/decisions/decisions.js";
import {
  type RecordName,
  recordNameOf,
  recordNames,
  recordsWithKey,
  sameSlug,
} from "../../documents/decisions/names.js";
import { decisionFormat } from "../../documents/decisions/rules/seal/format.js";
import { incrementFolders } from "../../documents/increments/folders.js";
import {
  holdersIn,
  inIncrement,
  numberKey,
  touchedIncrements,
} from "../../documents/increments/rules/touched-increments.js";

type Holder = { path: string };

/** `twinOf` finds the same work under another number, as when a branch is merged again after it was renumbered. */
async function collision(
  { before }: Change,
  subject: string,
  path: string,
  holders: Holder[],
  twinOf: () => Promise<Holder | undefined>,
): Promise<RuleFinding | undefined> {
  const others = holders.map((holder) => holder.path).filter((each) => each !== path);
  if (others.length === 0) return undefined;
  const twin = await twinOf();
  const drop: [string, string][] = twin
    ? [[`If it is an old copy of ${nameOf(twin.path)}`, `git rm -rf ${shellQuote(path)}`]]
    : [];
  // Where all are new, as under --all, only history tells which one should keep the number.
  const older = await collect(others, async (other) => ((await exists(before.files, other)) ? other : undefined));
  const renumber: [string, string] =
    older.length > 0
      ? ["Give it the next free number", `sw renumber ${shellQuote(path)}`]
      : ["Give the one that came later the next free number", "sw renumber"];
  return {
    subject,
    content: path,
    path,
    message: `Its number is already taken by ${others.join(" and ")}.`,
    fix: formatFixOptions(...drop, renumber),
  };
}

async function amongIncrements(change: Change): Promise<RuleFinding[]> {
  const pairs = await touchedIncrements(change);
  const numbered = pairs.flatMap(({ was, now }) => (now && (!was || numberKey(was) !== numberKey(now)) ? now : []));
  const holders = holdersIn(change.after, numbered.length);
  return collect(numbered, async (folder) =>
    collision(change, `increment ${numberKey(folder)}`, folder.path, await holders(folder), async () =>
      (await incrementFolders(change.after)).find(
        ({ slug, number }) => slug === folder.slug && number !== folder.number,
      ),
    ),
  );
}

const slotOf = ({ folder, key }: RecordName): string => `${folder}/${key}`;

/** Whether a record that history lost comes back. That mends a breach, even if its number was shared. */
async function isPutBack({ history }: Change, { path }: RecordName): Promise<boolean> {
  const lineage = await history.lineageOf(decisionFormat, { subject: path, path });
  return lineage !== undefined && lineage.latest === undefined;
}

async function amongRecords(change: Change): Promise<RuleFinding[]> {
  const { before, after, paths } = change;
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
    const named = (await recordsWithKey(after, name.key)).filter(({ folder }) => folder === name.folder);
    // An index such as 01-web/README.md has a number in its path, but is no record.
    const holders = named.length > 1 ? await collect(named, ({ path }) => loadRecord(after, path)) : named;
    if (!holders.some(({ path }) => path === name.path)) return undefined;
    const twinOf = async (): Promise<Holder | undefined> =>
      (await recordNames(after)).find(({ key, path }) => key !== name.key && sameSlug(path, name.path));
    const found = renamed ? undefined : await collision(change, slotOf(name), name.path, holders, twinOf);
    const renumbered = departed.some(({ path }) => sameSlug(path, name.path));
    return found && !renumbered && (await isPutBack(change, name)) ? undefined : found;
  });
}

export const uniqueNumber: Rule = {
  name: "unique-number",
  hasTwoParties: true,
  concerns: (path, project) => inIncrement(path) || recordNameOf(project, path) !== undefined,
  async judge(change) {
    const found = [...(await amongIncrements(change)), ...(await amongRecords(change))];
    // Two newcomers with one number are one collision.
    return [...new Map(found.map((breach) => [breach.subject, breach])).values()];
  },
};
