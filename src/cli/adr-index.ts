import type { Command } from "commander";
import { error } from "../base/lib/findings.js";
import { currentProject } from "../base/project/current.js";
import { planIndex } from "../documents/decisions/actions/index-table.js";
import { type Call, respond } from "./command.js";
import type { Reply } from "./output.js";
import { nextStep, tick } from "./style.js";
import { act, addDryRun, type DryRunOption } from "./writing.js";

interface Options extends DryRunOption {
  check?: boolean;
  folder?: string;
}

export function defineIndex(command: Command): void {
  addDryRun(command)
    .option("--check", "write nothing, and exit 1 if a table is out of date")
    .option("--folder <folder>", "only this decision folder, from the root of the repository");
  respond<Options>(command, ["sw adr index", "sw adr index --check"], (call) => {
    if (call.options.check) return check(call);
    return act(
      call,
      (project) => planIndex(project, call.options.folder),
      ({ result }) => ({ data: { changed: result.changed }, text: describe(result.pages, result.changed) }),
    );
  });
}

async function check({ repo, options }: Call<Options>): Promise<Reply> {
  const { changed, pages } = (await planIndex(await currentProject(repo), options.folder)).result;
  const findings = changed.map((path) =>
    error("index-stale", "Its table of decisions is missing or out of date.", { path, fix: "Write it:  sw adr index" }),
  );
  return { data: { changed }, findings, text: changed.length > 0 ? [] : describe(pages, []) };
}

function describe(pages: string[], changed: string[]): string[] {
  if (pages.length === 0) return ["No decisions yet.", nextStep('sw adr new "TITLE"')];
  return pages.map((path) => tick(changed.includes(path) ? `Wrote the table in ${path}` : `${path} is up to date.`));
}
