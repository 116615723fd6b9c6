import type { Command } from "commander";
import { badInput, type Finding, plural, shellQuote } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { drift } from "../../reports/drift/drift.js";
import { planReview } from "../../reports/drift/review.js";
import { type Call, respond } from "../command.js";
import type { Reply } from "../output.js";
import { nextStep, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

interface Options extends DryRunOption {
  reviewed?: string;
  note?: string;
  strict?: boolean;
}

export function define(command: Command): void {
  addDryRun(command)
    .option("--reviewed <id>", "record that this document is still true of its code")
    .option("--note <text>", "with --reviewed: what was checked")
    .option("--strict", "fail on warnings");
  const examples = ["sw drift", 'sw drift --reviewed ADR-7 --note "Only names changed"'];
  respond<Options>(command, examples, (call) =>
    call.options.reviewed === undefined ? report(call) : review(call, call.options.reviewed),
  );
}

async function report({ repo, options }: Call<Options>): Promise<Reply> {
  if (options.note !== undefined) {
    throw badInput("usage", "--note belongs to a review.", {
      fix: 'Name the document:  sw drift --reviewed ID --note "TEXT"',
    });
  }
  const { checked, findings } = await drift(repo, await currentProject(repo));
  const drifted = findings.filter(({ rule }) => rule === "drift").length;
  const summary = `${plural(checked, "document")} checked, ${drifted || "none"} drifted.`;
  const none = "No open document covers any code. To link one, give its front matter:  covers: [src/billing]";
  const outcome = findings.length === 0 ? tick(summary) : summary;
  return {
    data: { checked },
    findings: options.strict ? findings.map((each): Finding => ({ ...each, severity: "error" })) : findings,
    text: [checked === 0 ? none : outcome],
  };
}

const review = (call: Call<Options>, typed: string): Promise<Reply> =>
  act(
    call,
    (project) => planReview(call.repo, project, typed, call.options.note),
    ({ result: { id, review }, edits: [edit] }) =>
      review && edit
        ? {
            data: { review: { ...review, path: edit.path } },
            text: [
              tick(`${id} is on record as still true of ${plural(Object.keys(review.files).length, "changed file")}.`),
              nextStep(`git add ${shellQuote(edit.path)}`, "and commit it"),
            ],
          }
        : { data: { review: null }, text: [`${id} has not drifted, so there is nothing to record.`] },
  );
