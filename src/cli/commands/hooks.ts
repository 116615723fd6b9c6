import { type Command, Option } from "commander";
import { nameBareRepository } from "../../base/git/repository.js";
import { pathFrom } from "../../base/lib/paths.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { perform } from "../../guard/perform.js";
import { assertRunsHooks, FORGES, type Forge } from "../../setup/hooks/forges.js";
import { installHooks, uninstallHooks } from "../../setup/hooks/install.js";
import { assertServerFlag, planHookInstall, removeCommittedHooks } from "../../setup/hooks/plans.js";
import { INSTALL_SCRIPTS } from "../../setup/hooks/prepare-script.js";
import { type Call, respond } from "../command.js";
import { type Reply, show } from "../output.js";
import { reportHooks, withSteps } from "../replies/hooks.js";
import { tick } from "../style.js";
import { addDryRun, type DryRunOption } from "../writing.js";

interface Options extends DryRunOption {
  server?: boolean;
  forge?: Forge;
}

export function define(command: Command): void {
  const subcommand = (name: string, summary: string): Command =>
    command.command(name).description(summary).option("--server", "the pre-receive hook of a bare repository");
  command.hook("preAction", (_, action) => (action.opts().server ? nameBareRepository() : undefined));
  command.addHelpText("after", "\nExample:\n  sw hooks status");
  respond(
    addDryRun(subcommand("install", "Install the hooks; those that are there keep running, and run first")).addOption(
      new Option("--forge <name>", "the forge that keeps the repository (default: detected)")
        .choices(FORGES)
        .implies({ server: true }),
    ),
    ["sw hooks install", "cd /srv/git/app.git && sw hooks install --server"],
    install,
  );
  respond(
    addDryRun(subcommand("uninstall", "Remove the hooks and put back what was there")),
    ["sw hooks uninstall"],
    uninstall,
  );
  respond<Options>(
    subcommand("status", "Say whether git will run the rules"),
    ["sw hooks status"],
    ({ repo, options }) => {
      if (options.server) assertServerFlag(repo, true, "status");
      return reportHooks(repo);
    },
  );
}

const toCommit = (edits: Edit[]): string[] =>
  edits.length > 0 ? [`Commit the changes to ${edits.map(({ path }) => path).join(", ")}.`] : [];

/** As a package manager's install script it keeps off standard output, which `npm pack --json` needs for itself. */
async function install(call: Call<Options>): Promise<Reply> {
  if (call.options.json || !INSTALL_SCRIPTS.includes(process.env.npm_lifecycle_event ?? "")) return installHere(call);
  // The script of a dependency must leave the repository that installs it alone.
  if (/(?:^|\/)(?:node_modules|\.yarn)\//.test(pathFrom(call.repo.root, process.cwd()))) return {};
  show(await installHere(call), false, process.stderr);
  return {};
}

async function installHere({ repo, options: { server = false, forge, dryRun } }: Call<Options>): Promise<Reply> {
  assertServerFlag(repo, server, "install");
  if (server) assertRunsHooks(repo);
  const { edits, result: manager } = server
    ? { edits: [], result: "git" as const }
    : await perform(repo, (project) => planHookInstall(repo, project), { dryRun, opening: "any" });
  const steps = await installHooks(repo, forge ?? manager, dryRun);
  const report: Reply = dryRun ? {} : await reportHooks(repo);
  return withSteps(repo, { ...report, text: [...(report.text ?? []), ...toCommit(edits)] }, edits, steps, dryRun);
}

async function uninstall({ repo, options: { server = false, dryRun } }: Call<Options>): Promise<Reply> {
  assertServerFlag(repo, server, "uninstall");
  const { edits, findings } = server ? { edits: [], findings: [] } : await removeCommittedHooks(repo, dryRun);
  const steps = await uninstallHooks(repo, dryRun);
  const outcome = edits.length + steps.length > 0 ? tick("Removed the hooks.") : "There were no hooks to remove.";
  return withSteps(repo, { findings, text: [outcome, ...toCommit(edits)] }, edits, steps, dryRun);
}
