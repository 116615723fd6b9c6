import { cached, unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import type { IncrementFolder } from "../../documents/increments/folders.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { incrementsNamed } from "../test-plan/names.js";

// IDs are compared word by word, because the name of a function cannot hold a slash or a dash:
// `0007/AC-US1-01`, `test_0007_ac_us1_01` and `test0007AcUs1_01` all hold the words 7 ac us 1 1.

/** An increment with the IDs of its criteria. */
interface Candidate extends Pick<IncrementFolder, "id" | "path" | "number" | "suffix" | "slug" | "layout"> {
  criteria: string[];
}

/** It keeps none of the increment's text, so that thousands fit in memory. */
export const toCandidate = ({ id, path, number, suffix, slug, layout, criteria }: LoadedIncrement): Candidate => ({
  id,
  path,
  number,
  suffix,
  slug,
  layout,
  criteria: criteria.map((criterion) => criterion.id),
});

interface NamedCriterion {
  increment: Candidate;
  id: string;
}

/** What one test names. */
export interface Mentions {
  criteria: NamedCriterion[];
  /** Decisions and requirements. */
  artifacts: Artifact[];
  /** IDs that fit more than one criterion, or more than one artifact. */
  ambiguous: { criteria: NamedCriterion[]; artifacts: Artifact[] }[];
}

interface Word {
  /** In lower case, and a number without its leading zeros. */
  key: string;
  start: number;
  end: number;
  /** The text between the previous word and this one. */
  gap: string;
}

function splitWords(text: string): Word[] {
  let end = 0;
  return [...text.matchAll(/\d+|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+/gu)].map(({ 0: word, index }) => {
    const gap = text.slice(end, index);
    end = index + word.length;
    return { key: word.toLowerCase().replace(/^0+(?=\d)/, ""), start: index, end, gap };
  });
}

const keysOf = (text: string): string[] => splitWords(text.normalize("NFC")).map(({ key }) => key);

const isNumber = (key = ""): boolean => /^\d/.test(key);

interface TrieNode {
  criteria: NamedCriterion[];
  artifacts: Artifact[];
  next: Map<string, TrieNode>;
}

const emptyNode = (): TrieNode => ({ criteria: [], artifacts: [], next: new Map() });

const nodeFor = (root: TrieNode, keys: string[]): TrieNode =>
  keys.reduce((node, key) => cached(node.next, key, emptyNode), root);

/** Whether the text goes on into another ID, as `AC-01` does in `AC-01b` and `AC-01.2`. */
function continuesId(text: string, next: Word | undefined): boolean {
  if (next?.gap === ".") return isNumber(next.key);
  return next?.gap === "" && /^[A-Za-z]$/.test(text.slice(next.start, next.end));
}

/** The longest known ID that starts at a word, and the index of the word after it. */
function matchAt(
  root: TrieNode,
  text: string,
  words: Word[],
  first: number,
): { node: TrieNode; next: number } | undefined {
  let longest: ReturnType<typeof matchAt>;
  let node: TrieNode | undefined = root;
  for (let at = first; node; at++) {
    const word = words[at];
    if (!word || (at > first && !/^[-_./~]?$/.test(word.gap))) break;
    node = node.next.get(word.key);
    const isId = node && node.criteria.length + node.artifacts.length > 0;
    if (node && isId && !continuesId(text, words[at + 1])) longest = { node, next: at + 1 };
  }
  return longest;
}

/** A padded or long number can only be an increment's. A short one is so only on its own, before a slash. */
const NUMBER_BEFORE_ID = [
  /(?<![\p{L}\p{N}_.-])(\d+)([a-z]{0,2}|\.\d+)(?:-[\p{L}\p{N}_-]*)?\/$/iu,
  /(?<!\d)(0\d{2,})([a-z]{0,2})(?:-[\p{L}\p{N}_-]*\/|[-_./: ]{0,2})$/iu,
  /(?<!\d)(\d{4,})([a-z]{0,2})[-_/]?$/i,
];

/** How much of the text before an ID can name its increment. */
const LONGEST_QUALIFIER = 300;

/** Says which increments a piece of text means. */
type Qualifier = (increment: Candidate) => boolean;

const hasNumber =
  (digits: string, suffix: string): Qualifier =>
  (increment) =>
    increment.number === Number(digits) && increment.suffix.toLowerCase() === suffix.toLowerCase();

/** Finds the criteria, decisions and requirements in the labels of a test. */
export function mentionFinder(increments: Candidate[], artifacts: Artifact[]): (labels: string[]) => Mentions {
  const root = emptyNode();
  for (const increment of increments) {
    for (const id of unique(increment.criteria)) {
      // Kiro itself writes `R2.1` as `2.1`.
      const spellings = increment.layout === "kiro" ? [id, id.slice(1)] : [id];
      for (const spelling of spellings) nodeFor(root, keysOf(spelling)).criteria.push({ increment, id });
    }
  }
  for (const artifact of artifacts) {
    const keys = keysOf(artifact.id);
    // One word, or numbers alone, would be found in tests that do not mean it.
    if (keys.length > 1 && !keys.every(isNumber)) nodeFor(root, keys).artifacts.push(artifact);
  }
  const byName = new Map<string, Candidate[]>();
  for (const increment of increments) {
    // Work without a number goes by its slug too, which stays when an archive puts a date before it.
    const names = increment.number === 0 ? [increment.id, increment.slug] : [increment.id];
    for (const name of names) cached(byName, keysOf(name).join(" "), () => []).push(increment);
  }

  /** The increment that stands right before an ID: its folder's name, or else its number. */
  function readQualifier(before: string): Qualifier | undefined {
    const text = before.slice(-LONGEST_QUALIFIER);
    const keys = /[\p{L}\p{N}][-_./]?$/u.test(text) ? keysOf(text) : [];
    const names = keys.map((_, at) => keys.slice(at)).filter((name) => !name.every(isNumber));
    const named = names.map((name) => byName.get(name.join(" "))).find(Boolean);
    if (named) return (increment) => named.includes(increment);
    const [, digits, suffix = ""] = NUMBER_BEFORE_ID.map((pattern) => pattern.exec(text)).find(Boolean) ?? [];
    return digits ? hasNumber(digits, suffix) : undefined;
  }

  /** For a bare ID: the increments that the test names elsewhere, as in the class `test_0007_export`. */
  function narrowByContext(owners: NamedCriterion[], labels: string[]): NamedCriterion[] {
    const named = incrementsNamed(labels.join("\n")).map((name) => {
      const [, digits = "", suffix = ""] = /^(\d+)(.*)/.exec(name) ?? [];
      return hasNumber(digits, suffix);
    });
    const meant = owners.filter(({ increment }) => named.some((matches) => matches(increment)));
    return meant.length > 0 ? meant : owners;
  }

  return (labels) => {
    const found: Mentions = { criteria: [], artifacts: [], ambiguous: [] };
    for (const label of labels) {
      const text = label.normalize("NFC");
      const words = splitWords(text);
      // It holds to the end of the label, as in `0007/AC-01, AC-02`.
      let qualifier: Qualifier | undefined;
      let endOfLastId = 0;
      for (let at = 0; at < words.length; at++) {
        const match = matchAt(root, text, words, at);
        if (!match) continue;
        const { node, next } = match;
        const own = readQualifier(text.slice(endOfLastId, words[at]?.start));
        // An ID such as `2.1` could be any number, unless its increment stands right before it.
        if (!own && node.artifacts.length === 0 && isNumber(words[at]?.key)) continue;
        if (node.criteria.length > 0) qualifier = own ?? qualifier;
        const criteria = qualifier
          ? node.criteria.filter(({ increment }) => qualifier?.(increment))
          : narrowByContext(node.criteria, labels);
        addMention(found, criteria, node.artifacts);
        endOfLastId = words[next - 1]?.end ?? 0;
        at = next - 1;
      }
    }
    return found;
  };
}

function addMention(found: Mentions, criteria: NamedCriterion[], artifacts: Artifact[]): void {
  const owners = unique(criteria.map(({ increment }) => increment));
  if (owners.length > 1) found.ambiguous.push({ criteria, artifacts: [] });
  else found.criteria.push(...criteria);
  if (artifacts.length > 1) found.ambiguous.push({ criteria: [], artifacts });
  else found.artifacts.push(...artifacts);
}
