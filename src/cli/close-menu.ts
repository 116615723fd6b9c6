import { isCancel, select, text } from "@clack/prompts";
import type { Repository } from "../base/git/repository.js";
import { badInput, plural } from "../base/lib/findings.js";
import { currentProject } from "../base/project/current.js";
import { oneLine } from "../base/text/text.js";
import { openTasks } from "../documents/increments/actions/unfinished.js";
import { type Closure, type ClosureKind, findIncrementToClose } from "../work/close/close.js";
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
