import type { Command } from "commander";
import { currentProject } from "../../base/project/current.js";
import { readWarnings } from "../../base/project/project.js";
import { summarize } from "../../documents/increments/increments.js";
import { childrenOf } from "../../repos/children.js";
import { hooksMissing } from "../../setup/hooks/status.js";
import { overLimit, statusOf } from "../../work/status.js";
import { respond } from "../command.js";
import { incrementCard, incrementRows, paragraphs, section, stepLines } from "../replies/work.js";

export function define(command: Command): void {
  command.option("--all", "add the backlog, and closed and archived increments");
  respond<{ all?: boolean }>(command, ["sw status", "sw status --all --json"], async ({ repo, options }) => {
    const project = await currentProject(repo);
    const [hooks, { increments, next }] = await Promise.all([
      hooksMissing(repo),
      statusOf(project, options.all === true),
    ]);
    const open = increments.filter((each) => each.open);
    const others = increments.filter((each) => !each.open);
    const planned = others.filter((each) => each.status === "backlog").map(summarize);
    const closed = others.filter((each) => each.status !== "backlog").map(summarize);
    const children = childrenOf(repo.root, project);
    const below =
      children.length > 0
        ? await (await import("../replies/repos.js")).childrenReply(repo.root, children, options.all === true)
        : {};
    return {
      data: { increments: increments.map(summarize), next, ...below.data },
      findings: [
        ...(hooks ? [hooks] : []),
        ...overLimit(project, open),
        ...readWarnings(project, [...open, ...others]),
        ...(below.findings ?? []),
      ],
      brief: true,
      text: paragraphs(
        section("Closed", incrementRows(closed)),
        section("Backlog", incrementRows(planned)),
        open.length > 0
          ? open.flatMap((each) => ["", ...incrementCard(summarize(each))]).slice(1)
          : ["Nothing is open."],
        below.text ?? [],
        stepLines(next),
      ),
    };
  });
}
