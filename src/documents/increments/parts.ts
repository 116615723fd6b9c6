import { groupBy } from "../../base/lib/collections.js";
import type { Part } from "../../base/project/artifact.js";
import { fromMarkdown } from "../../base/text/markdown/inline.js";
import { splitLines } from "../../base/text/text.js";
import { criteriaFinder, lacksTask } from "./criteria.js";
import type { LoadedIncrement } from "./increments.js";
import type { NamedProject } from "./projects/projects.js";
import { placedStories } from "./projects/story-projects.js";
import { idKey } from "./read/local-ids.js";
import { isPending } from "./tasks/tasks.js";

type WrittenPart = Part & { text(): string };

function passagesOf(text = ""): (part: { at: number; end: number }) => string {
  let lines: string[] | undefined;
  return ({ at, end }) => {
    lines ??= splitLines(text);
    return lines.slice(at, end).join("\n");
  };
}

/** An increment's stories, criteria and tasks. A story of several projects has a part for each as well. */
export function partsOf(increment: LoadedIncrement, projects: NamedProject[]): WrittenPart[] {
  const { stories, criteria, tasks, specFile, tasksFile } = increment;
  const inSpec = passagesOf(specFile?.text);
  const inTasks = passagesOf(tasksFile?.text);
  const criteriaOf = groupBy(criteria, ({ story }) => idKey(story ?? ""));
  const tasksOf = groupBy(
    tasks.flatMap((task) => task.stories.map((story) => ({ story, task }))),
    ({ story }) => idKey(story),
  );
  const criteriaFor = criteriaFinder(criteria);
  const storyKeys = new Set(stories.map(({ id }) => idKey(id)));
  const isDone = (key: string): boolean =>
    criteriaOf.get(key)?.every(({ met }) => met) ?? tasksOf.get(key)?.every(({ task }) => !isPending(task)) ?? false;
  const ofStory = (story: LoadedIncrement["stories"][number]): WrittenPart => ({
    kind: "story",
    id: story.id,
    title: story.title,
    status: isDone(idKey(story.id)) ? "done" : "open",
    line: story.line,
    text: () => inSpec(story),
  });
  return [
    ...stories.map(ofStory),
    ...placedStories(projects, increment)
      .filter(({ id, story }) => id !== story.id)
      .map(({ id, story, project }) => ({
        ...ofStory(story),
        id,
        title: `${story.title} (${project})`,
        parent: story.id,
        text: () => "",
      })),
    ...criteria.map(
      ({ id, text, met, line, story, kind, ...trace }): WrittenPart => ({
        kind: kind === "requirement" ? kind : "criterion",
        lacksTask: lacksTask(trace),
        id,
        title: fromMarkdown(text),
        status: met ? "done" : "open",
        line,
        parent: story && storyKeys.has(idKey(story)) ? story : undefined,
        text: () => text,
      }),
    ),
    ...tasks.map(
      (task): WrittenPart => ({
        kind: "task",
        id: task.id,
        title: task.title,
        status: task.status,
        line: task.line,
        implemented: task.stories,
        satisfied: criteriaFor(task),
        text: () => inTasks(task),
      }),
    ),
  ];
}
