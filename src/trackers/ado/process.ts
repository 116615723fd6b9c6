import { refusal } from "../../base/lib/findings.js";
import type { Draft, State } from "../tracker.js";
import { type Client, listIn, memoize, workItemApiPath } from "./client.js";
import { sameName } from "./settings.js";

/** The categories of type that can hold each level, best first. Basic has no features. */
const TYPES: Record<Draft["level"], string[]> = {
  increment: ["Microsoft.EpicCategory", "Microsoft.FeatureCategory"],
  feature: ["Microsoft.FeatureCategory", "Microsoft.EpicCategory"],
  story: ["Microsoft.RequirementCategory"],
};

/** The categories of state that can show each of ours, best first. Basic has no Removed. */
const STATES: Record<State, string[]> = {
  todo: ["Proposed"],
  doing: ["InProgress", "Resolved", "Proposed"],
  done: ["Completed"],
  dropped: ["Removed", "Completed"],
};

const MEANINGS: Record<string, State> = {
  InProgress: "doing",
  Resolved: "doing",
  Completed: "done",
  Removed: "dropped",
};

interface Category {
  referenceName: string;
  defaultWorkItemType?: { name: string };
}

/** What the projects call their types and states. Any process can be customised, so no name is assumed. */
export interface Processes {
  exists(project: string): Promise<boolean>;
  typeFor(project: string, level: Draft["level"]): Promise<string>;
  /** Whether a type is that of an epic or a feature. */
  holdsStories(project: string, type: string): Promise<boolean>;
  meaningOf(project: string, type: string, name: string): Promise<State>;
  nameFor(project: string, type: string, state: State): Promise<string>;
  /** Whether every type that we create there has a state for dropped work. */
  canDrop(project: string): Promise<boolean>;
}

export function processesOf({ send, version }: Client): Processes {
  const categoriesOf = memoize(async (project) => {
    const reply = await send({
      method: "GET",
      path: `${workItemApiPath(project)}/workitemtypecategories`,
      accept: [404],
    });
    return reply.status === 404 ? undefined : listIn<Category>(reply);
  });
  const statesOf = memoize(async (project, type) => {
    const path = `${workItemApiPath(project)}/workitemtypes/${encodeURIComponent(type)}/states`;
    // Before version 7 this call exists only as a preview.
    const query = { "api-version": Number.parseFloat(version) < 7 ? `${version.split("-")[0]}-preview.1` : version };
    return listIn<{ name: string; category: string }>(await send({ method: "GET", path, query }));
  });
  const typeIn = (categories: Category[], wanted: string[]): string | undefined =>
    wanted
      .map((name) => categories.find((each) => each.referenceName === name)?.defaultWorkItemType?.name)
      .find(Boolean);

  return {
    exists: async (project) => (await categoriesOf(project)) !== undefined,
    async typeFor(project, level) {
      const categories = await categoriesOf(project);
      const type = categories && typeIn(categories, TYPES[level]);
      if (type) return type;
      throw refusal(
        "tracker-place",
        categories
          ? `The process of "${project}" has no work item type in ${TYPES[level].join(" or ")}.`
          : `Azure DevOps has no project "${project}" that the token can see.`,
      );
    },
    async holdsStories(project, type) {
      const categories = (await categoriesOf(project)) ?? [];
      return TYPES.feature.some((category) => typeIn(categories, [category]) === type);
    },
    async meaningOf(project, type, name) {
      const state = (await statesOf(project, type)).find((each) => sameName(each.name, name));
      return MEANINGS[state?.category ?? ""] ?? "todo";
    },
    async nameFor(project, type, state) {
      const states = await statesOf(project, type);
      const found = STATES[state].map((category) => states.find((each) => each.category === category)).find(Boolean);
      if (found) return found.name;
      throw refusal("tracker-state", `The type "${type}" of "${project}" has no ${STATES[state][0]} state.`, {
        fix: "Add a state of that category to the project's process.",
      });
    },
    async canDrop(project) {
      const categories = (await categoriesOf(project)) ?? [];
      let all = true;
      for (const wanted of Object.values(TYPES)) {
        const type = typeIn(categories, wanted);
        if (type && !(await statesOf(project, type)).some((each) => each.category === "Removed")) all = false;
      }
      return all;
    },
  };
}
