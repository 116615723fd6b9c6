import { badInput, type Finding, warning } from "../../base/lib/findings.js";
import type { Routing } from "../../base/project/plan.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import {
  checkPlace,
  findBoardByName,
  findProjectByName,
  type NamedProject,
  suggestChoices,
  withPrefix,
} from "../../documents/increments/projects/projects.js";
import { route } from "../../documents/increments/projects/router.js";
import { type Place, placesOf } from "../../documents/increments/projects/story-projects.js";
import type { Draft } from "./request.js";

interface Placement {
  /** With its project and board spelled as in the configuration. */
  draft: Draft;
  /** Present if the router was asked. */
  routing?: Routing;
  findings: Finding[];
}

/** Checks the project and the board of a new increment, and asks the router if neither tells where it goes. */
export function placeDraft(projects: NamedProject[], draft: Draft): Placement {
  if (projects.length === 0) return { draft, findings: [] };
  const { title, tasks, board } = draft;
  const among = draft.project === undefined && board !== undefined ? withBoard(projects, board) : projects;
  const named = draft.project ?? (among.length === 1 ? among[0]?.id : undefined);
  const routing = named === undefined ? route(among, { title, text: tasks.join("\n") }) : undefined;
  if (routing && routing.outcome !== "chosen") {
    const all = routing.project ? [] : [`The projects are ${among.map(({ id }) => id).join(", ")}.`];
    const add = `Name it in each story, or in the front matter of spec.md:  project: ${routing.project ?? "NAME"}`;
    const fix = [...routing.explanation, ...all, add].join("\n");
    return { draft, routing, findings: [warning("no-project-named", "The increment has no project yet.", { fix })] };
  }
  const places = placesOf(projects, { project: named ?? routing?.project ?? undefined, board });
  for (const place of places) {
    const problem = checkPlace(projects, place.project === undefined ? { project: named } : place);
    if (problem) throw badInput(problem.rule, problem.message, { fix: problem.fix });
  }
  const joined = (key: keyof Place): string | undefined =>
    places.flatMap((place) => place[key] ?? []).join(", ") || undefined;
  return { draft: { ...draft, project: joined("project"), board: joined("board") }, routing, findings: [] };
}

function withBoard(projects: NamedProject[], board: string): NamedProject[] {
  const owners = projects.filter((each) => findBoardByName(each, board));
  if (owners.length > 0) return owners;
  const boards = [...new Set(projects.flatMap((each) => each.boards))];
  const fix = boards.length > 0 ? suggestChoices(board, boards, "boards") : "No project has boards: leave --board out.";
  throw badInput("unknown-board", `There is no board "${board}".`, { fix });
}

/** Makes the sample story in a template's comments one that `sw validate` would pass. */
export function withProjectGuidance(projects: NamedProject[], draft: Draft, spec: string, routing?: Routing): string {
  const places = placesOf(projects, draft);
  const [{ project, board } = {}] = places;
  const shown = findProjectByName(projects, project ?? routing?.project ?? projects[0]?.id ?? "");
  if (!shown) return spec;
  const prefix = places.length === 1 ? shown.prefix : undefined;
  const label = (name: string, value: string): string => `**${name}**: ${toMarkdown(value).replaceAll("-->", "")}`;
  const labels = [
    ...(projects.length > 1 ? [label("Project", draft.project ?? shown.id)] : []),
    ...shown.boards.slice(0, 1).map((first) => label("Board", board ? (draft.board ?? board) : first)),
  ];
  const guide = (comment: string): string =>
    comment
      .replace(/\b(?:US-\d+|AC-(?:US)?\d+)/g, (id) => (prefix ? withPrefix(id, prefix) : id))
      .replace(/^#{2,6} US-.*(\r?\n)/gm, (heading, end: string) =>
        comment.includes("**Project**") ? heading : heading + labels.map((each) => each + end).join(""),
      );
  const [before = "", ...opened] = spec.split("<!--");
  const guided = opened.map((part) => {
    const end = Math.max(0, part.indexOf("-->"));
    return guide(part.slice(0, end)) + part.slice(end);
  });
  return [before, ...guided].join("<!--");
}
