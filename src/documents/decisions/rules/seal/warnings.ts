// What bears on a sealed record without changing its file.

import { collect } from "../../../../base/lib/collections.js";
import { PICTURE } from "../../../../base/project/paths.js";
import type { Change, RuleFinding } from "../../../../base/project/rule.js";
import { exists, nameOf } from "../../../../base/snapshot/snapshot.js";
import { linkedPath } from "../../../../base/text/markdown/link-scan.js";
import { numberLines, showChange } from "../../../../base/text/show-change.js";
import { splitLines } from "../../../../base/text/text.js";
import { type DecisionRecord, loadRecord } from "../../decisions.js";
import { recordNames, resolvePointer } from "../../names.js";
import { unwrittenRecords } from "./unwritten.js";

const EMBED = /(?:!\[[^\]]*\]\(<?|src=["']|(?:image|figure)::? ?|^ *\[[^\]]+\]: *<?)([^\s"'<>()[\]]+)/gm;

const picturesOf = ({ path, document }: DecisionRecord): string[] =>
  [...document.text.matchAll(EMBED)].flatMap(
    ([, target = ""]) => (PICTURE.test(target) && linkedPath(path, target)) || [],
  );

/** The sealed records that mention a word, each as the base and as the result hold it. */
async function sealedMentioning(
  { before, after }: Change,
  words: string[],
): Promise<[DecisionRecord, DecisionRecord][]> {
  if (words.length === 0) return [];
  return collect(await recordNames(before), async ({ path }) => {
    const bytes = await before.files.read(path);
    if (!words.some((word) => bytes?.includes(word) || bytes?.includes(encodeURI(word)))) return undefined;
    const [was, now] = await Promise.all([loadRecord(before, path), loadRecord(after, path)]);
    return was?.sealed && now ? [was, now] : undefined;
  });
}

async function changedPictures(change: Change): Promise<RuleFinding[]> {
  const { before, after } = change;
  const changed = await collect(change.paths, async (path) =>
    PICTURE.test(path) && (await exists(before.files, path)) ? path : undefined,
  );
  const found = await collect(await sealedMentioning(change, changed.map(nameOf)), ([was, now]) =>
    collect(picturesOf(was).entries(), async ([at, path]): Promise<RuleFinding | undefined> => {
      if (!changed.includes(path)) return undefined;
      const [old, fresh] = await Promise.all([before.files.read(path), after.files.read(picturesOf(now)[at] ?? path)]);
      if (!old || fresh?.equals(old)) return undefined;
      return {
        subject: `${was.path} → ${path}`,
        path,
        message: `${was.id} is sealed and shows this picture, which is ${fresh ? "changed" : "gone"}.`,
        diff:
          fresh && path.endsWith(".svg")
            ? showChange(numberLines(splitLines(`${old}`)), numberLines(splitLines(`${fresh}`))).diff
            : undefined,
        fix: "Have a reviewer confirm that it still shows what was decided.",
      };
    }),
  );
  return found.flat();
}

/** A pointer may lead to a proposal, and a proposal may be deleted or renumbered. The pointer cannot go with it. */
async function strandedPointers(change: Change): Promise<RuleFinding[]> {
  const { before, after } = change;
  const gone = await collect(change.paths, async (path) => {
    const was = await loadRecord(before, path);
    return was && !was.sealed && !(await exists(after.files, path)) ? was : undefined;
  });
  const found = await collect(
    await sealedMentioning(
      change,
      gone.map(({ key }) => /^\d+/.exec(key)?.[0] ?? key),
    ),
    ([was, now]) =>
      collect(now.text.pointers, async ({ target, at }): Promise<RuleFinding | undefined> => {
        if (!(await resolvePointer(before, was, target)) || (await resolvePointer(after, now, target)))
          return undefined;
        const message = `${now.id} is sealed and points to ${target}, which is gone.`;
        return {
          subject: `${now.path} → ${target}`,
          path: now.path,
          line: at + 1,
          message,
          fix: "Put the proposal back and reject it.",
        };
      }),
  );
  return found.flat();
}

export async function findSealWarnings(change: Change): Promise<RuleFinding[]> {
  const found = await Promise.all([changedPictures(change), strandedPointers(change), unwrittenRecords(change)]);
  return found.flat().map((finding) => ({ ...finding, warning: true }));
}
