import { collect, compareText } from "../../../base/lib/collections.js";
import { formatFixOptions } from "../../../base/lib/findings.js";
import type { Project } from "../../../base/project/project.js";
import type { Rule, RuleFinding } from "../../../base/project/rule.js";
import { allDecisions, type DecisionRecord, loadRecord } from "../decisions.js";
import { recordNameOf, resolvePointer } from "../names.js";
import { mayApply, standingOf } from "../standing.js";
import { subjectOf } from "./cycles.js";
import { handleIn } from "./seal/format.js";

async function pointsTo(project: Project, from: DecisionRecord, to: DecisionRecord): Promise<boolean> {
  const targets = await collect(from.text.pointers, ({ target }) => resolvePointer(project, from, target));
  return targets.some(({ path }) => path === to.path);
}

/** Each record in force that supersedes the same one as the next such record, where neither points to the other. */
async function findRivals(project: Project): Promise<RuleFinding[]> {
  const all = await allDecisions(project);
  const current = new Set(all.filter(mayApply).map(({ path }) => path));
  const found: RuleFinding[] = [];
  for (const old of all) {
    const successors = standingOf(old)
      .supersededBy.filter(({ path }) => current.has(path))
      .sort((a, b) => compareText(a.path, b.path));
    for (const [at, later] of successors.entries()) {
      for (const earlier of successors.slice(Math.max(0, at - MOST_COMPARED), at)) {
        if ((await pointsTo(project, later, earlier)) || (await pointsTo(project, earlier, later))) continue;
        found.push({
          subject: `${subjectOf(earlier)} and ${subjectOf(later)}`,
          path: later.path,
          message: `${earlier.id} and ${later.id} both supersede ${old.id}, both are in force, and neither points to the other.`,
          fix: formatFixOptions(
            ["If one of them is to go", `sw adr deprecate ${await handleIn(project, later)}`],
            ["If both hold", `add a line such as "Related to ${earlier.id}" beside the status of ${later.id}`],
          ),
        });
      }
    }
  }
  return found;
}

/** Keeps the work linear where very many records supersede one. */
const MOST_COMPARED = 5;

const statesSuccession = ({ text }: DecisionRecord): boolean =>
  text.pointers.some(({ kind }) => kind === "supersedes" || kind === "supersededBy");

export const rivalSuccessors: Rule = {
  name: "rival-successors",
  hint: true,
  concerns: (path, project) => recordNameOf(project, path) !== undefined,
  async judge({ before, after, paths }) {
    // Only a change to a record with a succession can make rivals, so most commits read no other record.
    if (!(await collect(paths, (path) => loadRecord(after, path))).some(statesSuccession)) return [];
    const rivals = await findRivals(after);
    const known = new Set(rivals.length > 0 ? (await findRivals(before)).map(({ subject }) => subject) : []);
    return rivals.filter(({ subject }) => !known.has(subject));
  },
};
