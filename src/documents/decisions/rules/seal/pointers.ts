import { collect, groupBy } from "../../../../base/lib/collections.js";
import type { Project } from "../../../../base/project/project.js";
import { exists } from "../../../../base/snapshot/snapshot.js";
import { type DecisionRecord, loadRecord } from "../../decisions.js";
import { pointerTargets, type RecordName, resolvePointer, targetName, unescapedTarget } from "../../names.js";
import { readDecisionName, recordStem } from "../../read/file-name.js";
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
  // What may stand beside a new pointer: the title of its target, and the day on which it was added.
  const captions = await collect(added, async (pointer) => {
    const mark = now.text.layout.marks.find(({ pointers }) => pointers.includes(pointer));
    const target = await targetOf(pointer, now, after);
    if (!mark || !target || inherited.has(pointer)) return undefined;
    return { mark, title: target.status === "proposed" ? "" : target.title };
  });
  return brokenRemarks(was, now, captions);
}

interface Versions {
  was: DecisionRecord;
  now: DecisionRecord;
  before: Project | undefined;
  after: Project;
}

const slugOf = ({ path }: RecordName): string => readDecisionName(path).slug;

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

/** Without the zeros that pad a number. */
const wordsOf = (text: string): string[] =>
  (
    text
      .normalize("NFC")
      .toLowerCase()
      .match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? []
  ).map((word) => word.replace(/^0+(?=\d)/, ""));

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
  const record = await targetOf(pointer, now, after);
  if (!record) return `A new pointer must lead to a decision record, and ${target} does not.`;
  const headings = target.includes("#") ? record.outline.headings.map(({ text }) => text).join(" ") : "";
  const inTarget = new Set(wordsOf(`${record.id} ${record.path} ${headings}`));
  if (!wordsOf(unescapedTarget(target)).every((word) => inTarget.has(word))) {
    return `A new link must lead to a decision record by its name: ${record.path}.`;
  }
  if (label === undefined || label === old?.label) return undefined;
  const inId = new Set(wordsOf(`ADR ${record.id} md mdx adoc rst`));
  const withoutId = (text: string): string =>
    wordsOf(text)
      .filter((word) => !inId.has(word) && !/^\d+$/.test(word))
      .join(" ");
  const titles = [record.title, record.text.layout.title?.text ?? "", recordStem(record.path), record.path];
  // A proposal can still be reworded or deleted, so its title could carry anything in. A link that moves keeps its words.
  const allowed = ["", old?.label ?? "", ...(record.status === "proposed" ? [] : titles)];
  const numbers = new Set(wordsOf([record.id, ...allowed].join(" ")));
  const isPlain = wordsOf(label).every((word) => !/^\d+$/.test(word) || numbers.has(word));
  if (isPlain && allowed.map(withoutId).includes(withoutId(label))) return undefined;
  return `A new link's text may hold only the ID of ${record.id}, and its title once that is decided.`;
}
