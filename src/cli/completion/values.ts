import { withRepository } from "../../base/git/repository.js";
import { collect } from "../../base/lib/collections.js";

import { currentProject } from "../../base/project/current.js";
import { KINDS } from "../../base/project/kinds.js";
import type { Project } from "../../base/project/project.js";
import { findIncrement } from "../../documents/increments/increments.js";
import { allIncrementFolders } from "../../documents/increments/layouts/folders.js";
import { projectsOf } from "../../documents/increments/projects/projects.js";
import { type IncrementState, incrementState } from "../../documents/increments/state.js";
import { splitQualified } from "../../documents/increments/task-ids.js";
import type { TaskStatus } from "../../documents/increments/tasks/tasks.js";
import { TYPES } from "../../work/open/request.js";

export type Candidate = [value: string, description: string];

/** The place on a command line that is being completed. */
export interface Slot {
  /** The command, then the argument or option: `task done task`, `inc --parent`. */
  name: string;
  word: string;
  /** The values of the options that stand before it. */
  options: Record<string, string>;
}

type Source = (project: Project, slot: Slot) => Candidate[] | Promise<Candidate[]>;

const plain = (values: readonly string[]): Candidate[] => values.map((value) => [value, ""]);

/** Folder names, or plain numbers for someone who has typed `1` and not `00`. No spec is read. */
const increments =
  (fits: (state: IncrementState, shelf: string) => boolean = () => true): Source =>
  async (project, { word }) =>
    collect(await allIncrementFolders(project), async (folder): Promise<Candidate | undefined> => {
      const state = await incrementState(project, folder);
      if (!fits(state, folder.shelf)) return undefined;
      const isNumber = /^[1-9]\d*$/.test(word) && folder.id.startsWith("0");
      return isNumber ? [`${folder.number}${folder.suffix}`, folder.id] : [folder.id, state.status];
    });

const isClosed = ({ status }: IncrementState): boolean => status === "completed" || status === "abandoned";

/** The tasks of the increment that `--in` or a prefix such as `7/` names, else of the usual one. */
const tasks =
  (fits: (status: TaskStatus) => boolean): Source =>
  async (project, { word, options }) => {
    const named = splitQualified(word).increment;
    const increment = await findIncrement(project, named ?? options.in);
    const prefix = named === undefined ? "" : `${named}/`;
    const fitting = increment.tasks.filter(({ status }) => fits(status));
    const criteria = /(?:^|\/)a/i.test(word) ? increment.criteria : [];
    return [
      ...fitting.map(({ id, title }): Candidate => [prefix + id, title]),
      ...criteria.map(({ id, text }): Candidate => [prefix + id, text]),
    ];
  };

const criteria: Source = async (project, { options }) =>
  (await findIncrement(project, options.in)).criteria.map(({ id, text }) => [id, text]);

const stories: Source = async (project, { options }) =>
  (await findIncrement(project, options.in)).stories.map(({ id, title }) => [id, title]);

const decisions =
  (fits: (status: string) => boolean): Source =>
  async (project) => {
    const { allDecisions } = await import("../../documents/decisions/decisions.js");
    const { summarizeDecision } = await import("../../documents/decisions/standing.js");
    const all = (await allDecisions(project)).map(summarizeDecision);
    return all.filter(({ status }) => fits(status)).map(({ id, title }) => [id, title]);
  };

/** Stories, tasks and requirements would bury the rest, so they appear once their document is named, as in `0007/`. */
const artifacts: Source = async (project, { word }) => {
  const all = await (await import("../../graph/graph.js")).allArtifacts(project);
  return all.filter(({ id }) => word.includes("/") || !id.includes("/")).map(({ id, title }) => [id, title]);
};

/** The first that matches a slot's name gives its values. With none, the shell offers file names. */
const SOURCES: [RegExp, Source][] = [
  [/^start id$/, increments(({ status }) => status === "backlog")],
  [/^resume id$/, increments(({ open, status }) => open && status !== "active")],
  [/^(?:done|close|pause|do|verify) id$|^next --from$/, increments(({ open }) => open)],
  [/^reopen id$/, increments(isClosed)],
  [/^archive ids$/, increments((state, shelf) => isClosed(state) && shelf === "")],
  [/^(?:progress|validate|test-plan|rename|assign|tracker \w+) id$| --in$/, increments()],
  [/^task (?:done|skip) task$/, tasks((status) => status === "open")],
  [/^task undo task$/, tasks((status) => status !== "open")],
  [/^task edit task$/, tasks(() => true)],
  [/ --(?:satisfies|manual)$/, criteria],
  [/ --story$/, stories],
  [/^adr (?:accept|reject) id$/, decisions((status) => status === "proposed")],
  [/^adr \w+ (?:id|records?)$/, decisions(() => true)],
  [/^(?:show|trace|impact|graph|mark) id$|^(?:inc --from|mark --by)$| --(?:parent|depends-on|reviewed)$/, artifacts],
  [/ --project$/, (project) => projectsOf(project).map(({ id, name }) => [id, name])],
  [/ --board$/, (project) => plain(projectsOf(project).flatMap(({ boards }) => boards))],
  [/^(?:inc|next) --type$/, () => plain(TYPES)],
  [/^waive rule$/, ({ config }) => plain(config.waivers.allow)],
  [/^list kind$/, () => plain(KINDS.map(({ name }) => name))],
  [/^new kind$/, async () => plain([...(await import("../../work/artifacts/new.js")).NEW_KINDS, "delta"])],
];

/** The IDs and names from the repository that fit a slot. */
export async function valuesFor(slot: Slot): Promise<Candidate[]> {
  const [, source] = SOURCES.find(([name]) => name.test(slot.name)) ?? [];
  if (!source) return [];
  return withRepository(process.cwd(), async (repo) => source(await currentProject(repo), slot));
}
