import { groupBy } from "../../base/lib/collections.js";
import { badInput } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { create } from "../../base/snapshot/edits.js";
import { childOf, exists, parentOf } from "../../base/snapshot/snapshot.js";
import { capitalize, shortenText } from "../../base/text/markdown/write.js";
import { qualifiedId } from "../../documents/increments/evidence.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { CRITERION_ID, idKey } from "../../documents/increments/read/local-ids.js";
import { type FileName, FRAMEWORKS, type PendingTest } from "./frameworks.js";
import { holdsTests } from "./levels.js";
import { isTestFile } from "./names.js";
import { detectStack } from "./stack.js";
import { detectTestTools, type TestTool } from "./tools.js";
import { testsAmong } from "./untested.js";

export interface Skeleton {
  framework: string;
  path: string;
  criteria: string[];
}

/** What a language comes with, for a project that has no test yet. */
const DEFAULTS: Record<string, string> = {
  JavaScript: "node:test",
  TypeScript: "node:test",
  Python: "pytest",
  Ruby: "minitest",
};

const asciiWords = (text: string): string[] =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

function pendingTest(increment: LoadedIncrement, { id, text }: { id: string; text: string }): PendingTest {
  const fullId = qualifiedId(increment, id);
  // An ID among the words would make this the test of that criterion too.
  const words = shortenText(text.replace(new RegExp(`\\b${CRITERION_ID.source}`, "g"), "another criterion"), 160);
  // Two underscores end the ID, so that a word such as "2" is not read as part of it.
  const identifier = [asciiWords(fullId), asciiWords(words).slice(0, 6)]
    .map((part) => part.join("_"))
    .filter(Boolean)
    .join("__");
  return { title: `${fullId} ${words}`.trim(), identifier };
}

function mostCommon(values: string[]): string | undefined {
  return [...groupBy(values, (value) => value)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** The folder up to `test/` or the like; for a test that lies beside its source, the folder up to `src/`. */
const testRootOf = (path: string): string =>
  /^(?:.*?\/)??(?:tests?|specs?|__tests__)(?=\/)/.exec(path)?.[0] ??
  /^(?:.*?\/)??src(?=\/)/.exec(path)?.[0] ??
  parentOf(path);

/** Where the runner is sure to look: beside the tests that it has, else in its usual folder. */
function choosePlace(
  name: string,
  tool: TestTool | undefined,
  testPaths: string[],
  isTypeScript: boolean,
): { folder: string; extension: string } {
  const framework = FRAMEWORKS[name];
  const ofLanguage = testPaths.filter((path) => framework?.language.test(path) && !/e2e|cypress|playwright/.test(path));
  const existing = tool?.tests.length ? tool.tests : ofLanguage;
  const [manifest = ""] = tool?.manifests.toSorted((a, b) => a.length - b.length) ?? [];
  const usual = [parentOf(manifest), framework?.folder].filter(Boolean).join("/");
  const inUse = mostCommon(existing.flatMap((path) => /\.(?:test|spec)\.[cm]?[jt]s(?=x?$)/.exec(path) ?? []));
  const typed = isTypeScript && name !== "node:test" ? ".test.ts" : ".test.js";
  const extension = inUse ?? typed;
  return {
    folder: framework?.fixed ? usual : (mostCommon(existing.map(testRootOf)) ?? usual),
    // Node takes `import` in a .js file only where package.json says so.
    extension: name === "node:test" ? extension.replace(/\.c?js$/, ".mjs") : extension,
  };
}

function fileName({ id }: LoadedIncrement, copy: number): FileName {
  const words = [...asciiWords(id).slice(0, 8), ...(copy > 1 ? [`part${copy}`] : [])];
  return { kebab: words.join("-"), snake: words.join("_"), pascal: `Increment${words.map(capitalize).join("")}` };
}

/** A new file with a pending test for each criterion that no test names yet, not even a pending one. */
export async function planSkeleton(
  project: Project,
  increment: LoadedIncrement,
  { paths, framework: chosen }: { paths: string[]; framework?: string },
): Promise<Plan<Skeleton | null>> {
  const tests = await testsAmong(project, paths, { withSkipped: true });
  const named = new Set(
    [...tests.values()].flatMap(({ criteria }) =>
      criteria.filter((each) => each.increment.path === increment.path).map(({ key }) => key),
    ),
  );
  const missing = [...groupBy(increment.criteria, ({ id }) => idKey(id))].flatMap(([key, [first]]) =>
    named.has(key) ? [] : (first ?? []),
  );
  if (missing.length === 0) return { edits: [], result: null };

  const testPaths = [...tests.keys()].filter((path) => isTestFile(path) && holdsTests(path, ""));
  const tools = await detectTestTools(project, paths, testPaths);
  const { names } = await detectStack(project.files);
  const name =
    chosen ?? tools.find((tool) => tool.name in FRAMEWORKS)?.name ?? names.map((each) => DEFAULTS[each]).find(Boolean);
  const framework = FRAMEWORKS[name ?? ""];
  if (!name || !framework) {
    const fix = `Name one:  sw test-plan --skeleton --framework NAME\nThe names: ${Object.keys(FRAMEWORKS).join(", ")}`;
    throw badInput("usage", "No test framework was found in this repository.", { fix });
  }

  const tool = tools.find((each) => each.name === name);
  const { folder, extension } = choosePlace(name, tool, testPaths, names.includes("TypeScript"));
  const pathOf = (copy: number): string => childOf(folder, framework.file(fileName(increment, copy), extension));
  let copy = 1;
  while (await exists(project.files, pathOf(copy))) copy++;
  const lines = framework.source(
    missing.map((criterion) => pendingTest(increment, criterion)),
    fileName(increment, copy),
  );
  return {
    edits: [create(pathOf(copy), `${lines.join("\n")}\n`)],
    result: { framework: name, path: pathOf(copy), criteria: missing.map(({ id }) => id) },
  };
}
