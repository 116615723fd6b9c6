import { error, type Finding, isError, SpecwardenError } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import { type Project, projectOf } from "../../base/project/project.js";
import { levelOf } from "../../base/project/rule-levels.js";
import { NO_HISTORY } from "../../base/project/seal.js";
import { type Edit, preview } from "../../base/snapshot/edits.js";
import { oneLine } from "../../base/text/text.js";
import { findIncrement, type LoadedIncrement } from "../../documents/increments/increments.js";
import { RULES } from "../../guard/rules/index.js";
import type { GitContext } from "../../work/git-context.js";
import type { State } from "../tracker.js";
import { boxesOf } from "./boxes.js";
import { tickEdits, titleEdits, unwritableTitle } from "./edits.js";
import { keyedStories, localItems, stateOf } from "./items.js";
import { checkStoryState, isClosed, planState } from "./state.js";

/** What changed in the tracker, for the item with this key. */
interface PullChange {
  key: string;
  title?: string;
  state?: State;
  ticks?: Record<string, boolean>;
}

interface Refused {
  key: string;
  /** `title`, `state` or a box's key. */
  field: string;
  finding: Finding;
}

/** The steps that were accepted so far, and what they leave. The plan's result is the increment's folder. */
interface Pull {
  readonly before: Project;
  plan: Plan<string>;
  project: Project;
  increment: LoadedIncrement;
  refused: Refused[];
}

/**
 * Applies what changed in the tracker: ticks, then titles, then states. What a rule or an action refuses is reported,
 * and the rest is applied. `path` is the increment's folder afterwards, since starting it may move it.
 */
export async function planPull(
  project: Project,
  around: GitContext,
  increment: LoadedIncrement,
  changes: PullChange[],
): Promise<Plan<{ refused: Refused[]; path: string }>> {
  const pull: Pull = { before: project, plan: { edits: [], result: increment.path }, project, increment, refused: [] };
  const state = changes.find(({ key }) => key === "")?.state;
  const pullState = async (to: State): Promise<void> =>
    report(pull, "", "state", await attempt(pull, () => planState(pull.project, around, pull.increment, to)));
  // Whoever reopens an item and clears a box means both, and only an open increment takes the second.
  const reopens = state !== undefined && !isClosed(state) && isClosed(stateOf(increment));
  if (reopens) await pullState(state);
  await pullTicks(pull, changes, true);
  await pullTicks(pull, changes, false);
  await pullTitles(pull, changes);
  if (state && !reopens) await pullState(state);
  checkStories(pull, changes);
  return { ...pull.plan, result: { refused: pull.refused, path: pull.plan.result } };
}

function report(pull: Pull, key: string, field: string, finding: Finding | undefined): void {
  if (finding) pull.refused.push({ key, field, finding });
}

const missingFinding = ({ increment }: Pull, key: string): Finding =>
  error("tracker-refused", `${increment.id} has no ${oneLine(key)} any more.`, {
    path: increment.path,
    fix: "Bring the tracker up to date:  sw tracker push",
  });

/** The first thing that `perform` would refuse. Waivers are not consulted: a person forces a step, never a tracker. */
async function breachIn(before: Project, after: Project, touched: string[]): Promise<Finding | undefined> {
  for (const rule of RULES) {
    const paths = touched.filter((path) => !after.ignores(path) && rule.concerns(path, after));
    if (paths.length === 0 || levelOf(before.config, rule.name) !== "error") continue;
    const change = {
      before,
      after,
      paths,
      source: "HEAD",
      ownConfig: before.config,
      settingsAlone: false,
      pending: true,
      history: NO_HISTORY,
    };
    const breach = (await rule.judge(change)).find(({ warning }) => !warning);
    if (!breach) continue;
    const { message, path, line, fix, diff } = breach;
    return error(rule.name, message, { path, line, fix, diff });
  }
  return undefined;
}

/** Adds a step to the pull, or returns why not. `check` may refuse the increment as it would then read. */
async function attempt(
  pull: Pull,
  step: () => Edit[] | Promise<Plan<string>>,
  check?: (increment: LoadedIncrement) => void,
): Promise<Finding | undefined> {
  const { before, plan } = pull;
  try {
    const planned = await step();
    const next: Plan<string> = Array.isArray(planned) ? { edits: planned, result: plan.result } : planned;
    const edits = plan.edits.concat(next.edits);
    const { files, paths } = await preview(before.files, edits);
    const project = projectOf(files, before.config);
    const increment = await findIncrement(project, next.result);
    check?.(increment);
    const breach = await breachIn(before, project, paths);
    if (breach) return breach;
    const findings = (plan.findings ?? []).concat(next.findings ?? []);
    Object.assign(pull, { project, increment, plan: { ...plan, ...next, edits, findings } });
    return undefined;
  } catch (cause) {
    const finding = cause instanceof SpecwardenError ? cause.findings.find(isError) : undefined;
    if (finding) return finding;
    throw cause;
  }
}

async function pullTicks(pull: Pull, changes: PullChange[], ticked: boolean): Promise<void> {
  const boxes = new Map(boxesOf(pull.increment).map((box) => [box.key, box]));
  const asked = changes.flatMap(({ key, ticks = {} }) =>
    Object.entries(ticks).flatMap(([field, value]) => {
      if (value !== ticked) return [];
      const box = boxes.get(field);
      if (!box) report(pull, key, field, missingFinding(pull, field));
      return box && box.ticked !== ticked ? { key, box } : [];
    }),
  );
  // All at once; if that is refused, by halves, down to the boxes that are at fault.
  const apply = async (some: typeof asked): Promise<void> => {
    const [first] = some;
    if (!first) return;
    const finding = await attempt(pull, () =>
      tickEdits(
        pull.increment,
        some.map(({ box }) => box),
        ticked,
      ),
    );
    if (!finding || some.length === 1) return report(pull, first.key, first.box.key, finding);
    await apply(some.slice(0, some.length >> 1));
    await apply(some.slice(some.length >> 1));
  };
  // A criterion without a box follows its tasks, and may be as asked once they are.
  await apply(asked.filter(({ box }) => box.kind === "task"));
  await apply(
    asked.filter(({ box }) => box.kind === "criterion" && pull.increment.criteria[box.index]?.met !== ticked),
  );
}

async function pullTitles(pull: Pull, changes: PullChange[]): Promise<void> {
  const indexOf = new Map(pull.increment.stories.map((story, index) => [story, index]));
  const stories = new Map(keyedStories(pull.project, pull.increment).map(({ id, story }) => [id, indexOf.get(story)]));
  const renamedBy = new Map<number | undefined, string>();
  for (const { key, title } of changes) {
    if (title === undefined) continue;
    const index = stories.get(key);
    const reads = (increment: LoadedIncrement): boolean =>
      (index === undefined ? increment : increment.stories[index])?.title === oneLine(title);
    const rename = async (): Promise<Finding | undefined> => {
      if (key !== "" && index === undefined) return missingFinding(pull, key);
      if (reads(pull.increment)) return undefined;
      if (renamedBy.has(index)) {
        return error("tracker-refused", `${renamedBy.get(index)} and ${key} are one story, but got different titles.`, {
          path: pull.increment.specFile?.path,
          fix: "Give them the same title in the tracker.",
        });
      }
      renamedBy.set(index, key);
      // The file's encoding may lack a character, which only shows in the bytes.
      return attempt(
        pull,
        () => titleEdits(pull.increment, index, title),
        (after) => {
          if (!reads(after)) throw unwritableTitle(after);
        },
      );
    };
    report(pull, key, "title", await rename());
  }
}

function checkStories(pull: Pull, changes: PullChange[]): void {
  const items = new Map(localItems(pull.project, pull.increment).map((item) => [item.key, item]));
  for (const { key, state } of changes) {
    if (key === "" || state === undefined) continue;
    const item = items.get(key);
    report(pull, key, "state", item ? checkStoryState(pull.increment, item, state) : missingFinding(pull, key));
  }
}
