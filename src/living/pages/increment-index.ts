import { compareText, groupBy } from "../../base/lib/collections.js";
import { section, table, text } from "../../base/text/markdown/write.js";
import type { NamedProject } from "../../documents/increments/projects/projects.js";
import { ownPlace, placesOf } from "../../documents/increments/projects/story-projects.js";
import type { Contents, PagedIncrement } from "../contents.js";
import { INCREMENT_INDEX, type Page, page } from "../page.js";
import { criteriaMet, incrementLink, statusOf, tasksDone } from "../text/phrases.js";

interface Placed {
  increment: PagedIncrement;
  project: string;
  board: string;
}

/** Every increment, under each project and board that it or one of its stories names. */
export function incrementIndex({ increments, projects }: Contents): Page[] {
  const placed = increments.flatMap((increment) => places(projects, increment));
  const body = groupSections(placed, "project", 2, (ofProject) =>
    groupSections(ofProject, "board", 3, (ofBoard) => [incrementTable(ofBoard)]),
  );
  return [page(INCREMENT_INDEX, "Increments", increments.length > 0 ? body : "There are no increments yet.")];
}

function places(projects: NamedProject[], increment: PagedIncrement): Placed[] {
  const ofStories = increment.stories.map((story) => ownPlace(projects, story));
  const parts = ofStories.length > 0 ? withoutRepeats(ofStories) : [increment];
  const named = parts
    .flatMap((part) => placesOf(projects, part, increment))
    .map(({ project = "", board = "" }) => ({ increment, project, board }));
  return withoutRepeats(named);
}

const withoutRepeats = <T extends { project?: string; board?: string }>(all: T[]): T[] => [
  ...new Map(all.map((place) => [`${place.project}\n${place.board}`, place])).values(),
];

/** A section for each name, then one for what has none. If nothing has a name, there are no headings. */
function groupSections(
  all: Placed[],
  by: "project" | "board",
  level: number,
  body: (some: Placed[]) => string[],
): string[] {
  if (all.every((place) => place[by] === "") && (by === "board" || all.every(({ board }) => board === ""))) {
    return body(all);
  }
  return [...groupBy(all, (place) => place[by])]
    .sort(([a], [b]) => Number(a === "") - Number(b === "") || compareText(a, b))
    .map(([name, some]) => section(level, text(name) || `No ${by}`, body(some)));
}

const incrementTable = (placed: Placed[]): string =>
  table(
    ["Increment", "Status", "Closed", "Tasks done", "Criteria met"],
    placed.map(({ increment }) => [
      incrementLink(INCREMENT_INDEX, increment),
      statusOf(increment),
      increment.closedOn,
      tasksDone(increment),
      criteriaMet(increment),
    ]),
  );
