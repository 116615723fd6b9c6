import { type Command, Option } from "commander";
import { badInput } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { planNew } from "../../documents/decisions/actions/new.js";
import { planStatus } from "../../documents/decisions/actions/status.js";
import { planAmend, planSupersede } from "../../documents/decisions/actions/successor.js";
import { allDecisions } from "../../documents/decisions/decisions.js";
import type { KnownStatus } from "../../documents/decisions/read/status.js";
import { meansNeed } from "../../documents/needs/actions/find.js";
import {
  type NeedOptions,
  planNeedAmendment,
  planNeedDecision,
  planNeedSuccessor,
} from "../../documents/needs/actions/new.js";
import { planNeedStatus } from "../../documents/needs/actions/status.js";
import { summarizeNeedsDecisions } from "../../documents/needs/decisions.js";
import { withLinksMended } from "../../work/artifacts/phase-moves.js";
import { gitContextOf } from "../../work/git-context.js";
import { defineIndex } from "../adr-index.js";
import { type Call, respond } from "../command.js";
import { reportList, reportNew, reportStatus, reportSuccessor } from "../replies/adr.js";
import { reportNeed } from "../replies/needs.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";
import { defineCorrect } from "./adr-correct.js";

interface CreateOptions extends DryRunOption, NeedOptions {
  status: KnownStatus;
  slug?: string;
  full?: boolean;
}

const STATUSES = ["proposed", "accepted", "rejected", "deprecated", "superseded", "unknown"];
const ID = "a number, an ID, a file name or a path";

/** A choice among statuses, typed in any case. */
function statusOption(description: string, choices: string[]): Option {
  const option = new Option("--status <status>", description).choices(choices);
  const choose = option.parseArg;
  return option.argParser((typed: string) => choose?.(typed.toLowerCase(), undefined));
}

const withCreateOptions = (command: Command, choices: string[], status: KnownStatus): Command =>
  addDryRun(command)
    .addOption(statusOption("its status", choices).default(status))
    .option("--slug <slug>", "the words of its file name, in place of the title's")
    .option("--full", "add sections for drivers, the pros and cons of each option, and confirmation");

const withNeedOptions = (command: Command): Command =>
  command
    .option("--decides <id...>", "sphinx-needs: the needs that it decides")
    .option("--by <who>", "sphinx-needs: who decided")
    .option("--alternatives <text>", "sphinx-needs: what else was weighed, parted by semicolons")
    .option("--rationale <text>", "sphinx-needs: why");

const NEED_FLAGS = ["decides", "by", "alternatives", "rationale"];

const firstGiven = (options: object, flags: string[]): string | undefined => flags.find((flag) => flag in options);

/** An option that the other kind of decision takes is refused, so that what was typed is never silently dropped. */
function refuseFlags(options: object, flags: string[], kind: string): void {
  const flag = firstGiven(options, flags);
  if (flag) throw badInput("usage", `--${flag} does not apply to ${kind}.`, { fix: "Leave it out." });
}

const isDirective = async ({ repo }: Call<DryRunOption>, id: string): Promise<boolean> =>
  meansNeed(await currentProject(repo), id);

/** A swain record moves when its status changes, and the links to it follow. */
const mendingLinks =
  <T>({ repo }: Call<DryRunOption>, action: (project: Project) => Promise<Plan<T>>) =>
  async (project: Project): Promise<Plan<T>> =>
    withLinksMended(project, gitContextOf(repo), await action(project));

export function define(adr: Command): void {
  adr.addHelpText(
    "after",
    '\nExample:\n  sw adr new "Use PostgreSQL"\n  sw adr accept 1\n  sw adr supersede 1 "Use SQLite"',
  );
  defineNew(adr.command("new").description("Write a record, in the folder and dialect that are in use"));
  defineStatusChange(adr.command("accept").description("Accept a proposal, and mark what it supersedes"), "accepted");
  defineStatusChange(adr.command("reject").description("Reject a proposal"), "rejected");
  defineStatusChange(adr.command("deprecate").description("Withdraw a decision that has no successor"), "deprecated");
  defineSupersede(adr.command("supersede").description("Replace a decision with a new record"));
  defineAmend(adr.command("amend").description("Add to a decision with a new record, and leave it in force"));
  defineCorrect(adr.command("correct").description("Put a slip of the pen in a sealed record on record"));
  defineList(adr.command("list").description("List the records"));
  defineIndex(adr.command("index").description("Keep a table of the records in each decision folder's README"));
}

function defineNew(command: Command): void {
  withNeedOptions(withCreateOptions(command, STATUSES.slice(0, 4), "proposed"))
    .argument("<title>", "what is decided")
    .option("--folder <folder>", "another decision folder, from the root of the repository");
  const examples = [
    'sw adr new "Use PostgreSQL"',
    'sw adr new "Use PostgreSQL" --decides REQ_001 --by "data team" --alternatives SQLite --rationale "Many writers"',
  ];
  respond<CreateOptions & { folder?: string }, [string]>(command, examples, async (call, title) => {
    const request = { ...call.options, title, now: new Date() };
    if (!firstGiven(call.options, NEED_FLAGS))
      return act(call, (project) => planNew(call.repo, project, request), reportNew);
    refuseFlags(call.options, ["slug", "full", "folder"], "a sphinx-needs decision");
    const status = command.getOptionValueSource("status") === "default" ? undefined : request.status;
    return act(call, (project) => planNeedDecision(call.repo, project, { ...request, status }), reportNeed);
  });
}

function defineStatusChange(command: Command, status: KnownStatus): void {
  addDryRun(command).argument("<id>", ID);
  respond<DryRunOption, [string]>(command, [`sw adr ${command.name()} 7`], async (call, id) => {
    if (await isDirective(call, id)) return act(call, (project) => planNeedStatus(project, id, status), reportNeed);
    const plan = mendingLinks(call, (project) => planStatus(project, id, status, new Date()));
    return act(call, plan, reportStatus);
  });
}

function defineSupersede(command: Command): void {
  withNeedOptions(withCreateOptions(command, ["proposed", "accepted"], "accepted"))
    .argument("<id>", ID)
    .argument("[title]", "the successor's title (default: the edited or old one)")
    .option("--from-edit", "move an uncommitted edit into the successor, and restore the old text");
  const examples = ['sw adr supersede 7 "Use SQLite" --status proposed', "sw adr supersede 7 --from-edit"];
  respond<CreateOptions & { fromEdit?: boolean }, [string, string?]>(command, examples, async (call, id, title) => {
    const request = { ...call.options, title, now: new Date() };
    if (await isDirective(call, id)) {
      refuseFlags(call.options, ["slug", "full"], "a sphinx-needs decision");
      return act(call, (project) => planNeedSuccessor(call.repo, project, id, request), reportNeed);
    }
    refuseFlags(call.options, NEED_FLAGS, `${id}, which is no sphinx-needs decision`);
    const plan = mendingLinks(call, (project) => planSupersede(call.repo, project, id, request));
    return act(call, plan, (done) => reportSuccessor(done, call.options.fromEdit));
  });
}

function defineAmend(command: Command): void {
  withNeedOptions(withCreateOptions(command, ["proposed", "accepted"], "accepted"))
    .argument("<id>", ID)
    .argument("<title>", "what is added or changed");
  respond<CreateOptions, [string, string]>(
    command,
    ['sw adr amend 7 "Raise the pool size"'],
    async (call, id, title) => {
      const request = { ...call.options, title, now: new Date() };
      if (await isDirective(call, id)) {
        refuseFlags(call.options, ["slug", "full"], "a sphinx-needs decision");
        // What is corrected is a reason in itself.
        const amendment = { rationale: title, ...request };
        return act(call, (project) => planNeedAmendment(call.repo, project, id, amendment), reportNeed);
      }
      refuseFlags(call.options, NEED_FLAGS, `${id}, which is no sphinx-needs decision`);
      return act(call, (project) => planAmend(call.repo, project, id, request), reportSuccessor);
    },
  );
}

function defineList(command: Command): void {
  command.addOption(statusOption("only those with this status", STATUSES));
  respond<{ status?: string }>(command, ["sw adr list --status accepted"], async ({ repo, options }) => {
    const project = await currentProject(repo);
    return reportList(await allDecisions(project), await summarizeNeedsDecisions(project), options.status);
  });
}
