import { unique } from "../lib/collections.js";
import { nameOf, parentOf } from "../snapshot/snapshot.js";

interface Candidate {
  path: string;
  title: string;
}

const FILLER = new Set("adr and are for from into not our over that the this use using via with".split(" "));

const wordsOf = (text: string): string[] =>
  (text.toLowerCase().match(/\p{L}{3,}/gu) ?? []).filter((word) => !FILLER.has(word));

/** How many of a path's last parts the text spells out, as a link does. */
function pathScore(path: string, text: string): number {
  const stem = path.replace(/\.\w+$/, "");
  // A name with words in it is distinct without its extension. "ADR-0003" is not.
  const parts = (wordsOf(nameOf(stem)).length > 0 ? stem : path).toLowerCase().split("/");
  return parts.filter((_, at) => text.includes(parts.slice(at).join("/"))).length;
}

/** How many of the words that set a title apart from its rivals are in the text. One word of many is chance. */
function titleScore(candidate: Candidate, rivals: Candidate[], said: Set<string>): number {
  const theirs = new Set(rivals.flatMap(({ title }) => wordsOf(title)));
  const own = unique(wordsOf(candidate.title)).filter((word) => !theirs.has(word));
  const hits = own.filter((word) => said.has(word)).length;
  return hits >= Math.min(2, own.length / 2) ? hits : 0;
}

function best<T>(candidates: T[], scoreOf: (candidate: T) => number): T[] {
  const scores = candidates.map(scoreOf);
  const highest = Math.max(...scores);
  return candidates.filter((_, at) => scores[at] === highest);
}

/** A record that is a folder's README is linked to by the folder. */
const linkedAs = (path: string): string => (/^(?:readme|index)\./i.test(nameOf(path)) ? parentOf(path) : path);

/**
 * Narrows documents that share an ID down to those that the text around a mention points to: by a link, or else by
 * words of the title. More than one is left if the text does not tell.
 */
export function narrowByContext<T extends Candidate>(candidates: T[], context: string): T[] {
  if (candidates.length < 2) return candidates;
  const text = context.toLowerCase().replaceAll("%20", " ");
  const linked = best(candidates, ({ path }) => pathScore(linkedAs(path), text));
  const said = new Set(wordsOf(text));
  return best(linked, (candidate) =>
    titleScore(
      candidate,
      linked.filter((each) => each !== candidate),
      said,
    ),
  );
}
