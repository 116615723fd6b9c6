import type { Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { readWarnings } from "../../base/project/project.js";
import type { Attribution } from "../../documents/increments/actions/task-edits.js";
import {
  addTask,
  addTasksFromCriteria,
  editTask,
  markTasks,
  type NewTask,
  type TaskChange,
} from "../../documents/increments/actions/tasks.js";
import {
  findIncrement,
  type LoadedIncrement,
  loadIncrement,
  summarize,
} from "../../documents/increments/increments.js";
import type { TaskStatus } from "../../documents/increments/tasks/tasks.js";
import type { Performed } from "../../guard/perform.js";
import { stepFor, summarizeCriterion, summarizeTask } from "../../work/status.js";
import { repeated, respond } from "../command.js";
import type { Reply } from "../output.js";
import { criterionRows, incrementCard, paragraphs, stepLines, taskRows } from "../replies/work.js";
import { actWithHooks } from "../with-hooks.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

type Within = { in?: string };

const MARKINGS: [name: string, status: TaskStatus, summary: string, examples: string[]][] = [
  ["done", "done", "Tick tasks, and each criterion whose tasks are then all done", ["2", "0007/T-002", "AC-US1-01"]],
  ["undo", "open", "Open tasks again, and untick their criteria", ["2"]],
  ["skip", "skipped", "Mark tasks as left out on purpose", ["3 4"]],
];

export function define(command: Command): void {
  command.addHelpText("after", '\nExample:\n  sw task add "Write the exporter"\n  sw task done 1');
  const subcommand = (usage: string, summary: string): Command =>
    command
      .command(usage)
      .description(summary)
      .option("--in <id>", "the increment; by default, the open one, else the active one, else yours");

  respond<DryRunOption & Omit<NewTask, "title"> & { fromCriteria?: boolean }, [string[]]>(
    addDryRun(subcommand("add [text...]", "Add a task"))
      .option("--story <id>", "the story that it belongs to; by default, that of its criteria")
      .option("--satisfies <ids>", "criteria that it satisfies; repeat it or use commas", repeated)
      .option("--from-criteria", "in place of a text: a linked task for each criterion that has none"),
    [
      'sw task add "Write the exporter"',
      'sw task add "Escape quotes" --satisfies AC-US1-02 --in 7',
      "sw task add --from-criteria",
    ],
    (call, words) => {
      const add = call.options.fromCriteria ? addTasksFromCriteria : addTask;
      return act(call, (project) => add(project, { ...call.options, title: words.join(" ") }), report);
    },
  );

  respond<DryRunOption & Within, [string, string[]]>(
    addDryRun(subcommand("edit <task> <text...>", "Reword a task; its ID, status and links stay")),
    ['sw task edit 2 "Escape quotes and commas"'],
    (call, typed, words) =>
      act(call, (project) => editTask(project, { typed, title: words.join(" "), in: call.options.in }), report),
  );

  for (const [name, status, summary, examples] of MARKINGS) {
    const marking = addDryRun(subcommand(`${name} <task...>`, summary));
    if (status !== "open") {
      marking
        .option("--note <text>", `for a SpecWeave ledger: the ${status === "done" ? "evidence" : "reason"}`)
        .option("--by <name>", "for a SpecWeave ledger: who did it (default: sw@HOST)");
    }
    respond<DryRunOption & Within & Attribution, [string[]]>(
      marking,
      examples.map((each) => `sw task ${name} ${each}`),
      (call, typed) => {
        const mark = (project: Project): Promise<Plan<TaskChange>> =>
          markTasks(project, { ...call.options, typed, status });
        if (status !== "done") return act(call, mark, report);
        return actWithHooks(call, mark, report, ({ result }) => ({
          ticked: { within: result.folder.path, tasks: result.marked ?? [] },
        }));
      },
    );
  }

  respond<Within>(subcommand("list", "List the tasks"), ["sw task list --in 7"], async ({ repo, options }) => {
    const project = await currentProject(repo);
    const increment = await findIncrement(project, options.in);
    const text = increment.tasks.length > 0 ? taskRows(increment.tasks) : [`${increment.id} has no tasks.`];
    return { data: dataOf(increment), findings: readWarnings(project, [increment]), brief: true, text };
  });
}

const dataOf = (increment: LoadedIncrement): object => ({
  tasks: increment.tasks.map(summarizeTask),
  criteria: increment.criteria.map(summarizeCriterion),
  increment: summarize(increment),
});

async function report({ result, after, edits }: Performed<TaskChange>): Promise<Reply> {
  const increment = await loadIncrement(after, result.folder);
  const named = [...result.tasks, ...result.criteria];
  const ids = new Set(named);
  const isNamed = (item: { id: string }): boolean => ids.has(item.id);
  return {
    data: { ...dataOf(increment), named },
    text: paragraphs(
      [
        ...taskRows(increment.tasks.filter(isNamed)),
        ...criterionRows(increment.criteria.filter(isNamed).map(summarizeCriterion)),
        ...(edits.length === 0 ? [named.length > 0 ? "It was so already." : "No criterion lacks a task."] : []),
      ],
      incrementCard(summarize(increment)),
      stepLines(await stepFor(after, increment)),
    ),
  };
}
