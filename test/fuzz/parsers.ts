// The parsers that we wrote, and the pieces of text that mean something to them.
import { linkTargets } from "../../src/base/text/markdown/link-scan.js";
import { outline } from "../../src/base/text/markdown/outline.js";
import { readDirectives } from "../../src/base/text/rst.js";
import { readDelta } from "../../src/documents/capabilities/read/delta.js";
import { recordAsMarkdown } from "../../src/documents/decisions/read/as-markdown.js";
import { outlineRecord, readDecision } from "../../src/documents/decisions/read/decision.js";
import { kiro } from "../../src/documents/increments/layouts/kiro.js";
import { openspec } from "../../src/documents/increments/layouts/openspec.js";
import { specKit } from "../../src/documents/increments/layouts/spec-kit.js";
import { readLedger } from "../../src/documents/increments/ledger.js";
import { readSpec } from "../../src/documents/increments/spec/spec.js";
import { readTasksInSpec } from "../../src/documents/increments/tasks/in-spec.js";
import { readTasks } from "../../src/documents/increments/tasks/tasks.js";

const record = (path) => (text) => [readDecision(outlineRecord(text, path), path), recordAsMarkdown(text, path)];
const layout = (syntax) => (text) => [syntax.readSpec(outline(text)), readTasks(outline(text), syntax)];

const MARKDOWN = [
  ...["\n", "\n\n", "\r\n", " ", "    ", "\t", "\u00a0", "a", "word ", "é", "✅", "1", ".", ",", ":", "-", "—", "\\"],
  ...["# ", "## ", "### ", "---\n", "===\n", "```\n", "`", "<!--", "-->", "> ", "- ", "1. ", "|", "| a | b |\n|-|-|\n"],
  ...["*", "**", "_", "~~", "[", "]", "(", ")", "](", "[a](b.md)", "[a]: ", "<", ">", "&amp;", "a: b\n"],
];
const WORK = [
  ...[
    "- [ ] ",
    "- [x] ",
    "[ ]",
    "### T-001: ",
    "T-001",
    "T001 ",
    "1.1 ",
    "**Status**: ",
    "**Depends on**: ",
    "pending",
  ],
  ...["### US-001: ", "US-001", "**AC-US1-01**: ", "AC-US1-01", "**Satisfies ACs**: ", "## Tasks\n", " to ", ".."],
];
const OTHER_TOOLS = [
  ...["### Requirement 1\n", "#### Acceptance Criteria\n", "_Requirements: ", "### User Story 1 - ", "**FR-001**: "],
  ...["[US1] ", "[P] ", "**Given** ", "**Acceptance Scenarios**:\n", "(Priority: P1)"],
];
const DELTAS = [
  ...[
    "## ADDED Requirements\n",
    "## RENAMED Requirements\n",
    "### Requirement: ",
    "#### Scenario: ",
    "- FROM: ",
    "- TO: ",
  ],
];
const RECORDS = [
  ...["Status: ", "## Status\n", "status: ", "Accepted", "Superseded by ", "ADR-0001", "0001-a.md", " and ", "Date: "],
  ...["2026-01-02", "## Changelog\n", "| Status | ", "in part ", "Supersedes "],
];
const RST = [
  ".. ",
  ".. req:: ",
  "   :id: ",
  "::\n",
  ":ref:`",
  "``",
  "`_",
  "Status\n******\n",
  "=",
  "~~~\n",
  ":Status: ",
];
const ASCIIDOC = [
  "= ",
  "== ",
  "== Status\n",
  ":status: ",
  "----\n",
  "////\n",
  "// ",
  "|===\n",
  "xref:",
  "link:",
  "<<",
  "[source]\n",
];
const EVENTS = [
  ...[
    '{"t":"T-01","e":"done","by":"a","at":"2026-01-02T03:04:05Z"}\n',
    '{"t":"T-01","e":"claim","by":"b","at":"2026-01-02"}\n',
  ],
  ...["{", "}", "[", '"', '"t":', "null", "\n", " ", ",", "\\", "<<<<<<< "],
];

export const PARSERS = {
  outline: { parse: (text) => linkTargets(outline(text)), pieces: MARKDOWN },
  tasks: {
    parse: (text) => [readTasks(outline(text)), readTasksInSpec(outline(text))],
    pieces: [...MARKDOWN, ...WORK],
  },
  specs: { parse: (text) => readSpec(outline(text)), pieces: [...MARKDOWN, ...WORK] },
  deltas: { parse: (text) => readDelta(outline(text)), pieces: [...MARKDOWN, ...DELTAS] },
  "spec-kit": { parse: layout(specKit), pieces: [...MARKDOWN, ...WORK, ...OTHER_TOOLS] },
  Kiro: { parse: layout(kiro), pieces: [...MARKDOWN, ...WORK, ...OTHER_TOOLS] },
  OpenSpec: { parse: layout(openspec), pieces: [...MARKDOWN, ...WORK] },
  "Markdown records": { parse: record("0001-a.md"), pieces: [...MARKDOWN, ...RECORDS] },
  "MDX records": { parse: record("0001-a.mdx"), pieces: [...MARKDOWN, ...RECORDS, "{/*", "*/}", "import "] },
  "reStructuredText records": { parse: record("0001-a.rst"), pieces: [...MARKDOWN, ...RECORDS, ...RST] },
  "AsciiDoc records": { parse: record("0001-a.adoc"), pieces: [...MARKDOWN, ...RECORDS, ...ASCIIDOC] },
  needs: { parse: (text) => readDirectives(text, () => true), pieces: [...MARKDOWN, ...RST] },
  ledger: { parse: (text) => readLedger(text, 2), pieces: EVENTS },
};
