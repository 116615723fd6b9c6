import type { Command } from "commander";
import { badInput } from "../../base/lib/findings.js";
import type { DeltaRequest } from "../../documents/capabilities/actions/new-delta.js";
import type { NeedRequest } from "../../documents/needs/actions/new-need.js";
import { NEW_KINDS, planNewArtifact } from "../../work/artifacts/new.js";
import { type Call, repeated, respond } from "../command.js";
import type { Reply } from "../output.js";
import { reportCreated, reportCreatedNeed } from "../replies/artifacts.js";
import { dim, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const EXAMPLES = [
  'sw new vision "Reports without a spreadsheet"',
  'sw new epic "Exports" --parent VISION-001',
  'sw new capability "Report export"',
  'sw new delta report-export --modify "Visible rows"',
  'sw new need "Brake by wire" --type spec --links REQ_001',
];

type Options = DryRunOption & { parent?: string } & Omit<DeltaRequest, "capability"> & Omit<NeedRequest, "title">;

/** The options that go with some kinds only. */
const KINDS_OF_OPTION = {
  modify: ["delta"],
  remove: ["delta"],
  seen: ["delta"],
  in: ["delta"],
  type: ["spec", "need"],
  links: ["need"],
  file: ["need"],
  module: ["need"],
};

export function define(command: Command): void {
  addDryRun(command)
    .argument("<kind>", [...NEW_KINDS, "delta", "need"].join(", "))
    .argument("<title>", "what it is, in a few words; for a delta, the capability")
    .option("--parent <id>", "the vision, initiative or epic that it belongs to")
    .option("--modify <name>", "delta: start from this requirement's present text; repeat it for more", repeated)
    .option("--remove <name>", "delta: remove this requirement; repeat it for more", repeated)
    .option("--seen <name>", "delta: its text now accounts for what this requirement says today", repeated)
    .option("--in <id>", "delta: the increment (default: the open one, else the active one, else yours)")
    .option("--type <type>", "spec: feature, enhancement or bug; need: its directive, such as req")
    .option("--links <id...>", "need: the needs that it links to")
    .option("--file <path>", "need: the .rst file, from the root of the repository (default: with others of its type)")
    .option("--module <name>", "need: what {MODULE} stands for in its ID");
  respond<Options, [string, string]>(command, EXAMPLES, (call, kind, title) => {
    const name = kind.toLowerCase();
    rejectOptionsOfOthers(name, call.options);
    if (name === "delta") return newDelta(call, title);
    if (name === "need") return newNeed(call, title);
    return act(call, (project) => planNewArtifact(call.repo, project, { ...call.options, kind, title }), reportCreated);
  });
}

function rejectOptionsOfOthers(kind: string, options: Options): void {
  if ((kind === "delta" || kind === "need") && options.parent !== undefined) {
    throw badInput("usage", `A ${kind} has no parent.`, { fix: "Leave --parent out." });
  }
  for (const [name, kinds] of Object.entries(KINDS_OF_OPTION)) {
    if (!(name in options) || kinds.includes(kind)) continue;
    throw badInput("usage", `--${name} goes only with a ${kinds.join(" or a ")}.`, { fix: "Leave it out." });
  }
}

async function newNeed(call: Call<Options>, title: string): Promise<Reply> {
  const { planNewNeed } = await import("../../documents/needs/actions/new-need.js");
  return act(call, (project) => planNewNeed(call.repo, project, { ...call.options, title }), reportCreatedNeed);
}

async function newDelta(call: Call<Options>, capability: string): Promise<Reply> {
  const { planNewDelta } = await import("../../documents/capabilities/actions/new-delta.js");
  return act(
    call,
    (project) => planNewDelta(project, { ...call.options, capability }, call.repo),
    ({ result: { path, entered, kept, seen }, edits }) => ({
      data: { path },
      text: [
        tick(edits.some((edit) => edit.path === path) ? `Wrote ${path}` : `The delta is ${path}`),
        ...entered.map((name) => dim(`  "${name}" starts from its present text.`)),
        ...kept.map((name) => dim(`  "${name}" is in it already, and stays as it is.`)),
        ...seen.map((name) => dim(`  "${name}" now counts as written against its present text.`)),
        seen.length > 0 ? "Next: sw done --dry-run" : "Next: edit it, then  sw validate",
      ],
    }),
  );
}
