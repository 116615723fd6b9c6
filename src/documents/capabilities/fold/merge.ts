import { diffArrays } from "diff";
import { unique } from "../../../base/lib/collections.js";
import { outline } from "../../../base/text/markdown/outline.js";
import { nameKey, readRequirements } from "../read/requirements.js";
import { missingFrom, type Sentence, sameSentences, sentencesOf } from "./sentences.js";

// A three-way merge of one requirement. `base` is what the delta's author saw, `ours` what the delta makes of it,
// and `theirs` what the spec says now. Git merges by line, which fails on a paragraph that is one line or was
// rewrapped, and on two scenarios that were both added at the end. So this goes by scenario, then by sentence.

/** Replaces the sentences of the base from `at` up to `end`. */
interface Hunk {
  at: number;
  end: number;
  insert: Sentence[];
}

interface Side {
  hunks: Hunk[];
  /** This side's form of each sentence of the base that it keeps, by index in the base. */
  kept: Map<number, Sentence>;
}

function compare(base: Sentence[], side: Sentence[]): Side {
  const keys = (sentences: Sentence[]): string[] => sentences.map(({ key }) => key);
  // The time of the search grows with the square of the difference, so a huge one counts as a rewrite.
  const parts = diffArrays(keys(base), keys(side), { maxEditLength: 1000 });
  if (!parts) return { hunks: [{ at: 0, end: base.length, insert: side }], kept: new Map() };
  const result: Side = { hunks: [], kept: new Map() };
  let at = 0;
  let sideAt = 0;
  for (const { added, removed, count } of parts) {
    const sentences = removed ? [] : side.slice(sideAt, sideAt + count);
    const end = added ? at : at + count;
    const last = result.hunks.at(-1);
    if (!added && !removed) for (const [index, each] of sentences.entries()) result.kept.set(at + index, each);
    else if (last?.end === at) Object.assign(last, { end, insert: last.insert.concat(sentences) });
    else result.hunks.push({ at, end, insert: sentences });
    at = end;
    sideAt += sentences.length;
  }
  return result;
}

const isSameHunk = (a: Hunk, b: Hunk): boolean => a.at === b.at && a.end === b.end && sameSentences(a.insert, b.insert);

function collide(base: Sentence[], first: Hunk, second: Hunk): boolean {
  if (second.at !== first.end) return second.at < first.end;
  const bothInsert = first.at === second.end;
  const deletesParagraphStart =
    first.insert.length === 0 && base.slice(first.at, first.end).some((each) => !each.continues);
  return bothInsert || (deletesParagraphStart && second.insert[0]?.continues === true);
}

/** Whether `ours` holds all that `theirs` added to the base, and nothing that it removed. */
function includesChange(base: Sentence[], ours: Sentence[], theirs: Sentence[]): boolean {
  const added = missingFrom(base, theirs);
  const removed = missingFrom(theirs, base);
  if (added.length + removed.length === 0) return false;
  return missingFrom(ours, added).length === 0 && missingFrom(ours, removed).length === removed.length;
}

function mergeSentences(base: Sentence[], ours: Sentence[], theirs: Sentence[]): Sentence[] | undefined {
  if (sameSentences(base, ours)) return theirs;
  if (sameSentences(base, theirs) || includesChange(base, ours, theirs)) return ours;
  const mine = compare(base, ours);
  const other = compare(base, theirs);
  const hunks = mine.hunks
    .concat(other.hunks.filter((hunk) => !mine.hunks.some((each) => isSameHunk(each, hunk))))
    .sort((a, b) => a.at - b.at || a.end - b.end);
  if (hunks.some((hunk, index) => index > 0 && collide(base, hunks[index - 1] as Hunk, hunk))) return undefined;

  const formOf = (original: Sentence, at: number): Sentence => {
    const own = mine.kept.get(at) ?? original;
    const reformatted = own.text !== original.text || own.gap !== original.gap;
    return reformatted ? own : (other.kept.get(at) ?? original);
  };
  const merged = base.map(formOf);
  for (const { at, end, insert } of hunks.reverse()) merged.splice(at, end - at, ...insert);
  return merged;
}

/** The statement under the key "", then each scenario with its heading, under its name. */
function partsOf(lines: string[]): Map<string, Sentence[]> {
  const scenarios = readRequirements(outline(lines.join("\n")))[0]?.scenarios ?? [];
  const parts = new Map([["", sentencesOf(lines.slice(1, scenarios[0]?.at))]]);
  for (const [index, { name, at }] of scenarios.entries()) {
    let key = nameKey(name);
    while (parts.has(key)) key += "\n";
    const sentences = sentencesOf(["", ...lines.slice(at, scenarios[index + 1]?.at)]);
    parts.set(key, sentences);
  }
  return parts;
}

/**
 * The lines below the heading, with the changes of both sides; undefined if they touch the same place.
 * `dropped` names the scenarios that the delta removes or renames, whether or not its base had them.
 */
export function mergeRequirement(
  texts: { base: string[]; ours: string[]; theirs: string[] },
  dropped: string[] = [],
): string[] | undefined {
  const base = partsOf(texts.base);
  const ours = partsOf(texts.ours);
  const theirs = partsOf(texts.theirs);
  for (const key of dropped.map(nameKey)) if (!base.has(key)) theirs.delete(key);
  const keepsOrder = [...ours.keys()].filter((key) => base.has(key)).join() === [...base.keys()].join();
  let text = "";
  for (const key of unique(keepsOrder ? [...theirs.keys(), ...ours.keys()] : [...ours.keys(), ...theirs.keys()])) {
    const was = base.get(key) ?? [];
    const mine = ours.get(key) ?? [];
    const other = theirs.get(key) ?? [];
    const removedAndEdited = key !== "" && [mine, other].some(({ length }) => length === 0) && was.length > 0;
    if (removedAndEdited && !sameSentences(was, mine) && !sameSentences(was, other)) return undefined;
    const merged = mergeSentences(was, mine, other);
    if (!merged) return undefined;
    text += merged.map(({ gap, text }) => gap + text).join("");
  }
  return text === "" ? [] : text.replace(/^[ \t]*\n?/, "").split("\n");
}

/** Whether a delta's text holds every sentence that `later` added to `base`: then its author has read `later`. */
export function showsKnowledgeOf(later: string[], base: string[], delta: string[]): boolean {
  const added = missingFrom(sentencesOf(base), sentencesOf(later));
  return added.length > 0 && missingFrom(sentencesOf(delta), added).length === 0;
}
