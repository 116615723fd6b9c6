import { badInput, shellQuote } from "../../base/lib/findings.js";
import type { Document } from "../../base/project/documents.js";
import { lookUp } from "../../base/project/ids.js";
import { handleOf } from "./folders.js";
import type { LoadedIncrement, TracedCriterion } from "./increments.js";
import { idKey } from "./read/local-ids.js";
import type { Story } from "./spec/spec.js";
import type { Task } from "./tasks/tasks.js";

interface Kind {
  kind: string;
  prefix: string;
  file: Document | undefined;
  listWith: string;
}

function findLocal<T extends { id: string; line: number }>(
  among: T[],
  typed: string,
  { prefix, file, ...rest }: Kind,
): T {
  const bare = idKey(typed);
  const prefixed = idKey(`${prefix}-${typed}`);
  const tests = [({ id }: T) => id === typed, ({ id }: T) => idKey(id) === bare, ({ id }: T) => idKey(id) === prefixed];
  const distinct = [...new Map(among.map((item) => [item.id, item])).values()];
  const found = lookUp({ ...rest, typed, among: distinct, tests, nameOf: ({ id }) => id });
  const lines = among.filter(({ id }) => id === found.id).map(({ line }) => line);
  if (lines.length === 1) return found;
  throw badInput("ambiguous-id", `${found.id} stands on lines ${lines.join(" and ")}.`, {
    path: file?.path,
    line: found.line,
    fix: `Give each ${rest.kind} an ID of its own.`,
  });
}

/** `2`, `t2` and `T-002` are one task. */
export const findTask = (increment: LoadedIncrement, typed: string): Task =>
  findLocal(increment.tasks, typed, {
    kind: "task",
    prefix: "T",
    file: increment.tasksFile,
    listWith: `sw task list --in ${shellQuote(handleOf(increment))}`,
  });

const inSpec = (increment: LoadedIncrement, kind: string, prefix: string): Kind => ({
  kind,
  prefix: increment.layout === "kiro" ? "R" : prefix,
  file: increment.specFile,
  listWith: `sw progress ${shellQuote(handleOf(increment))}`,
});

export const findCriterion = (increment: LoadedIncrement, typed: string): TracedCriterion =>
  findLocal(increment.criteria, typed, inSpec(increment, "criterion", "AC"));

export const findStory = (increment: LoadedIncrement, typed: string): Story =>
  findLocal(increment.stories, typed, inSpec(increment, "story", "US"));

export const isCriterionId = (typed: string): boolean => /^AC/i.test(typed);

/** Splits `0007/T-002` into the increment and the ID that is local to it. */
export function splitQualified(typed: string): { increment?: string; local: string } {
  const slash = typed.lastIndexOf("/");
  return slash <= 0 ? { local: typed } : { increment: typed.slice(0, slash), local: typed.slice(slash + 1) };
}
