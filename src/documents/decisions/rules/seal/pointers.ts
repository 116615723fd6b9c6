import { groupBy } from "../../../../base/lib/collections.js";
import type { Project } from "../../../../base/project/project.js";
import { exists, nameOf } from "../../../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecord } from "../../decisions.js";
import { pointerTargets, type RecordName, resolvePointer, targetName, unescapedTarget } from "../../names.js";
import { readDecisionName } from "../../read/file-name.js";
import type { Mark } from "../../read/marks.js";
import type { Pointer } from "../../read/values.js";
import type { Fault } from "./marks.js";
import { brokenRemarks } from "./remarks.js";

/** Pointers may be added, and may follow their records. None may vanish, turn elsewhere or carry words of its own. */
export async function brokenPointers(
  was: DecisionRecord,
  now: DecisionRecord,
  after: Project,
  before?: Project,
): Promise<Fault | undefined> {
  const written = ({ verb, target, label }: Pointer): string => JSON.stringify([verb, target, label]);
  const unmatched = groupBy(was.text.pointers, written);
  const added = now.text.pointers.filter((pointer) => !unmatched.get(written(pointer))?.pop());
  const byVerb = groupBy(added, ({ verb }) => verb);
  const inherited = new Map<Pointer, Pointer>();
  for (const old of [...unmatched.values()].flat()) {
    // Pointers that follow their records keep their order, so each search goes on where the last one ended.
    const candidates = byVerb.get(old.verb) ?? [];
    const first = candidates[0];
    let heir = candidates.shift();
    while (heir && !(await follows(old, heir, { was, now, before, after }))) heir = candidates.shift();
    if (!heir)
      return { why: "A pointer to another record cannot be removed or turned elsewhere.", was: old.at, now: first?.at };
    inherited.set(heir, old);
  }
  for (const pointer of added) {
    const why = await whyNotPointer(pointer, inherited.get(pointer), now, after);
    if (why) return { why, was: inherited.get(pointer)?.at, now: pointer.at };
  }
  const fresh = new Set(added.filter((pointer) => !inherited.has(pointer)));
  const captions = new Map<Mark, Promise<Set<string>>>();
  return brokenRemarks(was, now, async (mark, words) => {
    const known =
      captions.get(mark) ??
      captionsOf(
        mark,
        mark.pointers.filter((each) => fresh.has(each)),
        now,
        after,
      );
    captions.set(mark, known);
    return (await known).delete(spelling(words));
  });
}

interface Versions {
  was: DecisionRecord;
  now: DecisionRecord;
  before: Project | undefined;
  after: Project;
}

const slugOf = ({ path }: RecordName): string => readDecisionName(nameOf(path)).slug;

/** Whether `heir` names the record that `old` named, under its present name. */
async function follows(old: Pointer, heir: Pointer, { was, now, before, after }: Versions): Promise<boolean> {
  const target = await resolvePointer(after, now, heir.target);
  if (!target) return false;
  const meant = await pointerTargets(before ?? after, was, old.target);
  if (meant.some(({ path }) => path === target.path)) return true;
  const named = readDecisionName(targetName(was, old.target));
  const gone: RecordName[] = [];
  for (const each of meant) if (!(await exists(after.files, each.path))) gone.push(each);
  // Renamed, it keeps its number. Renumbered, it keeps the rest of its name.
  if (gone.some((each) => each.key === target.key || slugOf(each) === slugOf(target))) return true;
  if (named.slug !== "" && meant.some((each) => slugOf(each) === named.slug)) return false;
  return named.slug !== "" && (named.slug === slugOf(target) || (meant.length === 0 && named.key === target.key));
}

const wordsOf = (text: string): string[] =>
  (
    text
      .normalize("NFC")
      .toLowerCase()
      .match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? []
  ).map((word) => word.replace(/^0+(?=\d)/, ""));

const spelling = (text: string): string => wordsOf(text).join(" ");

async function targetOf(pointer: Pointer, from: DecisionRecord, project: Project): Promise<DecisionRecord | undefined> {
  const name = await resolvePointer(project, from, pointer.target);
  return name && loadRecord(project, name.path);
}

async function whyNotPointer(
  pointer: Pointer,
  old: Pointer | undefined,
  now: DecisionRecord,
  after: Project,
): Promise<string | undefined> {
  const { label, target } = pointer;
  // A bare ID has no room for words. Whether it exists is for other rules to say.
  if (label === undefined && /^(?:adr[-_ ]?)?[\d-]+$/i.test(target)) return undefined;
  const record = await targetOf(pointer, now, after);
  if (!record) return `A new link must lead to a decision record, and ${target} does not.`;
  const title = `${record.title} ${record.text.layout.title?.text ?? ""}`;
  const headings = target.includes("#") ? record.outline.headings.map(({ text }) => text).join(" ") : "";
  const inTarget = new Set(wordsOf(`${record.id} ${record.path} ${headings}`));
  if (!wordsOf(unescapedTarget(target)).every((word) => inTarget.has(word))) {
    return `A new link must lead to a decision record by its name: ${record.path}.`;
  }
  const inLabel = new Set(wordsOf(`ADR ${record.id} ${title} ${record.path}`));
  // A link that follows its record may keep the words that it had.
  const had = wordsOf(old?.label ?? "").filter((word) => !/^\d+$/.test(word));
  const foreign = (words: string[]): string => words.filter((word) => !inLabel.has(word)).join(" ");
  const text = foreign(wordsOf(label ?? ""));
  if (label === old?.label || text === "" || text === foreign(had)) return undefined;
  return `A new link's text may hold only the ID, title or file name of ${record.id}.`;
}

/** What may stand beside a new pointer: its target's title, and the day on which it was added. */
async function captionsOf(
  mark: Mark,
  pointers: Pointer[],
  from: DecisionRecord,
  project: Project,
): Promise<Set<string>> {
  const targets = await Promise.all(pointers.map((pointer) => targetOf(pointer, from, project)));
  const titles = targets.flatMap((record) => record?.title ?? []);
  return new Set([...titles, ...(pointers.length > 0 ? mark.dates : [])].map(spelling));
}
