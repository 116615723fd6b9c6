import { isCancel, select, text } from "@clack/prompts";
import { type Closure, type ClosureKind, findIncrementToClose } from "../actions/close.js";
import { openTasks } from "../actions/unfinished.js";
import { badInput, plural } from "../findings.js";
import { oneLine } from "../formats/text.js";
import type { Repository } from "../git/repository.js";
import { currentProject } from "../model/current.js";
import { stopProgress } from "./progress.js";

const CHOICES: { value: ClosureKind; label: string; hint: string }[] = [
  { value: "move", label: "Move the rest", hint: "to a new increment in the backlog" },
  { value: "cut", label: "Cut the rest", hint: "the open tasks are marked as skipped" },
  { value: "abandon", label: "Abandon it", hint: "the open tasks stay as they are" },
];

/** Asks in the terminal for whatever the flags left out. */
export async function askHowToClose(
  repo: Repository,
  typed: string | undefined,
  given: Partial<Closure>,
): Promise<Closure> {
  const increment = await findIncrementToClose(await currentProject(repo), typed, given.kind);
  stopProgress();
  const message = `${oneLine(increment.id)} has ${plural(openTasks(increment).length, "open task")}. How should it close?`;
  const options = CHOICES.filter(({ value }) => increment.open || value === "abandon");
  const kind = given.kind ?? requireAnswer(await select({ message, options }));
  const validate = (reason = ""): string | undefined => (oneLine(reason) === "" ? "A reason is needed." : undefined);
  const reason = given.reason ?? requireAnswer(await text({ message: "Why? This goes on the record.", validate }));
  return { kind, reason: oneLine(reason) };
}

function requireAnswer<T>(answer: T): Exclude<T, symbol> {
  if (isCancel(answer)) throw badInput("cancelled", "Nothing was closed.");
  return answer as Exclude<T, symbol>;
}
