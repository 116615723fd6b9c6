import type { Repository } from "../../base/git/repository.js";
import { collect, groupBy } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import type { RuleName } from "../../base/project/config/schema.js";
import type { Project } from "../../base/project/project.js";
import { incrementFolderOf } from "../increments/folders.js";
import { layoutFolders } from "../increments/layouts/folders.js";
import { openIncrements } from "../increments/state.js";
import { readRecord } from "./bases/record.js";
import { allCapabilities, type Capability, hasOwnCapabilities, weakRequirements } from "./capabilities.js";
import { misplacedDeltas, openspecChanges } from "./deltas.js";
import type { Conflict } from "./fold/targets.js";
import { deltaFindings, foldDeltas } from "./folds.js";
import { nameKey } from "./read/requirements.js";

const duplicateRequirements = ({ path, requirements }: Capability): Finding[] =>
  [...groupBy(requirements, ({ name }) => nameKey(name)).values()].flatMap(([first, ...others]) =>
    others.map(({ name, line }) =>
      warning("duplicate-requirement", `"${name}" is also the name of the requirement on line ${first?.line}.`, {
        path,
        line,
        fix: "Rename one, so that a delta can name it.",
      }),
    ),
  );

async function findingsAbout(project: Project, folder: string, repo?: Repository): Promise<Finding[]> {
  const folds = await foldDeltas(project, folder, repo);
  // In an increment, the rule `delta-conflict` reports all conflicts but those with other people's changes.
  const isLeft = ({ stale }: Conflict): boolean => stale !== undefined || !incrementFolderOf(folder);
  const findings = folds.flatMap((each) => deltaFindings({ ...each, conflicts: each.conflicts.filter(isLeft) }));
  return findings.concat(await misplacedDeltas(project, folder), (await readRecord(project, folder)).problem ?? []);
}

/** Warnings about the capability specs and the deltas that are still to be folded, beyond what the rules find. */
export async function capabilityFindings(project: Project, repo?: Repository): Promise<Finding[]> {
  const inSpecs = (await allCapabilities(project)).flatMap((each) => [
    ...each.problems,
    ...duplicateRequirements(each),
    ...weakRequirements(each.path, each.doc, each.requirements),
  ]);
  const findingsIn = async (folders: { path: string }[], history?: Repository): Promise<Finding[]> =>
    (await collect(folders, ({ path }) => findingsAbout(project, path, history))).flat();
  const open = (await openIncrements(project)).filter(({ layout }) => layout !== "openspec");
  const inIncrements = await findingsIn(open, repo);
  const changes = (await layoutFolders(project)).filter(
    (each) => each.layout === "openspec" && each.shelf === "" && !hasOwnCapabilities(each),
  );
  // One of OpenSpec's changes may build on another that is not archived yet, so its conflict is only a warning.
  // Dozens can be open, and history takes several runs of git for each: `sw validate` and `sw done` ask it.
  const inChanges = await findingsIn([...changes, ...(await openspecChanges(project))]);
  return [...inSpecs, ...inIncrements, ...inChanges]
    .filter(({ rule }) => rule !== "unreadable" && project.config.rules[rule as RuleName] !== "off")
    .map((finding) => ({ ...finding, severity: "warning" }));
}
