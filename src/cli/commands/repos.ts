import { join, posix } from "node:path";
import type { Command } from "commander";
import { withRepository } from "../../base/git/repository.js";
import { currentProject } from "../../base/project/current.js";
import { isRepositoryAt } from "../../base/snapshot/nested.js";
import { perform } from "../../guard/perform.js";
import { addRepo, type NewRepo } from "../../repos/add.js";
import { childrenOf, chooseRepos } from "../../repos/children.js";
import { type Cloned, cloneChild } from "../../repos/clone.js";
import { repoFailure } from "../../repos/failure.js";
import { statusOfChildren } from "../../repos/status.js";
import { installHooks } from "../../setup/hooks/install.js";
import { planInit } from "../../setup/init.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { reportProgress } from "../progress.js";
import { columns, nextStep, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const NONE = ["There are no child repositories.", nextStep("sw repos add URL")];

export function define(command: Command): void {
  command.addHelpText("after", "\nExample:\n  sw repos list");
  respond(
    addDryRun(command.command("add <url-or-folder>").description("List a repository in the configuration"))
      .option("--id <id>", "its ID; by default, its name")
      .option("--path <folder>", "where to clone it, from the root; by default, repositories/ID")
      .option("--prefix <prefix>", "the prefix of its stories' IDs"),
    ["sw repos add https://example.com/shop/api.git --prefix BE", "sw repos add services/billing"],
    add,
  );
  respond(command.command("list").description("List the children, configured or found"), ["sw repos list"], list);
  respond(
    addDryRun(command.command("clone [id...]").description("Clone the children that are not here yet")).option(
      "--init",
      "also run sw init in each, which makes it a project of its own",
    ),
    ["sw repos clone", "sw repos clone api --init"],
    clone,
  );
}

const add = (call: Call<DryRunOption & Omit<NewRepo, "source">>, source: string): Promise<Reply> =>
  act(
    call,
    (project) => addRepo(project, call.repo.root, process.cwd(), { ...call.options, source }),
    ({ result }) => ({
      data: { repo: result },
      text: [
        tick(`Added ${result.id} at ${result.path}.`),
        ...(isRepositoryAt(call.repo.root, result.path) ? [] : [nextStep(`sw repos clone ${result.id}`)]),
      ],
    }),
  );

async function list({ repo }: Call<object>): Promise<Reply> {
  const project = await currentProject(repo);
  const { repos, findings } = await statusOfChildren(repo.root, childrenOf(repo.root, project), false);
  const rows = repos.map(({ id, path, cloned, project: own, configured, githubUrl }) => {
    const kind = own ? "own project" : "uses this project";
    return [id, path, cloned ? kind : "not cloned", configured ? (githubUrl ?? "") : "discovered"];
  });
  return { data: { repos }, findings, brief: true, text: rows.length > 0 ? columns(rows) : NONE };
}

/** What `sw init` with no options does, in a child. */
async function initChild(root: string, child: Cloned): Promise<Cloned> {
  try {
    const findings = await withRepository(join(root, child.path), async (repo) => {
      const done = await perform(repo, (project) => planInit(repo, project, {}), { opening: "any" });
      if (done.result.hooks !== "none") await installHooks(repo, done.result.hooks, false);
      return done.findings;
    });
    const inChild = findings.map((finding) => ({ ...finding, path: posix.join(child.path, finding.path ?? "") }));
    return { ...child, initialised: true, findings: inChild };
  } catch (cause) {
    return { ...child, initialised: false, findings: repoFailure(child, cause) };
  }
}

async function clone({ repo, options }: Call<DryRunOption & { init?: boolean }>, typed: string[]): Promise<Reply> {
  const { dryRun = false, init } = options;
  const project = await currentProject(repo);
  const children = chooseRepos(childrenOf(repo.root, project), typed);
  const results: Cloned[] = [];
  for (const child of children) {
    reportProgress(results.length, children.length);
    const cloned = await cloneChild(repo, child, dryRun);
    const isThere = cloned.status === "cloned" || cloned.status === "present";
    results.push(init && isThere && !dryRun ? await initChild(repo.root, cloned) : cloned);
  }
  const rows = results.map(({ id, path, status, initialised }) => [
    id,
    path,
    dryRun && status === "cloned" ? "would clone" : status,
    initialised ? "set up" : "",
  ]);
  const next = results.some(({ initialised }) => initialised) ? ["", nextStep('sw save "Set up Specwarden"')] : [];
  return {
    data: { dryRun, repos: results.map(({ findings: _, ...rest }) => rest) },
    findings: results.flatMap(({ findings }) => findings),
    text: rows.length > 0 ? [...columns(rows), ...next] : NONE,
  };
}
