import { collect } from "../../base/lib/collections.js";
import { readDocument } from "../../base/project/documents.js";
import type { Project } from "../../base/project/project.js";
import { nameOf } from "../../base/snapshot/snapshot.js";
import { ECOSYSTEMS } from "./stack-frameworks.js";

const JS = /\.[cm]?[jt]sx?$|package\.json$/;
const PYTHON = /\.py$|pyproject\.toml$|requirements[\w-]*\.txt$|Pipfile$|setup\.cfg$/;
const JVM = /\.(?:java|kt)$|pom\.xml$|\.gradle(?:\.kts)?$/;
const RUBY = /\.rb$|Gemfile$/;
const DOTNET = /\.cs(?:proj)?$/;

/** Each tool with the files that can show it, and what a manifest or a test then says. */
const TOOLS: [name: string, files: RegExp, sign: RegExp][] = [
  ["vitest", JS, /["']vitest["' ]/],
  ["jest", JS, /["'](?:ts-)?jest["' ]|@jest\/globals|\bjest\.(?:fn|mock)\(|react-scripts test/],
  ["mocha", JS, /["']mocha["' ]/],
  ["node:test", JS, /["']node:test["']|\bnode\b[^"\n]{0,80} --test\b/],
  ["playwright", /./, /@playwright\/test|pytest-playwright|(?:from|import) playwright|[mM]icrosoft\.[pP]laywright/],
  ["cypress", JS, /"cypress"|\bcy\.visit\(/],
  ["testing-library", JS, /@testing-library\//],
  ["supertest", JS, /["']supertest["']/],
  ["msw", JS, /["']msw(?:\/node)?["']/],
  ["pytest", PYTHON, /\bpytest\b|^def test_/m],
  ["unittest", PYTHON, /\bunittest\.TestCase|from (?:unittest|django\.test) import .{0,80}TestCase/],
  ["go", /_test\.go$|go\.mod$/, /^(?:func Test|module )/m],
  ["cargo", /\.rs$|Cargo\.toml$/, /#\[(?:\w+::)?test\]|^\[package\]/m],
  ["junit5", JVM, /junit[.-]jupiter|spring-boot-starter-test|useJUnitPlatform/],
  ["junit4", JVM, /org\.junit\.Test\b|<artifactId>junit<|["']junit:junit/],
  ["rspec", RUBY, /\brspec\b/i],
  ["minitest", RUBY, /\bminitest\b|ActiveSupport::TestCase/i],
  ["xunit", DOTNET, /\bxunit\b/i],
  ["nunit", DOTNET, /\bnunit\b/i],
  ["phpunit", /\.php$|composer\.json$/, /\bphpunit\b/i],
  ["selenium", /./, /selenium-webdriver|openqa\.selenium|(?:from|import) selenium/i],
  ["testcontainers", /./, /testcontainers/i],
];

export interface TestTool {
  name: string;
  /** The test files and manifests that show it. */
  tests: string[];
  manifests: string[];
}

const isManifest = (path: string): boolean =>
  !/(?:^|\/)(?:node_modules|vendor|fixtures|testdata|examples?)\//.test(path) &&
  (/requirements[\w-]*\.txt$/.test(path) || ECOSYSTEMS.some(({ manifest }) => manifest.test(nameOf(path))));

/** The test tools in use, those with the most tests first. */
export async function detectTestTools(project: Project, paths: string[], testPaths: string[]): Promise<TestTool[]> {
  const toolsShownBy = (files: string[]): Promise<{ path: string; names: string[] }[]> =>
    collect(files, async (path) => {
      const text = (await readDocument(project.files, path))?.text ?? "";
      return {
        path,
        names: TOOLS.filter(([, kind, sign]) => kind.test(path) && sign.test(text)).map(([name]) => name),
      };
    });
  const tests = await toolsShownBy(testPaths);
  const manifests = await toolsShownBy(paths.filter((path) => isManifest(path) && !project.ignores(path)));
  const showing = (files: typeof tests, name: string): string[] =>
    files.filter(({ names }) => names.includes(name)).map(({ path }) => path);
  return TOOLS.map(([name]) => ({ name, tests: showing(tests, name), manifests: showing(manifests, name) }))
    .filter((tool) => tool.tests.length + tool.manifests.length > 0)
    .sort((a, b) => b.tests.length - a.tests.length);
}
