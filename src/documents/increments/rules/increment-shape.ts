import { shellQuote } from "../../../base/lib/findings.js";
import { inBatches } from "../../../base/project/batches.js";
import type { Project } from "../../../base/project/project.js";
import type { Rule, RuleFinding } from "../../../base/project/rule.js";
import { kindOf } from "../../../base/snapshot/snapshot.js";
import { loadTasks } from "../files.js";
import type { IncrementFolder } from "../folders.js";
import { incrementState } from "../state.js";
import { inIncrement, touchedIncrements } from "./touched-increments.js";

const REQUIRED = ["spec.md", "tasks.md", "metadata.json"];

/** What is wrong with an increment's folder. `content` names the part at each. */
async function shapeProblems(project: Project, folder: IncrementFolder): Promise<RuleFinding[]> {
  const { id, path } = folder;
  const problems: Omit<RuleFinding, "subject">[] = [];
  if (folder.slug === "") {
    const fix = `Say what it is about:  git mv ${shellQuote(path)} ${shellQuote(`${path}-short-name`)}`;
    problems.push({ content: "name", path, message: `${id} is named by its number only.`, fix });
  }
  for (const name of REQUIRED) {
    if ((await kindOf(project.files, `${path}/${name}`)) === "file") continue;
    // The spec may hold the tasks.
    if (name === "tasks.md" && (await loadTasks(project, folder)).file) continue;
    const fix = `Add or restore it, and stage it. Every increment has ${REQUIRED.join(", ")}; sw inc makes all three.`;
    problems.push({ content: name, path: `${path}/${name}`, message: `${id} has no ${name}.`, fix });
  }
  const { metadataProblem: problem } = await incrementState(project, folder);
  if (problem) {
    const message = `The status of ${id} cannot be read. ${problem.message}`;
    problems.push({ content: "status", path: problem.path, line: problem.line, message, fix: problem.fix });
  }
  return problems.map((each) => ({ ...each, subject: `${id}/${each.content}` }));
}

export const incrementShape: Rule = {
  name: "increment-shape",
  concerns: inIncrement,
  async judge(change) {
    const found = await inBatches(change, await touchedIncrements(change), async ({ before, after }, { was, now }) => {
      const problems = now ? await shapeProblems(after, now) : [];
      const old = was && problems.length > 0 ? await shapeProblems(before, was) : [];
      return problems.filter((each) => !old.some(({ content }) => content === each.content));
    });
    return found.flat();
  },
};
