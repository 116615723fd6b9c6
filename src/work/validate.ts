import type { Repository } from "../base/git/repository.js";
import { groupBy, unique } from "../base/lib/collections.js";
import { error, type Finding, plural, shellQuote, warning } from "../base/lib/findings.js";
import { type Document, unreadable } from "../base/project/documents.js";
import type { Project } from "../base/project/project.js";
import { readWarnings } from "../base/project/project.js";
import { nameOf } from "../base/snapshot/snapshot.js";
import { outline } from "../base/text/markdown/outline.js";
import { missingDesigns } from "../documents/capabilities/conventions.js";
import { misplacedDeltas } from "../documents/capabilities/deltas.js";
import { deltaFindings, pendingFolds } from "../documents/capabilities/folds.js";
import { lacksTask } from "../documents/increments/criteria.js";
import { loadPlan } from "../documents/increments/files.js";
import { handleOf } from "../documents/increments/folders.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { layoutOf } from "../documents/increments/layouts/table.js";
import { projectsOf } from "../documents/increments/projects/projects.js";
import { projectFindings } from "../documents/increments/projects/validate.js";
import { idKey } from "../documents/increments/read/local-ids.js";
import { dependencyWarnings } from "../documents/increments/tasks/order.js";

/** What is wrong with an increment is an error; what may only be unfinished is a warning. */
export async function validateIncrement(
  project: Project,
  increment: LoadedIncrement,
  repo?: Repository,
): Promise<Finding[]> {
  const { specFile, tasksFile, metadataProblem, path } = increment;
  const planFile = await loadPlan(project, increment);
  const problems = increment.problems.filter((each) => each !== metadataProblem);
  // The model does not read the plan, so its faults are found here.
  const ofPlan = planFile ? outline(planFile.text).problems.map((each) => unreadable(planFile.path, each)) : [];
  return [
    ...(increment.layout === "specweave" ? checkShape(increment) : checkLayoutShape(increment)),
    ...findUnknownIds(increment, "stories", "unknown-story"),
    ...findUnknownIds(increment, "criteria", "unknown-criterion"),
    ...projectFindings(projectsOf(project), increment),
    ...dependencyWarnings(increment),
    ...checkTaskCoverage(increment),
    ...(await pendingFolds(project, increment, repo)).flatMap(deltaFindings),
    ...(await misplacedDeltas(project, path)),
    ...(await missingDesigns(project)),
    ...unique([specFile, planFile, tasksFile]).flatMap((file) => (file ? findPlaceholders(file) : [])),
    ...readWarnings(project, [{ problems }, { problems: planFile?.problems ?? [] }, { problems: ofPlan }]),
  ];
}

function checkShape({
  id,
  slug,
  path,
  specFile,
  tasksFile,
  metadataFile,
  metadataProblem,
}: LoadedIncrement): Finding[] {
  const files: [string, Document | undefined, string][] = [
    ["spec.md", specFile, "Add it, and say there what the increment is for."],
    ["tasks.md", tasksFile, `Add the first task:  sw task add "TEXT" --in ${shellQuote(id)}`],
    ["metadata.json", metadataFile, 'Add it, with the status:  { "status": "active" }'],
  ];
  const findings = files
    .filter(([, file]) => !file)
    .map(([name, , fix]) => error("increment-shape", `${id} has no ${name}.`, { path: `${path}/${name}`, fix }));
  if (metadataProblem) findings.push({ ...metadataProblem, rule: "increment-shape", severity: "error" });
  if (slug === "") {
    const fix = `Rename the folder to ${id}-what-it-does.`;
    findings.push(error("increment-shape", `${id} is named by its number only.`, { path, fix }));
  }
  return findings;
}

/** Other tools write their files in turn, so one that is missing may be still to come. */
function checkLayoutShape(increment: LoadedIncrement): Finding[] {
  const { id, path, specFile, tasksFile, metadataProblem } = increment;
  const missing = [specFile ? [] : (layoutOf(increment)?.specFiles[0] ?? []), tasksFile ? [] : "tasks.md"].flat();
  return [
    ...missing.map((name) => warning("increment-shape", `${id} has no ${name} yet.`, { path: `${path}/${name}` })),
    ...(metadataProblem ? [{ ...metadataProblem, rule: "increment-shape", severity: "error" as const }] : []),
  ];
}

/** One finding for each ID, at the first task that names it. */
function findUnknownIds(increment: LoadedIncrement, list: "stories" | "criteria", rule: string): Finding[] {
  const spec = nameOf(increment.specFile?.path ?? "spec.md");
  const known = new Set(increment[list].map(({ id }) => idKey(id)));
  const mentions = increment.tasks.flatMap((task) => task[list].map((id) => ({ id, task })));
  return [...groupBy(mentions, ({ id }) => idKey(id))].flatMap(([key, [first, ...others]]) => {
    if (!first || known.has(key)) return [];
    const who = others.length > 0 ? `and ${plural(others.length, "other task")} name` : "names";
    return error(rule, `${first.task.id} ${who} ${first.id}, which is not in ${spec}.`, {
      path: increment.tasksFile?.path,
      line: first.task.line,
      fix: `Correct the ID, or add it to ${spec}.`,
    });
  });
}

function checkTaskCoverage(increment: LoadedIncrement): Finding[] {
  const { tasks, criteria, specFile, tasksFile } = increment;
  const add = `Add one:  sw task add "TEXT" --in ${shellQuote(handleOf(increment))}`;
  const findings = criteria.filter(lacksTask).map(({ id, line }) =>
    warning("criterion-without-task", `No task satisfies ${id}.`, {
      path: specFile?.path,
      line,
      fix: `${add} --satisfies ${id}`,
    }),
  );
  if (!tasksFile || tasks.length > 0) return findings;
  return [warning("no-tasks", `${increment.id} has no tasks.`, { path: tasksFile.path, fix: add }), ...findings];
}

const SLOT =
  /\[(?:NEEDS CLARIFICATION|(?:story|task|feature) (?:title|name)|user type|goal|benefit|title|description|describe|specific, testable|placeholder|todo|tbd)\b[^\]\n]{0,200}\](?![([:])/i;
const MARK = /(?<!\$)\{\{ ?\w{1,60} ?\}\}|\b(?:TODO|TBD|FIXME)\b/;

/** Guidance in a comment and examples in code are not placeholders. */
function findPlaceholders({ path, text }: Document): Finding[] {
  return outline(text).visible.flatMap((line, at) => {
    const prose = line.replace(/`[^`]*`/g, "");
    const [found] = SLOT.exec(prose) ?? MARK.exec(prose) ?? [];
    if (!found) return [];
    const fix = "Fill it in, or remove it.";
    return warning("placeholder", `${found} looks like a placeholder.`, { path, line: at + 1, fix });
  });
}
