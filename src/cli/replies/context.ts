import type { Repository } from "../../base/git/repository.js";
import { badInput, type Finding } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { interruptedWrite } from "../../base/snapshot/write/interrupted.js";
import { type Context, contextOf, type Trimmed, trimToFit } from "../../reports/context.js";
import type { Reply } from "../output.js";
import { contextText } from "./context-text.js";

export const CHARACTERS_PER_TOKEN = 4;
export const USUAL_BUDGET = 2000;

/** Below this many tokens, naming each part that is left out would take the room of the work itself. */
const TERSE_BELOW = 100;

export interface ContextOptions {
  budget?: string;
  json?: boolean;
}

function dataOf({ kept: { findings, next, increment, task, ...lists }, omitted }: Trimmed): object {
  return { increment: increment[0] ?? null, task: task[0] ?? null, ...lists, next: next[0] ?? null, omitted };
}

/** Measures what will be printed, as text or as JSON. `added` are the findings that any reply gets afterwards. */
export function withinBudget(context: Context, budget: number, json: boolean, added: Finding[] = []): Reply {
  const terse = budget < TERSE_BELOW;
  const tokensOf = (trimmed: Trimmed): number => {
    const printed = json
      ? `${JSON.stringify({ ok: true, findings: added.concat(trimmed.kept.findings), ...dataOf(trimmed) }, null, 2)}\n`
      : `${contextText(trimmed, terse)}\n`;
    return Math.ceil(printed.length / CHARACTERS_PER_TOKEN);
  };
  const trimmed = trimToFit(context, (each) => tokensOf(each) <= budget);
  if (tokensOf(trimmed) > budget) {
    throw badInput("usage", `A budget of ${budget} is too small even to say what is left out.`, {
      fix: `Give at least ${tokensOf(trimmed)}.`,
    });
  }
  return { data: dataOf(trimmed), findings: trimmed.kept.findings, raw: contextText(trimmed, terse) };
}

export async function contextReply(
  repo: Repository,
  { budget = `${USUAL_BUDGET}`, json = false }: ContextOptions,
): Promise<Reply> {
  if (!/^[1-9]\d*$/.test(budget)) {
    throw badInput("usage", `"${budget}" is not a budget.`, { fix: "Give a whole number of tokens:  --budget 500" });
  }
  return withinBudget(await contextOf(repo, await currentProject(repo)), Number(budget), json, interruptedWrite(repo));
}
