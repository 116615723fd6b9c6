import { type Command, Option } from "commander";
import { listFiles } from "../../base/git/files.js";
import { plural } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { summarize } from "../../documents/increments/increments.js";
import { numberOf } from "../../documents/increments/trailers.js";
import type { Performed } from "../../guard/perform.js";
import { FRAMEWORKS } from "../../work/test-plan/frameworks.js";
import { KINDS } from "../../work/test-plan/levels.js";
import { type Planned, planTests, type TestPlanRequest } from "../../work/test-plan/plan.js";
import { MIX_HEAD, mixRows, stackText } from "../../work/test-plan/report.js";
import { planSkeleton, type Skeleton } from "../../work/test-plan/skeleton.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { columns, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = ["sw test-plan", "sw test-plan --skeleton", "sw test-plan 7 --kind spa --dry-run"];
const MOST_GAPS = 10;

interface Options extends Pick<TestPlanRequest, "kind">, DryRunOption {
  skeleton?: boolean;
  framework?: string;
}

export function define(command: Command): void {
  const kind = new Option("--kind <kind>", "the kind of product, in place of the detected one; tests.md remembers it");
  const framework = new Option("--framework <name>", "write the skeleton for this one, in place of the one in use");
  command
    .argument("[id]", "the increment; by default, the open one, else the active one, else yours")
    .addOption(kind.choices([...Object.keys(KINDS), "auto"]))
    .option("--skeleton", "also write a pending test for each criterion that has none, in a new file")
    .addOption(framework.choices(Object.keys(FRAMEWORKS)).implies({ skeleton: true }));
  respond<Options, [string | undefined]>(addDryRun(command), EXAMPLES, (call, id) =>
    act(call, (project) => plan(call, project, id), report),
  );
}

type Outcome = Planned & { skeleton?: Skeleton | null };

async function plan({ repo, options }: Call<Options>, project: Project, id?: string): Promise<Plan<Outcome>> {
  const paths = await listFiles(repo);
  const planned = await planTests(project, { id, kind: options.kind, paths });
  if (!options.skeleton) return planned;
  const { edits, result } = await planSkeleton(project, planned.result.increment, {
    paths,
    framework: options.framework,
  });
  return { ...planned, edits: [...planned.edits, ...edits], result: { ...planned.result, skeleton: result } };
}

function report({ result, edits }: Performed<Outcome>): Reply {
  const { path, cases, added, skeleton } = result;
  const isWritten = edits.some((edit) => edit.path === path);
  const done = [
    isWritten ? `Wrote ${path}: ${plural(cases.length, "case")}, ${added.length} new` : `${path} is up to date`,
  ];
  if (skeleton === null) done.push("Each criterion has a test already, if only a pending one");
  if (skeleton)
    done.push(`Wrote ${skeleton.path}: ${plural(skeleton.criteria.length, "pending test")} for ${skeleton.framework}`);
  const preview = overview(result);
  return {
    data: { ...result, increment: summarize(result.increment) },
    text: [...done.map(tick), ...preview],
    preview,
  };
}

function overview({ increment, stack, mix, gaps, cases, skeleton }: Outcome): string[] {
  const lines = ["", `Stack: ${stackText(stack)}`, ...columns([MIX_HEAD, ...mixRows(mix)]).map((row) => `  ${row}`)];
  const obsolete = cases.filter((each) => each.obsolete).map(({ id }) => id);
  if (obsolete.length > 0) lines.push("", `Kept, though the criterion is gone: ${obsolete.join(", ")}`);
  if (gaps.length === 0) return lines;
  if (skeleton !== undefined) return [...lines, "", "A pending test proves nothing. Write each, then run:  sw verify"];
  const more = gaps.length > MOST_GAPS ? ` and ${gaps.length - MOST_GAPS} more` : "";
  return lines.concat(
    "",
    `No test names ${gaps.slice(0, MOST_GAPS).join(", ")}${more}.`,
    `To link one, put ${numberOf(increment)}/${gaps[0]} in its name.`,
  );
}
