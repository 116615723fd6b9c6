import { stripVTControlCharacters } from "node:util";
import sax from "sax";
import { unique } from "../../base/lib/collections.js";
import { refusal } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { TestResult } from "../../documents/increments/evidence.js";

/** One `<testcase>` of a JUnit report. */
export interface ReportedTest extends TestResult {
  /** Where it may give an ID: the names of its suites, its class, its own name, and its properties. */
  labels: string[];
  /** Why it failed, if the report says. */
  message?: string;
}

interface OpenCase {
  attributes: Record<string, string>;
  properties: string[];
  /** The elements directly inside it, each with its attributes. */
  children: Map<string, Record<string, string>>;
}

/** XML forbids these, and reporters write them for a test's coloured output all the same. */
const CONTROL_REFERENCE = /&#(?:0{0,4}(?:[12]?\d|3[01])|x0{0,4}1?[\da-f]);/gi;
const DEEPEST = 100;
const LONGEST_MESSAGE = 300;
const REWRITE = "Run the tests again, with a reporter that writes JUnit XML to this file and nothing else.";

/** Reads the test cases of a report. Entities other than XML's own are never expanded. */
export function parseJunit(path: string, xml: string): ReportedTest[] {
  const parser = sax.parser(true);
  const tests: ReportedTest[] = [];
  const open: sax.Tag[] = [];
  let current: OpenCase | undefined;
  let sawRoot = false;

  function refuse(message: string, fix = REWRITE): never {
    throw refusal("test-report-unreadable", message, { path, line: parser.line + 1, fix });
  }

  function readPropertyText(text: string): void {
    if (open.at(-1)?.name === "property") current?.properties.push(text);
  }

  parser.onerror = ({ message }) => refuse(`This report is not well-formed XML: ${message.split("\n")[0]}`);
  parser.ondoctype = () => refuse("This report has a DOCTYPE, which can define entities, so it is not read.");
  parser.ontext = readPropertyText;
  parser.oncdata = readPropertyText;
  parser.onopentag = (node) => {
    // Attributes are plain strings, since namespaces are off.
    const tag = node as sax.Tag;
    const { name, attributes } = tag;
    if (open.length === 0 && name !== "testsuites" && name !== "testsuite") {
      refuse(
        `This is not a JUnit report: it starts with <${name}>.`,
        "Narrow the glob, so that it finds only reports.",
      );
    }
    if (open.length === DEEPEST) refuse(`This report nests more than ${DEEPEST} elements deep.`);
    if (name === "testcase") current = { attributes, properties: [], children: new Map() };
    else if (name === "property") current?.properties.push(attributes.name ?? "", attributes.value ?? "");
    else if (open.at(-1)?.name === "testcase") current?.children.set(name, attributes);
    sawRoot = true;
    open.push(tag);
  };
  parser.onclosetag = () => {
    if (open.pop()?.name !== "testcase" || !current) return;
    const suites = open.filter(({ name }) => name === "testsuite").map(({ attributes }) => attributes.name ?? "");
    tests.push(toTest(current, suites));
    current = undefined;
  };
  parser.write(xml.replace(CONTROL_REFERENCE, " ")).close();
  if (!sawRoot) refuse("This report is empty.");
  return tests;
}

/** A `<flakyFailure>` is an attempt before the one that passed, and a `<rerunFailure>` comes with a `<failure>`. */
function resultOf({ attributes, children }: OpenCase): TestResult["result"] {
  // Node runs a to-do test, and reports both that it failed and that this does not count.
  if (children.get("skipped")?.type === "todo") return "skipped";
  // GoogleTest and CTest use attributes.
  const status = `${attributes.status} ${attributes.result}`;
  if (children.has("failure") || children.has("error") || /fail|error/i.test(status)) return "failed";
  return children.has("skipped") || /notrun|skip|disabled|pending|ignored/i.test(status) ? "skipped" : "passed";
}

/** Node calls every class "test", and pytest every suite "pytest". */
const SAYS_NOTHING = new Set(["", "test", "pytest"]);

function toTest(testCase: OpenCase, suites: string[]): ReportedTest {
  const { attributes, children, properties } = testCase;
  const outer = unique([...suites, attributes.classname ?? ""].map(oneLine)).filter((part) => !SAYS_NOTHING.has(part));
  const parts = [...outer, oneLine(attributes.name ?? "")];
  // Many reporters repeat the suite in the class, or the class in the name.
  const distinct = parts.filter((part, at) => !parts.slice(at + 1).some((later) => later.startsWith(part)));
  const message = (children.get("failure") ?? children.get("error"))?.message;
  return {
    name: distinct.join(" > "),
    result: resultOf(testCase),
    labels: [...parts, ...properties.map(oneLine)].filter(Boolean),
    message: message && oneLine(stripVTControlCharacters(message)).slice(0, LONGEST_MESSAGE),
  };
}
