import type { Command } from "commander";
import { badInput, plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { childrenOf, chooseRepos } from "../../repos/children.js";
import { type Saved, saveRepo } from "../../repos/save.js";
import { repeated, respond } from "../command.js";
import { reportProgress } from "../progress.js";
import { columns } from "../style.js";
import { addDryRun, type DryRunOption } from "../writing.js";

export function define(command: Command): void {
  addDryRun(command)
    .argument("[message...]", 'the commit message; by default, "Save work in progress"')
    .option("--repos <list>", "only these, by ID or path, with commas; . is the parent", repeated);
  respond<DryRunOption & { repos?: string[] }, [string[]]>(
    command,
    ['sw save "Add the CSV export"', "sw save --repos api,web --dry-run"],
    async ({ repo, options: { repos = [], dryRun = false } }, words) => {
      const message = words.join(" ").trim() || "Save work in progress";
      const project = await currentProject(repo);
      // The innermost go first, so that a parent records the new commits of its submodules.
      const depth = (path: string): number => path.split("/").length;
      const children = childrenOf(repo.root, project).sort((a, b) => depth(b.path) - depth(a.path));
      const typed = repos.flatMap((list) => list.split(",")).map((name) => name.trim());
      const chosen = chooseRepos([...children, { id: ".", path: ".", cloned: true, githubUrl: null }], typed);
      const absent = typed.length > 0 && chosen.find(({ cloned }) => !cloned);
      if (absent) throw badInput("repo-missing", `${absent.id} is not cloned.`, { fix: "Clone it:  sw repos clone" });
      const targets = chosen.filter(({ cloned }) => cloned);
      const results: Saved[] = [];
      for (const target of targets) {
        reportProgress(results.length, targets.length);
        results.push(await saveRepo(repo.root, target, { message, dryRun, url: target.githubUrl }));
      }
      return {
        data: { dryRun, message, repos: results.map(({ findings: _, ...rest }) => rest) },
        findings: results.flatMap(({ findings }) => findings),
        text: columns(results.map((each) => [each.id === "." ? ". (parent)" : each.id, outcome(each, dryRun)])),
      };
    },
  );
}

function outcome({ status, committed, pushed, files, remote, branch }: Saved, dryRun: boolean): string {
  if (status === "clean") return "nothing to save";
  if (status === "failed") return committed ? "committed, but not pushed" : "not saved";
  const steps = [
    committed && `${dryRun ? "would commit" : "committed"} ${plural(files, "file")}`,
    pushed && `${dryRun ? "would push" : "pushed"} to ${remote}/${branch}`,
  ];
  return steps.filter(Boolean).join(", ");
}
