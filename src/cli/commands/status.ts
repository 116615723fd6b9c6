import type { Command } from "commander";
import type { Increment } from "../../base/lib/types.js";
import { currentProject } from "../../base/project/current.js";
import { readWarnings } from "../../base/project/project.js";
import { oneLine } from "../../base/text/text.js";
import { handleOf } from "../../documents/increments/folders.js";
import { type CountedIncrement, summarize } from "../../documents/increments/increments.js";
import { planningUnderWay } from "../../documents/planning/work.js";
import { childrenOf } from "../../repos/children.js";
import { hooksMissing } from "../../setup/hooks/status.js";
import { isCrowded, overLimit, statusOf } from "../../work/status.js";
import { answer, type Call, respond } from "../command.js";
import { type Reply, showFailure } from "../output.js";
import { incrementCard, incrementRows, paragraphs, section, stepLines } from "../replies/work.js";
import { columns } from "../style.js";

interface Options {
  all?: boolean;
  mine?: boolean;
  branches?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .option("--all", "add the backlog, and closed and archived increments")
    .option("--mine", "only the increments that you own")
    .option("--branches", "add what is open on other local and fetched branches");
  const examples = ["sw status", "sw status --all --json", "git fetch && sw status --branches"];
  respond<Options>(command, examples, describeStatus);
}

/** `sw status` and `sw status --json`, which agents run all day, need no argument parser. */
export const runStatus = (json: boolean): Promise<number> =>
  answer<Options>("status", { json }, describeStatus).catch((cause: unknown) => showFailure(cause, json));

const shown = (increment: CountedIncrement): Increment => ({ ...summarize(increment), id: handleOf(increment) });

async function describeStatus({ repo, options }: Call<Options>): Promise<Reply> {
  const project = await currentProject(repo);
  const ownedBy = options.mine ? await (await import("../../work/owners.js")).requireUser(project) : undefined;
  const [hooks, { increments, next }, elsewhere] = await Promise.all([
    hooksMissing(repo),
    statusOf(project, options.all === true, ownedBy, !options.json),
    options.branches ? (await import("../replies/branches.js")).branchesReply(repo, project, ownedBy) : undefined,
  ]);
  const open = increments.filter((each) => each.open);
  const others = increments.filter((each) => !each.open);
  const planned = others.filter((each) => each.status === "backlog").map(shown);
  const closed = others.filter((each) => each.status !== "backlog").map(shown);
  const planning = options.mine ? [] : await planningUnderWay(project);
  const planningRows = planning.map(({ id, title, status, sourceIssue }) => [
    id,
    oneLine(title),
    `(${status})`,
    sourceIssue?.name ?? "",
  ]);
  const children = childrenOf(repo.root, project);
  const below =
    children.length > 0
      ? await (await import("../replies/repos.js")).childrenReply(repo.root, children, options.all === true)
      : {};
  const showsOwners = project.config.limits.scope === "owner" || new Set(open.map(({ owner }) => owner)).size > 1;
  const inRows = isCrowded(open) ? open.filter(({ layout }) => layout !== "specweave") : [];
  const cards = paragraphs(
    section("Open", incrementRows(inRows.map(shown))),
    ...open.filter((each) => !inRows.includes(each)).map((each) => incrementCard(shown(each), showsOwners)),
  );
  let nothing = planning.length > 0 ? "No increment is open." : "Nothing is open.";
  if (options.mine) nothing = "Nothing of yours is open.";
  return {
    data: {
      increments: [...increments.map(summarize), ...(elsewhere?.increments ?? [])],
      planning,
      next,
      ...below.data,
    },
    findings: [
      ...(hooks ? [hooks] : []),
      ...overLimit(project, open),
      ...readWarnings(project, [...open, ...others]),
      ...(elsewhere?.findings ?? []),
      ...(below.findings ?? []),
    ],
    brief: true,
    text: paragraphs(
      section("Closed", incrementRows(closed)),
      section("Backlog", incrementRows(planned)),
      open.length > 0 ? cards : [nothing],
      elsewhere?.text ?? [],
      section("Under way", columns(planningRows)),
      below.text ?? [],
      stepLines(next),
    ),
  };
}
