import { collect, groupBy } from "../../base/lib/collections.js";
import { type Finding, isError, warning } from "../../base/lib/findings.js";
import type { RuleName } from "../../base/project/config/schema.js";
import type { Project } from "../../base/project/project.js";
import { openIncrements } from "../increments/state.js";
import { allCapabilities, type Capability, weakRequirements } from "./capabilities.js";
import { deltaFindings, foldDeltas, openspecChanges } from "./deltas.js";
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

/** Warnings about the capability specs and the deltas that are still to be folded, beyond what the rules find. */
export async function capabilityFindings(project: Project): Promise<Finding[]> {
  const inSpecs = (await allCapabilities(project)).flatMap((each) => [
    ...each.problems,
    ...duplicateRequirements(each),
    ...weakRequirements(each.path, each.doc, each.requirements),
  ]);
  const findingsIn = async (folders: { path: string }[]): Promise<Finding[]> =>
    (await collect(folders, ({ path }) => foldDeltas(project, path))).flat().flatMap(deltaFindings);
  // The rule `delta-conflict` reports the conflicts of increments.
  const inIncrements = (await findingsIn(await openIncrements(project))).filter((each) => !isError(each));
  // One of OpenSpec's changes may build on another that is not archived yet, so its conflict is only a warning.
  const inChanges = await findingsIn(await openspecChanges(project));
  return [...inSpecs, ...inIncrements, ...inChanges]
    .filter(({ rule }) => rule !== "unreadable" && project.config.rules[rule as RuleName] !== "off")
    .map((finding) => ({ ...finding, severity: "warning" }));
}
