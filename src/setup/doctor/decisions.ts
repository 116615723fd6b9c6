import { listFiles } from "../../base/git/files.js";
import { collect } from "../../base/lib/collections.js";
import { warning } from "../../base/lib/findings.js";
import { appendToConfigList } from "../../base/project/config/edit.js";
import { findConfigFile } from "../../base/project/config/file.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { commitSnapshot } from "../../base/snapshot/commit.js";
import { preview } from "../../base/snapshot/edits.js";
import { exists } from "../../base/snapshot/snapshot.js";
import type { DecisionRecord } from "../../documents/decisions/decisions.js";
import { loadRecords } from "../../documents/decisions/decisions.js";
import { findDecisionFolders } from "../../documents/decisions/find/folders.js";
import { planSeries } from "../../documents/decisions/find/series.js";
import { filesInDecisionFolders } from "../../documents/decisions/names.js";
import { isFolderPage, isTemplateName, MARKDOWN, readDecisionName } from "../../documents/decisions/read/file-name.js";
import { perform } from "../../guard/perform.js";
import { hasFolderList } from "../decisions.js";
import type { Setting } from "../settings.js";
import { planSettings } from "../settings.js";
import { projectCheck, type Repair } from "./check.js";

export const decisionFolders = projectCheck(async (project, { repo }) => {
  const { folders } = await findDecisionFolders(project, await listFiles(repo));
  const fix = "Add it to decisions.folders:  sw doctor --fix\nTo leave it unguarded, add it to `ignore`.";
  return {
    fine: "Every folder of decision records is guarded.",
    problems: folders.map((path) =>
      warning("decisions-unguarded", "Its decision records are not guarded.", { path, fix }),
    ),
    async repair(dryRun): Promise<Repair> {
      const { edits, findings } = await perform(repo, (current) => planGuarding(current, folders), { dryRun });
      return { message: `Added ${folders.join(", ")} to decisions.folders.`, edits, findings };
    },
  };
});

async function planGuarding(project: Project, added: string[]): Promise<Plan<undefined>> {
  const { files, config } = project;
  // A list replaces the default one, so the first to be written has to repeat it.
  const items = (await hasFolderList(project)) ? added : [...config.decisions.folders, ...added];
  const fix = `Add these to it: ${items.join(", ")}`;
  const listed = appendToConfigList(await findConfigFile(files), ["decisions", "folders"], items, fix);
  const series = (await keepsIdsWithSeries(project)) ? await planSeries(project, added) : {};
  const settings = Object.entries(series).map(([folder, name]): Setting => [["decisions", "series", folder], name]);
  const named = await planSettings((await preview(files, [listed])).files, [], settings);
  return { edits: [listed, ...named.edits], findings: named.findings, result: undefined };
}

/** Once `decisions.series` is there, a prefixed record goes by its number and no longer by its whole name. */
const keepsIdsWithSeries = async (project: Project): Promise<boolean> =>
  project.config.decisions.series !== undefined ||
  (await loadRecords(project)).every(({ path }) => readDecisionName(path).prefix === "");

/**
 * Earlier releases knew only "proposed" and "draft", in fewer places, and sealed every other record. `sw init` now writes
 * `decisions.statuses`, so a project without that key may have been counting on such a seal.
 */
export const decisionSeals = projectCheck(async (project, { repo }) => {
  const fine = "No record has lost its seal.";
  if (project.config.decisions.statuses || !repo.head) return { fine, problems: [] };
  const proposals = (await loadRecords(project)).filter((record) => !record.sealed && wasSealedEarlier(record));
  const templates = (await filesInDecisionFolders(project)).filter(
    (path) => MARKDOWN.test(path) && isTemplateName(path) && readDecisionName(path).number && !project.ignores(path),
  );
  const agree = 'If that is right, add "statuses": {} under "decisions" in the configuration.';
  const problems = [
    ...proposals.map(({ path, text }) => {
      const word = text.layout.statuses[0]?.word;
      const message = `Its status, "${word}", is now read as proposed, so it is no longer sealed.`;
      const fix = `${agree}\nTo keep it sealed, run sw adr accept, or map the word there:  "statuses": { "${word}": "accepted" }`;
      return warning("decision-unsealed", message, { path, line: (text.statusAt?.at ?? 0) + 1, fix });
    }),
    ...templates.map((path) => {
      const fix = `${agree}\nIf it is a decision, give it a name that says more than "template".`;
      return warning("decision-unsealed", "It is now taken for a template, so it is no longer sealed.", { path, fix });
    }),
  ];
  const head = commitSnapshot(repo.objects, repo.head);
  const committed = await collect(problems, async (each) => ((await exists(head, each.path ?? "")) ? each : undefined));
  return { fine, problems: committed };
});

function wasSealedEarlier({ path, outline, text }: DecisionRecord): boolean {
  const { statuses, statusSection } = text.layout;
  const [stated] = statuses;
  const { number, dated, prefix } = readDecisionName(path);
  if (!stated || !MARKDOWN.test(path) || isFolderPage(path)) return false;
  const line = outline.lines[stated.at] ?? "";
  const inEnglishPlace =
    stated.form === "section"
      ? statusSection?.name === "status" && !/^\s*(?:[#>]|:\w|\W*\d|\[?!\[)/.test(line)
      : stated.form === "table" || /status\W*(?:\s|$)/i.test(line.slice(0, stated.valueAt + 1));
  if (inEnglishPlace) return !/^(?:proposed|draft)$/i.test(stated.word ?? "") || /\s:\w+:|!\[/.test(line);
  // Without a status that could be read, only a number or a date at the start of its name made it a record.
  return (number !== undefined && prefix === "") || dated || statusSection?.name === "status";
}
