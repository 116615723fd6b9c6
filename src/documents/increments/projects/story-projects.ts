import { groupBy } from "../../../base/lib/collections.js";
import { listField } from "../../../base/text/front-matter.js";
import type { LoadedIncrement } from "../increments.js";
import type { Story } from "../spec/spec.js";
import { findBoardByName, findProjectByName, type NamedProject } from "./projects.js";

/** A project and a board. As written in a spec, each may be a list with commas. */
export interface Place {
  project?: string;
  board?: string;
}

/** A comma between brackets belongs to a remark, and one in a known name to that name. */
function namesIn(written: string | undefined, isKnown: (name: string) => boolean): string[] {
  if (written === undefined) return [];
  if (!written.includes(",") || written.includes("(") || isKnown(written)) return [written];
  return written.split(",").flatMap((name) => name.replaceAll("`", "").trim() || []);
}

/**
 * One place for each project that is named, spelled as in the configuration. As many boards as projects pair off in
 * order; otherwise each project takes the board that it has.
 */
export function placesOf(projects: NamedProject[], own: Place, defaults: Place = {}): Place[] {
  const projectsIn = (written: string | undefined): string[] =>
    namesIn(written, (name) => findProjectByName(projects, name) !== undefined).map(
      (name) => findProjectByName(projects, name)?.id ?? name,
    );
  const names = projectsIn(own.project ?? defaults.project ?? (projects.length === 1 ? projects[0]?.id : undefined));
  const boards = namesIn(own.board, (name) => projects.some((each) => findBoardByName(each, name)));
  if (names.length === 0) return [{ board: own.board ?? defaults.board }];
  const inherited = own.board === undefined && defaults.board !== undefined ? placesOf(projects, defaults) : [];
  const defaultBoards = new Map(inherited.map(({ project, board }) => [project, board]));
  const places = names.map((project, at): Place => {
    const known = findProjectByName(projects, project);
    const spelled = (board: string | undefined): string | undefined => board && known && findBoardByName(known, board);
    const offered = boards.length === names.length ? [boards[at]] : boards;
    const ofAnother = names.length > 1 && offered === boards && known?.boards.length === 0;
    const board = ofAnother ? undefined : (offered.find(spelled) ?? offered[0]);
    const written = board ?? defaultBoards.get(project) ?? defaultBoards.get(undefined);
    return { project, board: spelled(written) ?? written };
  });
  return [...new Map(places.map((place) => [place.project, place])).values()];
}

/** What the front matter or metadata.json gives. Unlike `increment.project`, never what another story names. */
export function defaultPlace({ fields, metadata }: LoadedIncrement): Place {
  const field = (key: string): string | undefined => listField(fields[key] ?? metadata[key]).join(", ") || undefined;
  return { project: field("project"), board: field("board") };
}

/** The project whose prefix an ID such as `US-FE-001` or `AC-FE-US1-01` carries. Of FE and FE-WEB, the longer. */
export function projectOfPrefix(projects: NamedProject[], id: string): NamedProject | undefined {
  const carried = projects.filter(({ prefix }) => prefix !== undefined && id.startsWith(`-${prefix}-`, 2));
  return carried.sort((a, b) => (b.prefix?.length ?? 0) - (a.prefix?.length ?? 0))[0];
}

/** What a story says itself: by its fields, or by the prefix of its ID. */
export const ownPlace = (projects: NamedProject[], { id, project, board }: Place & { id: string }): Place => ({
  project: project ?? projectOfPrefix(projects, id)?.id,
  board,
});

export interface PlacedStory extends Place {
  story: Story;
  /** `US-001`; for the child of a story that spans projects, `US-001@web`. */
  id: string;
}

/** Each story once, or once for each project that it spans. */
export function placedStories(projects: NamedProject[], increment: LoadedIncrement): PlacedStory[] {
  const defaults = defaultPlace(increment);
  return increment.stories.flatMap((story) =>
    placesOf(projects, ownPlace(projects, story), defaults).map((place, _, all) => ({
      story,
      id: all.length > 1 ? `${story.id}@${place.project}` : story.id,
      ...place,
    })),
  );
}

/** By the project's ID. Stories without a project are under `undefined`. */
export const storiesByProject = (
  projects: NamedProject[],
  increment: LoadedIncrement,
): Map<string | undefined, PlacedStory[]> => groupBy(placedStories(projects, increment), ({ project }) => project);
