import { badInput, shellQuote } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { DecidedNeed } from "../../documents/needs/actions/status.js";
import { summarizeNeedsDecisions } from "../../documents/needs/decisions.js";
import type { Performed } from "../../guard/perform.js";
import type { Reply } from "../output.js";
import { bold, nextStep, tick } from "../style.js";

export async function reportNeed({ after, edits, result }: Performed<DecidedNeed>): Promise<Reply> {
  const decision = (await summarizeNeedsDecisions(after)).find(({ id }) => id === result.id);
  if (!decision) {
    throw badInput("unreadable", `${result.id} cannot be read back.`, { fix: "Check the prefix in ubproject.toml." });
  }
  const { id, status, title, path } = decision;
  const next =
    status === "proposed"
      ? nextStep(`sw adr accept ${shellQuote(id)}`, "once it is agreed")
      : nextStep(`git add ${edits.map((edit) => shellQuote(edit.path)).join(" ")}`, "the commit seals it");
  const text = [
    tick(`${bold(id)} is ${edits.length === 0 ? "already " : ""}${status}: ${oneLine(title)}`),
    `  ${oneLine(path)}`,
    ...result.superseded.map((old) => tick(`${bold(old)} is superseded by ${id}.`)),
    ...(edits.some(({ kind }) => kind === "create") ? ["The file is new, so add it to a toctree."] : []),
    ...(edits.length > 0 ? [next] : []),
  ];
  return { data: { decision }, text };
}
