import { cached } from "../../base/lib/collections.js";
import { criteriaIn, idKey } from "../../documents/increments/read/local-ids.js";

// What a test file says about the documents. It is read as words, so the language does not matter.

const TEST_FOLDER =
  /(?:^|\/)(?:tests?|specs?|__tests__|e2e|cypress|features\/step_definitions|[^/.]{1,80}\.(?:unit|integration)?tests?)\//i;
const TEST_NAME =
  /[._-](?:tests?|spec|cy|e2e)\.\w+$|(?:^|\/)(?:test[_-][^/]*|tests?\.\w+)$|[a-z\d](?:Tests?|Spec|IT)\.\w+$|\.(?:feature|bats|robot)$/;
const PROSE = /\.(?:md|markdown|mdx|rst|adoc|txt|snap|log)$/i;

export const isTestFile = (path: string): boolean =>
  !PROSE.test(path) && (TEST_FOLDER.test(path) || TEST_NAME.test(path));

/** Rust keeps its unit tests at the end of the file that they test. */
export const mayHoldTests = (path: string): boolean => isTestFile(path) || path.endsWith(".rs");

/** The part of such a file that is tests, if any is. */
export function testsIn(path: string, text: string): string | undefined {
  if (isTestFile(path)) return text;
  const at = text.search(/#\[cfg\(test\)\]\s{1,40}mod \w{1,80} \{|#\[(?:\w{1,20}::)?test\]/);
  return at === -1 ? undefined : text.slice(at);
}

export interface CriterionMention {
  /** As `idKey` gives it. */
  key: string;
  /** What stands before the slash in `0007/AC-US1-01`. */
  increment?: string;
}

/** The name of a function cannot hold a hyphen, so it says `test_ac_us1_01`. */
const IN_IDENTIFIER = /(?<![a-z\d])ac(?:_[a-z]{1,6}\d{0,4}){0,3}_\d{1,4}(?![a-z\d])/gi;
const QUALIFIER = /(?<![\p{L}\p{N}.-])(\d{1,15}(?:[A-Za-z]{1,2}|\.\d{1,3})?(?:-[\p{L}\p{N}_-]{1,120})?)\/(?=AC)/u;

export function criteriaNamed(text: string): CriterionMention[] {
  return text.split("\n").flatMap((line) => {
    const parts = line.replace(IN_IDENTIFIER, (id) => id.toUpperCase().replaceAll("_", "-")).split(QUALIFIER);
    // Text and qualifiers alternate. A qualifier holds to the end of its line, as in `0007/AC-01, AC-02`.
    return parts.flatMap((part, at) =>
      at % 2 === 1 ? [] : criteriaIn(part).map((id) => ({ key: idKey(id), increment: parts[at - 1] })),
    );
  });
}

/** The numbers that can only be an increment's: padded, followed by a slug, or after the word. */
export const incrementsNamed = (text: string): string[] =>
  text.match(
    /(?<![A-Za-z\d.]|\b(?:adr|rfc|dec|req)[-_ ])(?:0\d{3,14}[A-Za-z]{0,2}|\d{4,15}(?=-[a-z]))(?![A-Za-z\d])|(?<=increment[:# ]{1,3})\d{1,15}/gi,
  ) ?? [];

/** The same for `Expired token`, `expired_token` and `ExpiredToken`. */
const wordsOf = (text: string): string[] =>
  text
    .normalize("NFC")
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ")
    .toLowerCase()
    .match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];

interface TrieNode {
  names: string[];
  next: Map<string, TrieNode>;
}

/** Finds which of many names a text holds as whole words, in one pass over it. */
export function nameFinder(names: string[]): (text: string) => Set<string> {
  const root: TrieNode = { names: [], next: new Map() };
  for (const name of names) {
    let node = root;
    for (const word of wordsOf(name)) node = cached(node.next, word, () => ({ names: [], next: new Map() }));
    node.names.push(name);
  }
  return (text) => {
    const found = new Set<string>();
    for (const words of root.next.size > 0 ? text.split("\n").map(wordsOf) : []) {
      let open: TrieNode[] = [];
      for (const word of words) {
        open = [root, ...open].flatMap((node) => node.next.get(word) ?? []);
        for (const node of open) for (const name of node.names) found.add(name);
      }
    }
    return found;
  };
}
