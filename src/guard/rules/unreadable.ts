import { collect } from "../../base/lib/collections.js";
import type { Finding } from "../../base/lib/findings.js";
import { inBatches } from "../../base/project/batches.js";
import type { Pair } from "../../base/project/pairs.js";
import type { Project } from "../../base/project/project.js";
import type { Change, Rule, RuleFinding } from "../../base/project/rule.js";
import { newProblems } from "../../base/project/rule.js";
import { exists } from "../../base/snapshot/snapshot.js";
import { loadRecord } from "../../documents/decisions/decisions.js";
import { recordNameOf } from "../../documents/decisions/names.js";
import { loadSpec, loadTasks } from "../../documents/increments/files.js";
import type { IncrementFolder } from "../../documents/increments/folders.js";
import { LEDGER } from "../../documents/increments/ledger.js";
import { inWork, touchedWork } from "../../documents/increments/rules/touched-work.js";
import { incrementState } from "../../documents/increments/state.js";

type Loader = (project: Project, folder: IncrementFolder) => Promise<{ problems: Finding[] }>;

async function inIncrementFiles(change: Change, { was, now }: Pair<IncrementFolder>): Promise<RuleFinding[]> {
  if (!now) return [];
  const { before, after } = change;
  const problemsIn = async (load: Loader): Promise<RuleFinding[]> =>
    newProblems((await load(after, now)).problems, async () => was && (await load(before, was)).problems);
  // A file that is as it was has no new problem, and is not parsed.
  const ifChanged = async (name: string, load: Loader): Promise<RuleFinding[]> => {
    const [old, fresh] = await Promise.all([
      was && before.files.read(`${was.path}/${name}`),
      after.files.read(`${now.path}/${name}`),
    ]);
    return !fresh || old?.equals(fresh) ? [] : problemsIn(load);
  };
  // Elsewhere than in tasks.md alone, several files make up the tasks.
  const isPlain =
    now.layout === "specweave" &&
    (await exists(after.files, `${now.path}/tasks.md`)) &&
    !(await exists(after.files, `${now.path}/${LEDGER}`));
  const found = isPlain
    ? [problemsIn(incrementState), ifChanged("spec.md", loadSpec), ifChanged("tasks.md", loadTasks)]
    : [incrementState, loadSpec, loadTasks].map(problemsIn);
  return (await Promise.all(found)).flat();
}

export const unreadable: Rule = {
  name: "unreadable",
  hint: true,
  concerns: (path, project) => inWork(path, project) || recordNameOf(project, path) !== undefined,
  async judge(change) {
    const { before, after, paths } = change;
    const inIncrements = await inBatches(change, await touchedWork(change), inIncrementFiles);
    const inRecords = await collect(paths, async (path) => {
      const problems = (await loadRecord(after, path))?.problems ?? [];
      return newProblems(problems, async () => (await loadRecord(before, path))?.problems);
    });
    return [...inIncrements, ...inRecords].flat();
  },
};
