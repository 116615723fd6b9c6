import { groupBy } from "../../../base/lib/collections.js";
import { error, type Finding, warning } from "../../../base/lib/findings.js";
import type { Routing } from "../../../base/project/plan.js";
import { listField } from "../../../base/text/front-matter.js";
import { outline } from "../../../base/text/markdown/outline.js";
import type { LoadedIncrement } from "../increments.js";
import { idKey } from "../read/local-ids.js";
import type { Story } from "../spec/spec.js";
import { checkPlace, findProjectByName, type NamedProject, withPrefix } from "./projects.js";
import { route } from "./router.js";
import { defaultPlace, ownPlace, type Place, placesOf, projectOfPrefix } from "./story-projects.js";

/** Where the router would put each story that has no project. */
export function storyRoutings(projects: NamedProject[], increment: LoadedIncrement): (Routing & { story: string })[] {
  if (projects.length < 2 || defaultPlace(increment).project !== undefined) return [];
  const unplaced = increment.stories.filter((story) => ownPlace(projects, story).project === undefined);
  const lines = unplaced.length > 0 ? outline(increment.specFile?.text ?? "").visible : [];
  const files = listField(increment.fields.covers);
  return unplaced.map(({ id, title, at, end }) => ({
    story: id,
    ...route(projects, { title, text: lines.slice(at, end).join("\n"), files }),
  }));
}

/** Each story has a project and a board that exist, and its IDs carry that project's prefix. */
export function projectFindings(projects: NamedProject[], increment: LoadedIncrement): Finding[] {
  if (projects.length === 0) return [];
  const path = increment.specFile?.path;
  const defaults = defaultPlace(increment);
  const routings = new Map(storyRoutings(projects, increment).map((routing) => [routing.story, routing]));
  const criteriaOf = groupBy(increment.criteria, ({ story }) => idKey(story ?? ""));
  // With one project nothing can go to the wrong one.
  const report = projects.length > 1 ? error : warning;
  const unknown = (places: Place[], line: number): Finding[] =>
    places.flatMap((place) => {
      const fault = checkPlace(projects, place);
      return fault ? report(fault.rule, fault.message, { path, line, fix: fault.fix }) : [];
    });
  const lines = increment.specFile?.text.split("\n") ?? [];
  const defaultsLine = lines.findIndex((line) => /^project ?:/.test(line)) + 1 || 1;
  const ofDefaults = unknown(placesOf(projects, defaults), defaultsLine);
  const reported = new Set(ofDefaults.map(({ message }) => message));
  const ofStories = increment.stories.flatMap((story) => {
    const routing = routings.get(story.id);
    if (routing) return missingProject(projects, story, routing, path);
    const places = placesOf(projects, ownPlace(projects, story), defaults);
    const owners = places.flatMap(({ project }) => findProjectByName(projects, project ?? "") ?? []);
    const boardless = owners.filter(
      ({ id, boards }) => boards.length > 0 && places.some((each) => each.project === id && !each.board),
    );
    const owner = places.length === 1 ? owners[0] : undefined;
    const prefixed = [story, ...(criteriaOf.get(idKey(story.id)) ?? [])];
    return [
      ...unknown(places, story.line).filter(({ message }) => !reported.has(message)),
      ...boardless.map(({ id, boards }) =>
        error("story-without-board", `${story.id} names no board of ${id}.`, {
          path,
          line: story.line,
          fix: `The boards are ${boards.join(", ")}. Add under its heading:  **Board**: ${boards.length === 1 ? boards[0] : "NAME"}`,
        }),
      ),
      ...prefixed.flatMap(({ id, line }) => (owner ? wrongPrefix(projects, owner, id, { path, line }) : [])),
    ];
  });
  return [...ofDefaults, ...ofStories];
}

function missingProject(projects: NamedProject[], story: Story, routing: Routing, path: string | undefined): Finding {
  const add = `Add under its heading:  **Project**: ${routing.project ?? "NAME"}`;
  const all = routing.project ? [] : [`The projects are ${projects.map(({ id }) => id).join(", ")}.`];
  const fix = [...routing.explanation, ...all, add].join("\n");
  return error("story-without-project", `${story.id} names no project.`, { path, line: story.line, fix });
}

/** Another project's prefix misleads, so it is an error. An ID without one may be older than the prefix. */
function wrongPrefix(
  projects: NamedProject[],
  owner: NamedProject,
  id: string,
  at: { path?: string; line: number },
): Finding[] {
  if (projectOfPrefix([owner], id)) return [];
  const other = projectOfPrefix(projects, id);
  if (!other && !owner.prefix) return [];
  const bare = other ? id.replace(`-${other.prefix}-`, "-") : id;
  const fix = `Rename it to ${owner.prefix ? withPrefix(bare, owner.prefix) : bare}, here and in tasks.md.`;
  return other
    ? [error("id-prefix", `${id} has the prefix of ${other.id} but belongs to ${owner.id}.`, { ...at, fix })]
    : [warning("id-prefix", `${id} lacks ${owner.prefix}, the prefix of ${owner.id}.`, { ...at, fix })];
}
