import { posix } from "node:path";
import { cached, groupBy } from "../../base/lib/collections.js";
import { nameOf, parentOf } from "../../base/snapshot/snapshot.js";
import { importsOf, languageOf, type SourceFile, wordsOfPath } from "./imports.js";

const withoutExtension = (path: string): string =>
  path.replace(/\.(?:[cm]?[jt]sx?|vue|svelte|py|go|rs|java|kt|scala|rb|cs|php|swift|dart)$/, "");

/** What an import calls a file: its path, or its folder's if it stands for the folder. */
const moduleOf = (path: string): string => withoutExtension(path).replace(/\/(?:index|__init__|mod)$/, "");

/** The same for `payment.js`, `payment.test.js`, `test_payment.py` and `PaymentTest.java`. */
function subjectOf(path: string): string {
  const words = wordsOfPath(nameOf(path)).filter(
    (word) => !/^(?:tests?|spec|it|unit|int|integration|cy|e2e)$/.test(word),
  );
  return `${languageOf(path)} ${words.join(" ")}`;
}

const DECLARATION =
  /^(?:export (?:default )?(?:async )?(?:function\*?|class|const|let)|(?:async )?def|class|func(?: \([^)]{0,100}\))?|pub (?:async )?(?:fn|struct)) +(\w{3,})/gm;

const MOCKED = /\b(?:vi|jest)\.(?:mock|doMock)\(\s*["']([^"'\n]{1,200})["']/g;

/** In these a test uses a class of its own package or namespace without importing it. */
const BY_CLASS_NAME = new Set(["jvm", "dotnet", "swift", "ruby", "php"]);

/** Of files with one name, the one whose folders are most like the test's. None if that is a tie. */
function nearest(candidates: SourceFile[], test: string): SourceFile[] {
  if (candidates.length === 1) return candidates;
  const words = new Set(wordsOfPath(`${parentOf(test)}/`));
  const likeness = ({ path }: SourceFile): number =>
    wordsOfPath(`${parentOf(path)}/`).reduce((sum, word) => sum + (words.has(word) ? 1 : -0.01), 0);
  const [best = []] = [...groupBy(candidates, likeness)].sort(([a], [b]) => b - a).map(([, files]) => files);
  return best.length === 1 ? best : [];
}

/** The source files that some test imports, is named after, or calls into. One that a test only mocks is not among them. */
export function findTestedFiles(sources: SourceFile[], tests: SourceFile[]): Set<SourceFile> {
  const bySubject = groupBy(sources, ({ path }) => subjectOf(path));
  const byModuleName = groupBy(sources, ({ path }) => nameOf(moduleOf(path)));
  const byFolder = groupBy(sources, ({ path }) => parentOf(path));
  const byClass = groupBy(sources, ({ path }) => `${languageOf(path)} ${wordsOfPath(nameOf(path)).join("")}`);
  const declared = new Map<SourceFile, string[]>();
  const namesIn = (file: SourceFile): string[] =>
    cached(declared, file, () => [...file.text.matchAll(DECLARATION)].map(([, name = ""]) => name));

  function resolve(specifier: string, from: string): SourceFile[] {
    const language = languageOf(from);
    const isRelative = /^\.\.?(?:\/|$)/.test(specifier) && language !== "python";
    // In JavaScript a bare word is a package. An alias such as `@/billing` is a path.
    if (language === "js" && !isRelative && !specifier.includes("/")) return [];
    const spelled = /^(?:js|ruby|dart)$/.test(language ?? "")
      ? moduleOf(specifier)
      : specifier.replace(/::|[.\\]+/g, "/");
    const wanted = isRelative
      ? posix.join(parentOf(from), spelled)
      : spelled.replace(/^(?:[@~#$]\w*|crate|App)?\//, "");
    const found = (byModuleName.get(nameOf(wanted)) ?? []).filter(({ path }) => {
      const fits = isRelative ? moduleOf(path) === wanted : `/${moduleOf(path)}`.endsWith(`/${wanted}`);
      return fits && languageOf(path) === language;
    });
    return nearest(found, from);
  }

  function testedBy(test: SourceFile): SourceFile[] {
    const language = languageOf(test.path) ?? "";
    const identifiers = new Set(test.text.match(/[A-Za-z_]\w{2,}/g));
    const imported = importsOf(test).flatMap((specifier) => resolve(specifier, test.path));
    // Through a folder's index, or within a Go package, a test reaches the files whose functions it names.
    const indexes = imported.filter(({ path }) => moduleOf(path) !== withoutExtension(path));
    const behind = indexes.flatMap((index) => importsOf(index).flatMap((specifier) => resolve(specifier, index.path)));
    const siblings = language === "go" ? (byFolder.get(parentOf(test.path)) ?? []) : [];
    const called = [...behind, ...siblings].filter((file) => namesIn(file).some((name) => identifiers.has(name)));
    const constructed = BY_CLASS_NAME.has(language)
      ? [...test.text.matchAll(/\bnew ([A-Z]\w+)|\b([A-Z]\w+)(?:\.(?!class\b)\w|::(?!class\b)\w|\()/g)].flatMap(
          ([, made, used]) => nearest(byClass.get(`${language} ${(made ?? used)?.toLowerCase()}`) ?? [], test.path),
        )
      : [];
    // A test that imports a file of its name has said which one it means.
    const isImported = imported.some(({ path }) => subjectOf(path) === subjectOf(test.path));
    const namesake = isImported ? [] : nearest(bySubject.get(subjectOf(test.path)) ?? [], test.path);
    const mocked = new Set(
      [...test.text.matchAll(MOCKED)].flatMap(([, specifier = ""]) => resolve(specifier, test.path)),
    );
    return [...imported, ...called, ...constructed, ...namesake].filter((file) => !mocked.has(file));
  }

  return new Set(tests.flatMap(testedBy));
}
