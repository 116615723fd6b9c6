import { groupBy } from "../base/lib/collections.js";
import { plural } from "../base/lib/findings.js";
import { blocks, list, section, table, text } from "../base/text/markdown/write.js";
import { oneLine } from "../base/text/text.js";
import type { Effort } from "./advice.js";
import type { Survey } from "./survey.js";

const TRACKER_NAMES = { github: "GitHub", jira: "Jira", "azure-devops": "Azure DevOps" };
const MAX_SHOWN = 8;

const duration = (minutes: number): string =>
  minutes < 120 ? plural(minutes, "minute") : `about ${Math.round(minutes / 60)} hours`;

const workOf = ({ counts, rates }: Effort): [noun: string, count: number, rate: number][] => [
  ["document", counts.documents, rates.documents],
  ["diagram", counts.diagrams, rates.diagrams],
  ["record", counts.records, rates.records],
  ["tracker item", counts.trackerItems, rates.trackerItems],
];

const sizeLine = ({ lines, tests }: Survey): string =>
  `${plural(lines, "line")} of code, blank ones aside; ${tests.lines} in ${plural(tests.files, "test file")}.`;

const coverageLine = ({ coverage: { covered, folders, percent } }: Survey): string =>
  `Documents cover ${covered} of ${plural(folders, "source folder")} (${percent}%).`;

const tableOf = (head: string[], rows: (string | number)[][]): string =>
  table(
    head,
    rows.map((row) => row.map((cell) => text(String(cell)))),
  ) || "None found.";

/** The whole survey. It has no date, so that the same repository gives the same bytes. */
export function reportMarkdown(survey: Survey): string {
  const { languages, modules, documents, decisionFolders, dialects, diagrams, trackers, effort } = survey;
  const part = (title: string, head: string[], rows: (string | number)[][]): string =>
    section(2, title, tableOf(head, rows));
  const uncovered = list(survey.coverage.uncovered.map(text));
  const work = workOf(effort).map(([noun, count, rate]) => [`${noun}s`, count, rate, count * rate]);
  return `${blocks(
    "# Adoption report",
    sizeLine(survey),
    section(2, "Coverage", coverageLine(survey), uncovered && "No document covers these:", uncovered),
    section(2, "Recommendation", survey.recommendation.advice),
    section(
      2,
      "Effort",
      `In all, ${duration(effort.minutes)}. The rates are assumed, not measured.`,
      tableOf(["Work", "Count", "Minutes each", "Minutes"], work),
    ),
    part(
      "Languages",
      ["Language", "Files", "Lines"],
      languages.map(({ name, files, lines }) => [name, files, lines]),
    ),
    part(
      "Modules",
      ["Module", "Files", "Lines"],
      modules.map(({ path, files, lines }) => [path, files, lines]),
    ),
    part(
      "Decision folders",
      ["Folder", "Dialect", "Records"],
      decisionFolders.map(({ path, dialect, records }) => [path, dialect, records]),
    ),
    part(
      "Dialects",
      ["Dialect", "Records"],
      dialects.map(({ dialect, records }) => [dialect, records]),
    ),
    part(
      "Documents",
      ["Document", "Class", "Reason"],
      documents.map((each) => [each.path, each.class, each.reason]),
    ),
    part(
      "Diagrams",
      ["File", "Format", "Diagrams"],
      diagrams.map(({ path, format, count }) => [path, format, count]),
    ),
    part(
      "Trackers",
      ["Tracker", "Items mentioned", "Seen in"],
      trackers.map(({ name, items, paths }) => [TRACKER_NAMES[name], items, truncate(paths).join(", ")]),
    ),
  )}\n`;
}

const truncate = (items: string[]): string[] =>
  items.length > MAX_SHOWN ? [...items.slice(0, MAX_SHOWN), `and ${items.length - MAX_SHOWN} more`] : items;

const group = (title: string, lines: string[]): string =>
  lines.length === 0
    ? `${title}: none found`
    : [title, ...truncate(lines).map((line) => `  ${oneLine(line)}`)].join("\n");

/** The survey for a terminal, with long lists cut short. */
export function reportText(survey: Survey): string {
  const { languages, modules, documents, decisionFolders, dialects, diagrams, trackers, effort } = survey;
  const classes = [...groupBy(documents, (each) => each.class)].map(([kind, members]) =>
    group(
      `Documents: ${kind} (${members.length})`,
      members.map(({ path, reason }) => `${path}: ${reason}`),
    ),
  );
  return blocks(
    sizeLine(survey),
    group(
      "Languages",
      languages.map(({ name, files, lines }) => `${name}: ${plural(lines, "line")} in ${plural(files, "file")}`),
    ),
    group(
      "Modules",
      modules.map(({ path, lines }) => `${path}: ${plural(lines, "line")}`),
    ),
    classes.length > 0 ? classes : group("Documents", []),
    coverageLine(survey),
    survey.coverage.uncovered.length > 0 && group("Not covered", survey.coverage.uncovered),
    group(
      "Decision folders",
      decisionFolders.map(({ path, dialect, records }) => `${path}: ${plural(records, "record")}, ${dialect}`),
    ),
    dialects.length > 1
      ? `Dialects: ${dialects.map(({ dialect, records }) => `${dialect} (${records})`).join(", ")}`
      : "",
    group(
      "Diagrams",
      diagrams.map(({ path, format, count }) => `${path}: ${count} ${format}`),
    ),
    group(
      "Trackers",
      trackers.map(
        ({ name, items, paths }) =>
          `${TRACKER_NAMES[name]}: traces in ${plural(paths.length, "file")}, ${plural(items, "item")} mentioned`,
      ),
    ),
    group(
      `Effort: ${duration(effort.minutes)}`,
      workOf(effort).map(([noun, count, rate]) => `${plural(count, noun)} at ${rate} minutes each`),
    ),
    survey.recommendation.advice,
  );
}
