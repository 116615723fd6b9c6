import type { Project } from "../base/project/project.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { localItems } from "./local/items.js";
import type { Draft, State, Tracker } from "./tracker.js";

/** What gets an item of its own: an increment, a story, or a feature between the two. */
export interface Part extends Omit<Draft, "marker"> {
  key: string;
  parentKey?: string;
  state: State;
}

/** The parts of an increment, each after its parent. */
export function partsOf(project: Project, increment: LoadedIncrement, tracker: Tracker): Part[] {
  const items = localItems(project, increment);
  const [own] = items;
  if (!own || !tracker.homeOf) return items;
  const ownHome = tracker.homeOf(own.project);
  const features = new Map<string, Part>();
  const stories = items.slice(1).map((story) => {
    const home = tracker.homeOf?.(story.project ?? own.project);
    if (home === ownHome) return story;
    const key = `feature@${home}`;
    if (!features.has(key)) {
      const region = { description: own.region.description, boxes: [] };
      features.set(key, { ...own, key, parentKey: "", level: "feature", project: story.project, region });
    }
    return { ...story, parentKey: key };
  });
  return [own, ...features.values(), ...stories];
}
