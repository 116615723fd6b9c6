import { groupBy } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";
import { textField } from "../../base/text/front-matter.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { projectsOf } from "../../documents/increments/projects/projects.js";
import { route } from "../../documents/increments/projects/router.js";
import {
  defaultPlace,
  type PlacedStory,
  placedStories,
  placesOf,
} from "../../documents/increments/projects/story-projects.js";
import type { Story } from "../../documents/increments/spec/spec.js";
import type { IncrementStatus } from "../../documents/increments/state.js";
import type { Box, Region, Route, State } from "../tracker.js";
import { boxesOf, createUniqueNamer } from "./boxes.js";
import { primaryProject } from "./projects.js";
import { descriptionsOf } from "./prose.js";

/** An increment or a story, as a tracker should show it. */
export interface LocalItem extends Route {
  /** Empty for the increment; else the story's ID, with `@project` for a child of a story that spans projects. */
  key: string;
  level: "increment" | "story";
  parentKey?: string;
  title: string;
  state: State;
  region: Region;
}

const STATES: Record<IncrementStatus, State> = {
  backlog: "todo",
  active: "doing",
  paused: "doing",
  review: "doing",
  completed: "done",
  abandoned: "dropped",
};

/** What is on a shelf is closed, whatever status it was left with. */
export function stateOf({ status, shelf }: LoadedIncrement): State {
  return shelf === "_archive" && status !== "completed" ? "dropped" : STATES[status];
}

/** A story has no status of its own. What a closed increment left open in it will not be done there. */
function storyState(boxes: Box[], whole: State): State {
  if (boxes.length > 0 && boxes.every(({ ticked }) => ticked)) return "done";
  if (whole === "done") return boxes.length === 0 ? "done" : "dropped";
  if (whole === "dropped") return "dropped";
  return boxes.some(({ ticked }) => ticked) ? "doing" : "todo";
}

/** The stories in the spec's order, each with the key of its item as its ID. */
export function keyedStories(project: Project, increment: LoadedIncrement): PlacedStory[] {
  const once = createUniqueNamer();
  return placedStories(projectsOf(project), increment).map((placed) => ({ ...placed, id: once(placed.id) }));
}

/** The increment, then its stories. Each criterion and task is in the checklist of exactly one of them. */
export function localItems(project: Project, increment: LoadedIncrement): [LocalItem, ...LocalItem[]] {
  const projects = projectsOf(project);
  const describe = descriptionsOf(increment);
  const checklists = groupBy(boxesOf(increment), ({ story }) => story);
  const boxesIn = (story?: Story): Box[] =>
    (checklists.get(story) ?? []).map(({ key, text, ticked }) => ({ key, text, ticked }));
  const routed = (title: string, text: string): string | undefined => {
    const routing = projects.length > 0 ? route(projects, { title, text }) : undefined;
    return (routing?.outcome === "chosen" && routing.project) || undefined;
  };

  const { title } = increment;
  const state = stateOf(increment);
  const placed = keyedStories(project, increment);
  const region = { description: describe(), boxes: boxesIn() };
  const primary = primaryProject(project, increment) ?? routed(title, region.description);
  const board = placesOf(projects, defaultPlace(increment))[0]?.board;
  const team = textField(increment.fields.team);
  const stories = placed.map(({ id, story, project: named, board: ownBoard }, index): LocalItem => {
    const description = describe(story);
    const boxes = boxesIn(story);
    // The children of a spanning story share its state, and the first has its checklist.
    const isFirst = placed[index - 1]?.story !== story;
    return {
      key: id,
      level: "story",
      parentKey: "",
      project: named ?? routed(story.title, [description, ...boxes.map(({ text }) => text)].join("\n")) ?? primary,
      board: ownBoard,
      // The increment's team is the default, which a story's own board replaces.
      team: story.team ?? (story.board === undefined ? team : undefined),
      title: story.title || story.id,
      state: storyState(boxes, state),
      region: { description, boxes: isFirst ? boxes : [] },
    };
  });
  return [{ key: "", level: "increment", project: primary, board, team, title, state, region }, ...stories];
}
