import { groupBy } from "../../base/lib/collections.js";
import { sha256 } from "../../base/lib/digest.js";
import { fromMarkdown } from "../../base/text/markdown/inline.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import type { Story } from "../../documents/increments/spec/spec.js";
import type { Task } from "../../documents/increments/tasks/tasks.js";
import type { Box } from "../tracker.js";

/** A box, with the way back to the criterion or task that it shows. */
export interface LocalBox extends Box {
  kind: "criterion" | "task";
  /** Its place among the increment's criteria, or among its tasks. */
  index: number;
  /** The story whose checklist has it. Without one it is in the increment's. */
  story?: Story;
}

/** Makes names distinct. The first keeps its name, and the next is `NAME_2`. */
export function createUniqueNamer(): (name: string) => string {
  const seen = new Map<string, number>();
  return (name) => {
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    return count === 1 ? name : `${name}_${count}`;
  };
}

const digestOf = (text: string): string => sha256(text).slice(0, 8);

/**
 * A position, or an ID that several share, would name another box once a line is added above it, and a tick in the
 * tracker would land on the wrong work. Those are known by their text.
 */
function keysOf(named: { id: string; text: string; hasId?: boolean }[]): string[] {
  const byId = groupBy(named, ({ id }) => id);
  const once = createUniqueNamer();
  return named.map(({ id, text, hasId = true }) => {
    if (!hasId) return once(`task-${digestOf(text)}`);
    return byId.get(id)?.length === 1 ? id : once(`${id}-${digestOf(text)}`);
  });
}

/** Stored keys hold a task's own number as part of its text. */
const keyText = ({ naming, place, title }: Task): string => {
  const line = naming === "number" && place.form === "boxes" ? place.boxes[0]?.text : undefined;
  return line === undefined ? title : fromMarkdown(line);
};

/** Every criterion, then every task, each once. A skipped task is no open work, so its box is ticked. */
export function boxesOf({ stories, criteria, tasks }: LoadedIncrement): LocalBox[] {
  const storiesById = groupBy(stories, ({ id }) => idKey(id));
  const called = (id: string | undefined): Story[] => (id && storiesById.get(idKey(id))) || [];
  const homes = criteria.map(({ story, line }) => {
    const candidates = called(story);
    return candidates.find(({ at, end }) => at < line && line <= end) ?? candidates[0];
  });
  const homeByCriterion = new Map(criteria.map(({ id }, index) => [idKey(id), homes[index]] as const).reverse());
  const criterionKeys = keysOf(criteria);
  const taskKeys = keysOf(tasks.map((task) => ({ id: task.id, text: keyText(task), hasId: task.naming === "id" })));
  return [
    ...criteria.map(
      ({ id, text, met }, index): LocalBox => ({
        key: criterionKeys[index] ?? id,
        text: text || id,
        ticked: met,
        kind: "criterion",
        index,
        story: homes[index],
      }),
    ),
    ...tasks.map(
      (task, index): LocalBox => ({
        key: taskKeys[index] ?? task.id,
        text:
          (task.naming === "number" ? `${task.id} ${task.title}` : task.title || task.id) +
          (task.status === "skipped" ? " (skipped)" : ""),
        ticked: task.status !== "open",
        kind: "task",
        index,
        story:
          task.stories.map((id) => called(id)[0]).find(Boolean) ??
          task.criteria.map((id) => homeByCriterion.get(idKey(id))).find(Boolean),
      }),
    ),
  ];
}
