// How each framework writes a pending test. Every one reports as skipped, and fails if it is merely switched on.

export interface PendingTest {
  /** `0007/AC-US1-01`, then the criterion's words. */
  title: string;
  /** The same for a function's name: `0007_ac_us1_01__every_row`. */
  identifier: string;
}

/** One name for the file, in each style. */
export interface FileName {
  kebab: string;
  snake: string;
  pascal: string;
}

interface Framework {
  /** The source files of its language. */
  language: RegExp;
  /** Its usual folder, from that of its manifest. */
  folder: string;
  /** Whether the file must be in that folder, whatever the other tests do. */
  fixed?: true;
  /** `extension` is for JavaScript, as in `.test.ts`. */
  file(name: FileName, extension: string): string;
  source(tests: PendingTest[], name: FileName): string[];
}

const quoted = (text: string): string => JSON.stringify(text);

/** Ruby and PHP expand variables between double quotes. */
const singleQuoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;

/** Blocks of lines with a blank line between them. */
const spaced = (blocks: string[][]): string[] => blocks.flatMap((block, at) => (at === 0 ? block : ["", ...block]));

const TO_DO = '"Not written yet"';

const javascript = (header: string[], test: (title: string) => string[]): Framework => ({
  language: /\.[cm]?[jt]sx?$/,
  folder: "test",
  file: ({ kebab }, extension) => kebab + extension,
  source: (tests) => [...header, ...spaced(tests.map(({ title }) => test(quoted(title))))],
});

const todo = (title: string): string[] => [`test.todo(${title});`];

const python = (header: string[], test: (test: PendingTest) => string[]): Framework => ({
  language: /\.py$/,
  folder: "tests",
  file: ({ snake }) => `test_${snake}.py`,
  source: (tests) => [...header, ...tests.flatMap(test)],
});

const java = (imports: string[], skip: string): Framework => ({
  language: /\.java$/,
  folder: "src/test/java/acceptance",
  fixed: true,
  file: ({ pascal }) => `${pascal}Test.java`,
  source: (tests, { pascal }) => [
    "package acceptance;",
    "",
    ...imports.map((name) => `import ${name};`),
    "",
    `public class ${pascal}Test {`,
    ...spaced(
      tests.map(({ title, identifier }) => [
        "    @Test",
        `    @${skip}(${quoted(title)})`,
        `    public void test_${identifier}() {`,
        `        throw new AssertionError(${TO_DO});`,
        "    }",
      ]),
    ),
    "}",
  ],
});

const csharp = (using: string, attributes: (reason: string) => string[]): Framework => ({
  language: /\.cs$/,
  folder: "",
  file: ({ pascal }) => `${pascal}Tests.cs`,
  source: (tests, { pascal }) => [
    `using ${using};`,
    "",
    `public class ${pascal}Tests`,
    "{",
    ...spaced(
      tests.map(({ title, identifier }) => [
        ...attributes(quoted(title)).map((attribute) => `    [${attribute}]`),
        `    public void Test_${identifier}()`,
        "    {",
        "        throw new System.NotImplementedException();",
        "    }",
      ]),
    ),
    "}",
  ],
});

export const FRAMEWORKS: Record<string, Framework> = {
  vitest: javascript(['import { test } from "vitest";', ""], todo),
  jest: javascript([], todo),
  mocha: javascript([], (title) => [`it.skip(${title}, () => {`, `  throw new Error(${TO_DO});`, "});"]),
  "node:test": javascript(['import { test } from "node:test";', ""], todo),
  pytest: python(["import pytest"], ({ title, identifier }) => [
    "",
    "",
    `@pytest.mark.skip(reason=${quoted(title)})`,
    `def test_${identifier}():`,
    "    raise NotImplementedError",
  ]),
  unittest: python(["import unittest", "", "", "class Criteria(unittest.TestCase):"], ({ title, identifier }) => [
    "",
    `    @unittest.skip(${quoted(title)})`,
    `    def test_${identifier}(self):`,
    "        raise NotImplementedError",
  ]),
  go: {
    language: /\.go$/,
    folder: "acceptance",
    fixed: true,
    file: ({ snake }) => `${snake}_criteria_test.go`,
    source: (tests) => [
      "package acceptance",
      "",
      'import "testing"',
      ...tests.flatMap(({ title, identifier }) => [
        "",
        `func Test_${identifier}(t *testing.T) {`,
        `\tt.Skip(${quoted(title)})`,
        `\tt.Fatal(${TO_DO})`,
        "}",
      ]),
    ],
  },
  cargo: {
    language: /\.rs$/,
    folder: "tests",
    fixed: true,
    file: ({ snake }) => `criteria_${snake}.rs`,
    source: (tests) => [
      "#![allow(non_snake_case)]",
      ...tests.flatMap(({ title, identifier }) => [
        "",
        "#[test]",
        `#[ignore = ${quoted(title)}]`,
        `fn test_${identifier}() {`,
        "    todo!()",
        "}",
      ]),
    ],
  },
  junit5: java(["org.junit.jupiter.api.Disabled", "org.junit.jupiter.api.Test"], "Disabled"),
  junit4: java(["org.junit.Ignore", "org.junit.Test"], "Ignore"),
  rspec: {
    language: /\.rb$/,
    folder: "spec",
    file: ({ snake }) => `${snake}_spec.rb`,
    source: (tests, { kebab }) => [
      `RSpec.describe ${singleQuoted(kebab)} do`,
      ...spaced(
        tests.map(({ title }) => [`  xit ${singleQuoted(title)} do`, "    raise NotImplementedError", "  end"]),
      ),
      "end",
    ],
  },
  minitest: {
    language: /\.rb$/,
    folder: "test",
    file: ({ snake }) => `${snake}_test.rb`,
    source: (tests, { pascal }) => [
      "require 'minitest/autorun'",
      "",
      `class ${pascal}Test < Minitest::Test`,
      ...spaced(
        tests.map(({ title, identifier }) => [
          `  def test_${identifier}`,
          `    skip ${singleQuoted(title)}`,
          "    flunk",
          "  end",
        ]),
      ),
      "end",
    ],
  },
  xunit: csharp("Xunit", (reason) => [`Fact(Skip = ${reason})`]),
  nunit: csharp("NUnit.Framework", (reason) => ["Test", `Ignore(${reason})`]),
  phpunit: {
    language: /\.php$/,
    folder: "tests",
    file: ({ pascal }) => `${pascal}Test.php`,
    source: (tests, { pascal }) => [
      "<?php",
      "",
      `final class ${pascal}Test extends \\PHPUnit\\Framework\\TestCase`,
      "{",
      ...spaced(
        tests.map(({ title, identifier }) => [
          `    public function test_${identifier}(): void`,
          "    {",
          `        $this->markTestSkipped(${singleQuoted(title)});`,
          "        $this->fail();",
          "    }",
        ]),
      ),
      "}",
    ],
  },
};
