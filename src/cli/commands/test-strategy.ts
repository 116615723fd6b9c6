import { join } from "node:path";
import { type Command, Option } from "commander";
import { readStart, saysGenerated, surveyedFiles } from "../../adopt/files.js";
import { countRecentChanges } from "../../base/git/history/log.js";
import { plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { oneLine } from "../../base/text/text.js";
import { firstFew } from "../../reports/diff/phrases.js";
import { planStrategy, type Strategy, type Target } from "../../reports/test-strategy/strategy.js";
import { KINDS } from "../../work/test-plan/levels.js";
import { MIX_HEAD, mixRows, stackText } from "../../work/test-plan/report.js";
import { respond } from "../command.js";
import { paragraphs, section } from "../replies/work.js";
import { columns, dim, yellow } from "../style.js";

const METHOD = "This goes by names, imports and history. It runs no test and measures no coverage.";
const RECENT_COMMITS = 1000;
const MOST_LISTED = 20;

export function define(command: Command): void {
  const kind = new Option("--kind <kind>", "the kind of product, in place of the detected one");
  command.addOption(kind.choices(Object.keys(KINDS))).option("--all", "list every untested file");
  respond<{ kind?: string; all?: boolean }>(
    command,
    ["sw test-strategy", "sw test-strategy --all --kind spa"],
    async ({ repo, options }) => {
      const project = await currentProject(repo);
      const [paths, commits] = await Promise.all([
        surveyedFiles(repo, project),
        countRecentChanges(repo, RECENT_COMMITS),
      ]);
      function read(path: string): string | undefined {
        const text = readStart(join(repo.root, path));
        return text === undefined || saysGenerated(text) ? undefined : text;
      }
      const strategy = await planStrategy(project, { paths, read, commits, kind: options.kind });
      return { data: { ...strategy, method: METHOD }, text: describe(strategy, options.all ? Infinity : MOST_LISTED) };
    },
  );
}

const targetRows = (targets: Target[]): string[] =>
  columns(targets.map(({ path, level, reasons }) => [oneLine(path), level, dim(oneLine(reasons.join("; ")))]));

function describe({ stack, ratios, upsideDown, sources, targets, services, start }: Strategy, most: number): string[] {
  const rest = targets.slice(start.length);
  const more = rest.length > most ? [dim(`and ${rest.length - most} more: add --all`)] : [];
  const toFake = services.map(({ name, advice, files }) => [
    name,
    `${advice} ${dim(`(${oneLine(firstFew(files, 2).join(", "))})`)}`,
  ]);
  return paragraphs(
    [`Stack: ${stackText(stack)}`, `Test tools: ${stack.tools.join(", ") || "none found"}`],
    section("Mix", columns([MIX_HEAD, ...mixRows(ratios)])),
    upsideDown
      ? [yellow("The pyramid is upside down: most tests are integration or end-to-end. Add unit tests first.")]
      : [],
    [`No test reaches ${targets.length} of ${plural(sources, "source file")}, configuration and glue aside.`],
    section("Start with", targetRows(targets.slice(0, start.length))),
    section("Then", [...targetRows(rest.slice(0, most)), ...more]),
    section("Outside services to fake", columns(toFake)),
    [dim(METHOD)],
  );
}
