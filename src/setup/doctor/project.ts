import { groupBy } from "../../base/lib/collections.js";
import { type Finding, plural, shellQuote, warning } from "../../base/lib/findings.js";
import { pluginsOf } from "../../base/project/plugins/plugins.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { loadRecords } from "../../documents/decisions/decisions.js";
import { incrementFolders } from "../../documents/increments/folders.js";
import { numberKey } from "../../documents/increments/rules/touched-increments.js";
import { perform } from "../../guard/perform.js";
import { planSync, staleFiles } from "../../living/sync.js";
import { leftToTrunk } from "../../living/where.js";
import { missingSettings, suggestScope } from "../settings.js";
import { type Check, projectCheck, type Repair } from "./check.js";

export const configuration: Check = async ({ project, broken }) => ({
  fine: project?.config.path ? `${project.config.path} is valid.` : "There is none, so the defaults hold.",
  problems: project?.config.problems ?? broken,
});

/** An absent key keeps its old meaning, so what new projects get is only suggested. */
export const settings = projectCheck(async (project, { repo }) => {
  const missing = await missingSettings(project.files);
  const added = missing.length > 0 ? [`For work by pull request, consider ${missing.join(", ")}.`] : [];
  const advice = [...added, ...(await suggestScope(repo, project.config))];
  return { fine: advice.join(" ") || "There is nothing to suggest.", problems: [] };
});

export const plugins = projectCheck(async (project) => ({
  fine: project.config.plugins.length > 0 ? "Each is there and can be read." : "There are none.",
  problems: (await pluginsOf(project)).problems,
}));

const collisions = (holders: Map<string, { path: string }[]>): Finding[] =>
  [...holders.values()].flatMap(([first, ...others]) =>
    others.map(({ path }) =>
      warning("unique-number", `Its number is also that of ${first?.path}.`, {
        path,
        fix: `Give it the next free number:  sw renumber ${shellQuote(path)}`,
      }),
    ),
  );

export const numbers = projectCheck(async (project) => {
  if (project.config.rules["unique-number"] === "off") return { skipped: "The rule unique-number is off." };
  const records = (await loadRecords(project)).filter(({ number }) => number !== undefined);
  return {
    fine: "No number is used twice.",
    problems: [
      ...collisions(groupBy(await incrementFolders(project), numberKey)),
      ...collisions(groupBy(records, ({ folder, key }) => `${folder}/${key}`)),
    ],
  };
});

export const livingDocs = projectCheck(async (project, { repo }) => {
  const { folder: path } = project.config.living;
  if (!(await exists(project.files, path))) return { skipped: "There are none yet; sw sync builds them." };
  const trunk = await leftToTrunk(project);
  if (trunk) return { skipped: `They are rebuilt on ${trunk} only.` };
  const { stale } = await staleFiles(project);
  const message = `The living docs are out of date in ${plural(stale.length, "file")}.`;
  return {
    fine: "The living docs are up to date.",
    problems: stale.length > 0 ? [warning("living-stale", message, { path, fix: "Rebuild them:  sw sync" })] : [],
    async repair(dryRun): Promise<Repair> {
      const { edits } = await perform(repo, planSync, { dryRun });
      return { message: `Rebuilt the living docs: ${plural(edits.length, "file")} changed.`, edits };
    },
  };
});
