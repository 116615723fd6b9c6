import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { Argument, type Command } from "commander";
import { currentAuthor, type Repository } from "../../base/git/repository.js";
import { badInput, codeOf, plural } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { type Document, toDocument } from "../../base/project/documents.js";
import { projectOf } from "../../base/project/project.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { type NewIntentDecision, planDecide } from "../../documents/intent/actions/decide.js";
import { planProfile } from "../../documents/intent/actions/profile.js";
import { type NewSnapshot, planSnapshot } from "../../documents/intent/actions/snapshot.js";
import { activeAxes } from "../../documents/intent/axes.js";
import { intentOf } from "../../documents/intent/intent.js";
import { DECISION_TYPES } from "../../documents/intent/schemas.js";
import { supersededBy } from "../../documents/intent/states.js";
import { commitTree } from "../../guard/tree.js";
import { repeated, respond } from "../command.js";
import { FIRST_SNAPSHOT, statusReply, verifyReply } from "../replies/intent.js";
import { dim, nextStep, tick } from "../style.js";
import { act, addDryRun, type DryRunOption } from "../writing.js";

const PROFILE = "sw intent profile doors --package safetyHazard --package functionalBehavior:function,mode";
const SNAPSHOT = 'sw intent snapshot v1 --element "H-1:hazard:A door opens in motion"';
const DECIDE = 'sw intent decide H-1 accept --rationale "Seen in the depot trial"';

const files = (edits: Edit[]): string[] => edits.map(({ path }) => dim(`  ${path}`));

function readInput(repo: Repository, typed: string): Document {
  try {
    return toDocument(relative(repo.root, resolve(typed)).replaceAll("\\", "/"), readFileSync(typed));
  } catch (cause) {
    throw badInput("usage", `${typed} cannot be read (${codeOf(cause)}).`, { fix: "Give --from a JSON file." });
  }
}

export function define(command: Command): void {
  command.addHelpText("after", `\nExample:\n  sw intent profile\n  ${SNAPSHOT}\n  ${DECIDE}\n  sw intent verify`);

  respond<DryRunOption & { package?: string[] }, [string | undefined]>(
    addDryRun(command.command("profile [id]"))
      .description('Choose the axis packages that snapshots may use; the ID is "default" unless given')
      .option("--package <package>", "ID[@VERSION][:AXIS,AXIS]; repeat it; by default, the four shipped", repeated),
    ["sw intent profile", PROFILE],
    (call, id = "default") =>
      act(
        call,
        (project) => planProfile(project, id, call.options.package),
        async ({ result, edits, after }) => ({
          data: { profile: result },
          text: [
            tick(`Created the profile ${id}`),
            ...files(edits),
            `Axes: ${[...activeAxes(await intentOf(after), result)].join(", ")}`,
            nextStep(FIRST_SNAPSHOT),
          ],
        }),
      ),
  );

  respond<DryRunOption & NewSnapshot & { from?: string }, [string | undefined]>(
    addDryRun(command.command("snapshot [id]"))
      .description("Record a set of intent elements to decide on")
      .option("--element <element>", "ID:AXIS:LABEL, where AXIS may be empty; repeat it", repeated)
      .option("--mitigates <pair>", "CONSTRAINT:HAZARD[,HAZARD]; repeat it", repeated)
      .option("--from <file>", "start from a JSON file: a snapshot, or a list of elements")
      .option("--profile <id>", "by default, the only one, or that of the newest snapshot"),
    [SNAPSHOT, "sw intent snapshot v2 --from elements.json --mitigates SC-1:H-1"],
    (call, id) => {
      const file = call.options.from === undefined ? undefined : readInput(call.repo, call.options.from);
      return act(
        call,
        (project) => planSnapshot(project, { ...call.options, id, file }),
        ({ result, edits }) => ({
          data: { snapshot: result },
          text: [
            tick(`Created the snapshot ${result.intentSnapshotId} with ${plural(result.elements.length, "element")}`),
            ...files(edits),
            nextStep('sw intent decide ELEMENT accept --rationale "WHY"'),
          ],
        }),
      );
    },
  );

  respond<DryRunOption & Omit<NewIntentDecision, "element" | "type" | "author">, [string, NewIntentDecision["type"]]>(
    addDryRun(command.command("decide"))
      .description("Record a decision on an element; it supersedes the one in force")
      .argument("<element>", "the element's ID")
      .addArgument(new Argument("<type>", "what is decided").choices(DECISION_TYPES))
      .requiredOption("--rationale <text>", "why; it goes on the record")
      .option("--snapshot <id>", "by default, the newest that holds the element")
      .option("--source <source>", "ID:TYPE:REFERENCE; repeat it; by default, the snapshot", repeated)
      .option("--role <role>", "the author's role; by default, as in their last record")
      .option("--organization <name>", "the author's organization; by default, as in their last record"),
    [DECIDE],
    async (call, element, type) => {
      const { name: author } = await currentAuthor(call.repo);
      return act(
        call,
        (project) => planDecide(project, { ...call.options, element, type, author }),
        ({ result, edits }) => ({
          data: { decision: result },
          text: [
            tick(`Recorded ${result.decisionRecordId}: ${type} ${result.intentElement.intentId}`),
            ...files(edits),
            ...supersededBy(result).map((id) => `It supersedes ${id}, which stays as history.`),
          ],
        }),
      );
    },
  );

  respond<{ snapshot?: string }>(
    command
      .command("status")
      .description("Show each element with its decision in force")
      .option("--snapshot <id>", "only the elements of this snapshot"),
    ["sw intent status"],
    async ({ repo, options }) => statusReply(await intentOf(await currentProject(repo)), options.snapshot),
  );

  respond(
    command.command("verify").description("Check schemas, references, axes, deprecated packages and hazards"),
    ["sw intent verify"],
    async ({ repo }) => {
      const project = await currentProject(repo);
      const committed = projectOf(commitTree(repo, repo.head).files, project.config);
      return verifyReply(await intentOf(project), await intentOf(committed));
    },
  );
}
