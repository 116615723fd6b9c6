// What counts as a slip of the pen. docs/enforcement/guard.md states these bounds in a table: keep the two alike.

import { diffArrays } from "diff";
import { distance } from "fastest-levenshtein";
import { groupBy } from "../../../base/lib/collections.js";
import type { ChangedWords } from "../../../base/project/rule.js";
import { proseTokens, type Token } from "../../../base/text/tokens.js";

const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

const NUMBERS = wordSet(`zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
  sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety hundred hundreds thousand
  thousands million millions billion billions first second third fourth fifth sixth seventh eighth ninth tenth half
  once twice double triple eins zwei drei vier fünf sechs sieben acht neun zehn deux trois quatre cinq sept huit neuf
  cuatro cinco siete nueve`);

const NEGATION_OR_OBLIGATION =
  wordSet(`no not never none nor neither nothing nobody nowhere without cannot unless except
  only always must shall should may might can could will would need needs ought required optional mandatory
  forbidden prohibited recommended allowed nicht nichts nie niemals kein keine keinen keinem keiner ohne muss müssen soll
  sollen darf dürfen kann können ne pas jamais sans aucun aucune doit doivent peut peuvent nunca sin debe deben puede
  pueden não deve devem non niet geen nooit moet moeten не нет никогда должен должна должны`);

const ARTICLES = wordSet("a an the");

/** A word of up to this many letters is too close to other words to lose or gain one. */
const SHORT = 4;

/** What a correction has to keep: words, signs and code, without punctuation, markup and the targets of links. */
interface Unit extends Token {
  /** In lower case, without apostrophes. */
  key: string;
  /** A capital A after a word is a name, as in "option A". */
  isArticle: boolean;
}

const keyOf = (text: string): string => text.toLowerCase().replace(/['’]/g, "");

function unitsOf(tokens: Token[]): Unit[] {
  const visible = tokens.filter(({ text }) => text !== " ");
  return visible.flatMap((token, at) => {
    if (token.kind === "punctuation" || token.kind === "markup" || token.kind === "target") return [];
    const key = keyOf(token.text);
    const isName = token.text === "A" && (visible[at - 1]?.kind === "word" || visible[at + 1]?.kind !== "word");
    return { ...token, key, isArticle: token.kind === "word" && ARTICLES.has(key) && !isName };
  });
}

const carriesWeight = ({ text, key }: Unit): boolean =>
  /\p{N}|n['’]t$/iu.test(text) || NUMBERS.has(key) || NEGATION_OR_OBLIGATION.has(key);

const isAbbreviation = ({ text }: Unit): boolean => /^\p{Lu}{2,}s?$/u.test(text);

const isPlainWord = (unit: Unit | undefined): unit is Unit => unit?.kind === "word" && !carriesWeight(unit);

function isSwap(old: string, fresh: string): boolean {
  const at = [...old].findIndex((letter, index) => letter !== fresh[index]);
  return at >= 0 && fresh === old.slice(0, at) + old.charAt(at + 1) + old.charAt(at) + old.slice(at + 2);
}

function isMisspelling(old: string, fresh: string): boolean {
  if (old === fresh || isSwap(old, fresh)) return true;
  // In a script without letter case, one sign can be a word.
  if (!/^\p{Ll}+$/u.test(old + fresh) || Math.max(old.length, fresh.length) <= SHORT) return false;
  return old.slice(0, 2) === fresh.slice(0, 2) && distance(old, fresh) <= 2;
}

function isSame(old: Unit, fresh: Unit, previous: Unit | undefined): boolean {
  if (old.kind === "url" && fresh.kind === "url") return true;
  if (old.text === fresh.text) return old.kind === fresh.kind;
  if (old.kind !== "word" || fresh.kind !== "word" || old.key !== fresh.key) return false;
  // Case tells 8 MB from 8 Mb, and MUST from must.
  const isUnit =
    /^\p{N}/u.test(old.text) ||
    (/\p{N}$/u.test(previous?.text ?? "") && old.key.length <= SHORT && /.\p{Lu}/u.test(old.text + fresh.text));
  return !isUnit && !(NEGATION_OR_OBLIGATION.has(old.key) && isAbbreviation(old) !== isAbbreviation(fresh));
}

/** How many units of `parts`, from `at` on, spell `whole`: a compound that was joined, or words that became code. */
function countParts(whole: Unit | undefined, parts: Unit[], at: number): number {
  if (whole?.kind === "code") {
    const inside = unitsOf(proseTokens(whole.text.replace(/^`+|`+$/g, "")));
    return inside.every(({ text }, index) => parts[at + index]?.text === text) ? inside.length : 0;
  }
  const pair = parts.slice(at, at + 2);
  const joins = isPlainWord(whole) && pair.length === 2 && pair.every((part) => isPlainWord(part) && !part.isArticle);
  return joins && pair.map(({ key }) => key).join("") === whole.key ? 2 : 0;
}

/** An article, or a word that repeats the one before it. */
const isFiller = (units: Unit[], at: number): boolean =>
  isPlainWord(units[at]) && (units[at].isArticle || units[at].key === units[at - 1]?.key);

/** What a word was before the earlier corrections. */
function originsOf(key: string, earlier: ChangedWords[], seen = new Set<string>()): string[] {
  if (seen.has(key)) return [key];
  seen.add(key);
  const keysIn = (text: string): string[] => unitsOf(text.split(" ").flatMap(proseTokens)).map((unit) => unit.key);
  const sources = earlier.filter((change) => keysIn(change.new).includes(key) && !keysIn(change.old).includes(key));
  const former = sources.flatMap((change) => keysIn(change.old));
  if (earlier.some((change) => change.old.includes("`") && keysIn(change.old).includes(key))) return [];
  return former.length > 0 ? former.flatMap((each) => originsOf(each, earlier, seen)) : [key];
}

/** The first change that is no slip of the pen, in words. Each word is measured from before its `earlier` corrections. */
export function findOutOfBounds(was: Token[], now: Token[], earlier: ChangedWords[]): string | undefined {
  const old = unitsOf(was);
  const fresh = unitsOf(now);
  const isSlip = (from: Unit | undefined, to: Unit | undefined): boolean => {
    if (!isPlainWord(from) || !isPlainWord(to) || isAbbreviation(from) || isAbbreviation(to) || from.key === to.key)
      return false;
    return (
      isMisspelling(from.key, to.key) && originsOf(from.key, earlier).some((origin) => isMisspelling(origin, to.key))
    );
  };
  let oldAt = 0;
  let freshAt = 0;
  /** How many units of each side the next change takes. */
  function nextStep(): [number, number] | undefined {
    const from = old[oldAt];
    const to = fresh[freshAt];
    if (from && to && isSame(from, to, old[oldAt - 1])) return [1, 1];
    const joined = countParts(to, old, oldAt);
    if (joined > 0) return [joined, 1];
    const split = countParts(from, fresh, freshAt);
    if (split > 0) return [1, split];
    if (isSlip(from, to)) return [1, 1];
    if (isFiller(old, oldAt)) return [1, 0];
    return isFiller(fresh, freshAt) ? [0, 1] : undefined;
  }
  while (oldAt < old.length || freshAt < fresh.length) {
    const step = nextStep();
    const quote = (units: Unit[], at: number): string =>
      JSON.stringify(
        units
          .slice(at, at + 3)
          .map(({ text }) => text)
          .join(" ")
          .slice(0, 60),
      );
    if (!step) return `${quote(old, oldAt)} becomes ${quote(fresh, freshAt)}`;
    oldAt += step[0];
    freshAt += step[1];
  }
  return undefined;
}

const spell = (tokens: Token[]): string[] => tokens.map(({ text }) => text);

/** What changed, for the file that puts it on record. */
export function changedWords(was: Token[], now: Token[]): ChangedWords[] {
  const changes: ChangedWords[] = [];
  let open: ChangedWords | undefined;
  for (const { added, removed, value } of diffArrays(spell(was), spell(now))) {
    if (!added && !removed) open = undefined;
    else {
      if (!open) changes.push({ old: "", new: "" });
      open = changes.at(-1) as ChangedWords;
      open[added ? "new" : "old"] = value.join(" ");
    }
  }
  return changes;
}

/** Whether the recorded changes account for every piece that came or went. A relative link may have followed a move. */
export function isOnRecord(was: Token[], now: Token[], recorded: ChangedWords[]): boolean {
  const piecesOf = (tokens: Token[]): string[] =>
    spell(tokens.filter(({ kind, text }) => kind !== "target" || text.includes("://")));
  const isAccountedFor = (mine: Token[], theirs: Token[], side: "old" | "new"): boolean => {
    const available = [...piecesOf(theirs), ...recorded.map((change) => change[side])].flatMap((text) =>
      text.split(/\s+/),
    );
    const left = groupBy(available, (piece) => piece);
    return piecesOf(mine)
      .flatMap((text) => text.match(/\S+/g) ?? [])
      .every((piece) => left.get(piece)?.pop());
  };
  return isAccountedFor(was, now, "old") && isAccountedFor(now, was, "new");
}
