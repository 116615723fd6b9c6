import type { StackKind } from "./stack.js";

export const LEVELS = ["unit", "integration", "component", "end-to-end"] as const;
export type Level = (typeof LEVELS)[number];

/** The suggested share of each level, in percent and in the order of `LEVELS`. */
export const KINDS: Record<StackKind, { label: string; mix: number[] }> = {
  backend: { label: "back end", mix: [60, 30, 0, 10] },
  fullstack: { label: "full stack", mix: [40, 25, 25, 10] },
  spa: { label: "single-page app", mix: [30, 15, 40, 15] },
  static: { label: "static site", mix: [20, 10, 50, 20] },
};

const SOURCE =
  /\.(?:[cm]?[jt]sx?|py|go|rs|java|kt|scala|groovy|rb|cs|fs|vb|php|swift|dart|exs|c|cc|cpp|sh|feature|bats|robot)$/;
const SUPPORT =
  /(?:^|\/)(?:node_modules|vendor|fixtures?|__fixtures__|testdata|support|helpers?|factories|__mocks__|step_definitions)\/|(?:^|\/)(?:conftest|__init__|setup|\w{0,20}_helper|helpers?|utils?|TestCase)\.\w+$|\.(?:config|d)\.\w+$/;
const DECLARES_TEST =
  /\b(?:it|test|describe)(?:\.\w{1,12})?\(|\bdef test|\bfunc Test|@Test\b|\[(?:Fact|Theory|Test|test)/;
const NAMED_AS_TEST = /[._-](?:test|spec|cy)\.\w+$/;

/** Tests, as against the fixtures and helpers that lie among them. */
export const holdsTests = (path: string, text: string): boolean =>
  SOURCE.test(path) &&
  !/(?:^|\/)(?:node_modules|vendor|testdata|fixtures)\//.test(path) &&
  (!SUPPORT.test(path) || NAMED_AS_TEST.test(path) || DECLARES_TEST.test(text));

type LevelPatterns = [Level, RegExp][];

const firstMatch = (patterns: LevelPatterns, text: string): Level | undefined =>
  patterns.find(([, pattern]) => pattern.test(text))?.[0];

/** Where a team has filed a test under a level, that outranks what the test uses. */
const BY_PATH: LevelPatterns = [
  [
    "end-to-end",
    /(?:^|[/._-])(?:e2e|end[-_]?to[-_]?end)|(?:tests?|spec)\/(?:system|acceptance|browser)\/|E2E|spec\/features\/|\.(?:feature|robot)$/i,
  ],
  [
    "integration",
    /(?:^|[/._-])[iI]ntegration(?:[/._-]|Tests?)|Integration(?:Tests?|Spec)|[a-z]IT\.\w+$|\.int\.|tests\/Feature\/|spec\/requests\//,
  ],
  ["unit", /(?:^|[/._-])unit(?:[/._-]|tests?)/i],
  ["component", /(?:tests?|spec|cypress)\/components?\/|\.(?:component|ct)\./i],
];

const BY_CONTENT: LevelPatterns = [
  [
    "component",
    /@testing-library\/|@vue\/test-utils|["']enzyme["']|react-test-renderer|experimental-ct-|cy\.mount\(|TestBed\.createComponent|using Bunit|testWidgets\(/,
  ],
  [
    "end-to-end",
    /@playwright\/test|(?:from|import) (?:playwright|selenium)|(?:Microsoft|microsoft)\.[pP]laywright|["']puppeteer["']|selenium-webdriver|openqa\.selenium|OpenQA\.Selenium|cy\.visit\(|Capybara|Laravel\\Dusk/,
  ],
  [
    "integration",
    /["']supertest["']|[tT]estcontainers|net\/http\/httptest|go:build integration|TestClient|test_client\(|django\.test|mark\.(?:integration|django_db)|@SpringBootTest|@QuarkusTest|WebApplicationFactory|WebTestCase|IntegrationTest\b/,
  ],
];

const BY_CONVENTION: LevelPatterns = [
  ["end-to-end", /(?:^|\/)(?:cypress|playwright)\/|\.cy\.\w+$/],
  ["integration", /(?:^|\/)tests\/.{1,200}\.rs$/],
  ["component", /(?:^|\/)components\/|\.[jt]sx$/],
];

export const levelOfTest = (path: string, text: string): Level =>
  firstMatch(BY_PATH, path) ?? firstMatch(BY_CONTENT, text) ?? firstMatch(BY_CONVENTION, path) ?? "unit";

const BY_WORDING: LevelPatterns = [
  [
    "end-to-end",
    /\b(?:end[- ]to[- ]end|e2e|journey|browser|navigat\w{1,4}|redirect\w{0,3}|check ?out|(?:log|pattern)s? ?(?:in|up|out))\b/i,
  ],
  [
    "component",
    /\b(?:button|form|dialog|modal|menu|page|screen|banner|tooltip|click|render|display|show)(?:s|n|ed)?\b/i,
  ],
  [
    "integration",
    /\b(?:api|endpoint|http|database|queue|webhook|request|response|migration|persist(?:ed)?|stored|saved|sent|send)s?\b/i,
  ],
];

/** A first guess, for people to correct. A back end has no components. */
export function levelOfCriterion(text: string, kind: StackKind): Level {
  const possible = BY_WORDING.filter(([level]) => level !== "component" || kind !== "backend");
  return firstMatch(possible, text) ?? "unit";
}

/** Whole percentages that add up to 100: what rounding down leaves over goes to the largest remainders. */
export function percentages(counts: number[]): number[] {
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total === 0) return counts;
  const shares = counts.map((count) => ({ whole: Math.floor((count * 100) / total), rest: (count * 100) % total }));
  const left = 100 - shares.reduce((sum, { whole }) => sum + whole, 0);
  for (const share of shares.toSorted((a, b) => b.rest - a.rest).slice(0, left)) share.whole++;
  return shares.map(({ whole }) => whole);
}
