import { relative } from "node:path";
import { type Command, Option } from "commander";
import { perform } from "../../guard/perform.js";
import { AGENT_NAMES, bySkillFolder } from "../../setup/agents/agents.js";
import { CI_SERVICES } from "../../setup/ci/pipelines.js";
import { installHooks } from "../../setup/hooks/install.js";
import { type InitChoices, type Initialised, planInit } from "../../setup/init.js";
import { HOOK_CHOICES, PAGES_CHOICES } from "../../setup/manifest.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { reportHooks, withSteps } from "../replies/hooks.js";
import { columns, dim, nextStep, tick } from "../style.js";
import { suggest } from "../suggest.js";
import { addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  const hooks = "how to install the hooks (default: husky where there is a package.json, else git)";
  const pages = "have the pipeline publish the public site, or all of it with internal documents";
  const agents = `coding agents to set up: ${AGENT_NAMES.join(",")} or none (default: those in use here)`;
  const scope = "what the limit of open increments holds for; owner lets a team work side by side";
  addDryRun(command)
    .addOption(new Option("--hooks <manager>", hooks).choices(HOOK_CHOICES))
    .addOption(new Option("--ci <service>", "also write a pipeline").choices(CI_SERVICES))
    .option("--source <spec>", "where the pipeline gets Specwarden: a tarball in the repository, its URL, or a git URL")
    .addOption(new Option("--pages [site]", pages).choices(PAGES_CHOICES).preset("public"))
    .option("--no-pages", "stop publishing it")
    .option("--agents <list>", agents)
    .addOption(new Option("--scope <scope>", scope).choices(["repo", "owner", "project"]))
    .option("--secret-scan", "scan staged documents with secretlint or gitleaks, whichever is installed")
    .option("--no-secret-scan", "stop scanning them")
    .option("--trailers", "end each commit message with the active increment, as in Increment: 0007")
    .option("--no-trailers", "stop adding that line");
  respond(
    command,
    [
      "sw init",
      "sw init --hooks git --ci github --source ./tools/specwarden.tgz",
      "sw init --ci gitlab --pages",
      "sw init --agents claude,cursor",
    ],
    init,
  );
}

async function init({ repo, options }: Call<InitChoices & DryRunOption>): Promise<Reply> {
  const { dryRun } = options;
  const done = await perform(repo, (project) => planInit(repo, project, options), { dryRun, opening: "any" });
  const { created, updated, kept, hooks, agents, layouts, notes, decisionFolders, unguarded } = done.result;
  const steps = hooks === "none" ? [] : await installHooks(repo, hooks, dryRun, options.trailers);
  const report = hooks === "none" || dryRun ? undefined : await reportHooks(repo);
  const where = relative(repo.root, process.cwd()) === "" ? "" : ` at the root of the repository, ${repo.root}`;
  const { suggestions, lines } = await suggest(repo, done.after);
  const first = layouts.length > 0 ? "sw status" : 'sw inc "TITLE"';
  const text = [
    tick(`Specwarden ${done.edits.length > 0 ? "is" : "was already"} set up${where}`),
    ...fileLines(done.result),
    ...(report?.text ?? ["No hooks were installed. To have git enforce the rules:  sw hooks install"]),
    ...notes.flatMap((note) => ["", note]),
    ...lines,
    "",
    done.edits.length > 0 ? nextStep(first, "after committing these files") : nextStep("sw status"),
  ];
  const findings = [...done.findings, ...(report?.findings ?? [])];
  return withSteps(
    repo,
    {
      data: { created, updated, kept, hooks, agents, layouts, notes, decisionFolders, unguarded, suggestions },
      findings,
      text,
    },
    done.edits,
    steps,
    dryRun,
  );
}

const fileLines = ({ created, updated, kept }: Initialised): string[] =>
  columns(
    Object.entries({ created, updated, kept }).flatMap(([what, paths]) =>
      bySkillFolder(paths).map((path) => [dim(`  ${what}`), path]),
    ),
  );
