import type { Command } from "commander";
import { plural } from "../base/lib/findings.js";
import { type Imports, planImport } from "../trackers/import/import.js";
import { type ImportRequest, searchForImport } from "../trackers/import/search.js";
import type { Timing } from "../trackers/transport/transport.js";
import { gitContextOf } from "../work/git-context.js";
import { type Call, respond } from "./command.js";
import { columns, dim, nextStep, tick } from "./style.js";
import { act, addDryRun, type DryRunOption } from "./writing.js";

const EXAMPLES = ["sw tracker import --label ready --dry-run", "sw tracker import --query 'priority = High'"];

export function defineImport(tracker: Command, paceFor: (json?: boolean) => Timing): void {
  const command = addDryRun(tracker.command("import"))
    .description("Add open items to the backlog, once each")
    .option("--label <label>", "only items with this label or tag")
    .option("--query <query>", "only items that match this GitHub search, JQL or WIQL condition")
    .option("--profile <name>", "the entry of sync.profiles to use");
  respond(command, EXAMPLES, async (call: Call<ImportRequest & DryRunOption>) => {
    const { repo, options } = call;
    const found = await searchForImport(repo, options, process.env, paceFor(options.json));
    return act(
      call,
      (project) => planImport(project, gitContextOf(repo), found),
      ({ result }) => ({
        data: { profile: found.profile.name, place: found.place, ...result },
        text: textOf(result, found.place),
        preview: importedLines(result).concat(skippedLines(result)),
      }),
    );
  });
}

function textOf(result: Imports, place: string): string[] {
  const { imported, skipped } = result;
  if (imported.length === 0) {
    return [
      skipped.length > 0 ? "Nothing new to import." : `No open item of ${place} matches.`,
      ...skippedLines(result),
    ];
  }
  return [tick(`Imported ${plural(imported.length, "item")} from ${place} into the backlog.`)].concat(
    importedLines(result),
    skippedLines(result),
    nextStep("sw tracker sync"),
  );
}

const importedLines = ({ imported }: Imports): string[] =>
  columns(
    imported.map(({ item, increment, stories }) => [
      item,
      increment,
      stories.length > 0 ? `with ${plural(stories.length, "story", "stories")}` : "",
    ]),
  ).map((row) => `  ${row}`);

function skippedLines({ skipped }: Imports): string[] {
  const elsewhere = skipped.filter(({ increment }) => increment === null).map(({ item }) => item);
  const linked = skipped.length - elsewhere.length;
  return [
    ...(linked > 0 ? [`Already linked: ${plural(linked, "item")}.`] : []),
    ...(elsewhere.length > 0 ? [`Synced from another branch, clone or repository: ${elsewhere.join(", ")}.`] : []),
  ].map((line) => dim(`  ${line}`));
}
