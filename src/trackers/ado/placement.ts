import { closestMatch, error, type Finding, SpecwardenError } from "../../base/lib/findings.js";
import type { Route } from "../tracker.js";
import { type Client, listIn, memoize, workItemApiPath } from "./client.js";
import type { Processes } from "./process.js";
import { type Settings, sameName } from "./settings.js";

const NOUNS = { "project-per-team": "project", "area-path-based": "area", "team-based": "team" };
const TEAMS_PER_PAGE = 100;

interface Area {
  name: string;
  children?: Area[];
}

/** Where the items of our projects go. */
export interface Placement {
  homeOf(project: string | undefined): string;
  checkRoute(route: Route): Finding | undefined;
  areaOf(route: Route): Promise<string | undefined>;
  verify(routes: Route[]): Promise<Finding[]>;
}

const wordsOf = (name: string): string[] => name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
const leafOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;

/** The name that stands for a project of ours: the same but for case and punctuation, or the only one with its words. */
function match(project: string | undefined, names: string[]): string | undefined {
  const words = wordsOf(project ?? "");
  if (words.length === 0) return undefined;
  const isSame = (name: string): boolean => wordsOf(name).join("") === words.join("");
  // A name such as `Platform/API` is the end of a path.
  const depth = (project ?? "").split(/[\\/]/).length;
  const same = names.find((name) => isSame(leafOf(name)) || isSame(name.split(/[\\/]/).slice(-depth).join(" ")));
  const wider = names.filter((name) => words.every((word) => wordsOf(leafOf(name)).includes(word)));
  return same ?? (wider.length === 1 ? wider[0] : undefined);
}

const pathsBelow = (area: Area, path: string): string[] =>
  (area.children ?? []).flatMap((child) => [`${path}\\${child.name}`, ...pathsBelow(child, `${path}\\${child.name}`)]);

export function placementOf(settings: Settings, { send }: Client, processes: Processes): Placement {
  const { strategy, primary, places } = settings;
  const noun = strategy && NOUNS[strategy];
  const withinPrimary = noun === "area" || noun === "team";

  async function teams(): Promise<string[]> {
    const names = new Set<string>();
    const path = `/_apis/projects/${encodeURIComponent(primary)}/teams`;
    for (let before = -1; names.size > before; ) {
      before = names.size;
      const query = { $top: String(TEAMS_PER_PAGE), $skip: String(before) };
      for (const team of listIn<{ name: string }>(await send({ method: "GET", path, query }))) names.add(team.name);
    }
    return [...names];
  }
  async function areas(): Promise<string[]> {
    const path = `${workItemApiPath(primary)}/classificationnodes/areas`;
    const root = (await send({ method: "GET", path, query: { $depth: "14" } })).body as Area;
    return [root.name, ...pathsBelow(root, root.name)];
  }
  const existing = memoize(noun === "team" ? teams : areas);

  /** Teams own no items: a board shows those in its team's area. */
  const areaOfTeam = memoize(async (team) => {
    const path = `/${encodeURIComponent(primary)}/${encodeURIComponent(team)}/_apis/work/teamsettings/teamfieldvalues`;
    return ((await send({ method: "GET", path })).body as { defaultValue?: string | null }).defaultValue;
  });

  async function candidates(): Promise<string[]> {
    if (!withinPrimary) return settings.projects;
    return places.length > 0 ? places : existing();
  }

  /** The path of an area or of a team's area, or why there is none. */
  async function resolve(place: string): Promise<string | Finding> {
    const names = await existing();
    const path = noun === "area" ? place.replaceAll("/", "\\") : place;
    const found = [`${primary}\\${path}`, path]
      .map((wanted) => names.find((name) => sameName(name, wanted)))
      .find(Boolean);
    if (!found) {
      const near = closestMatch(leafOf(path), names.map(leafOf));
      return error("tracker-place", `The project "${primary}" has no ${noun} "${place}".`, {
        fix: near ? `Did you mean "${near}"?` : `Create the ${noun} in Project settings, or take it off the list.`,
      });
    }
    if (noun === "area") return found;
    return (
      (await areaOfTeam(found)) ||
      error("tracker-place", `The team "${found}" has no default area, so its board can show nothing.`, {
        fix: "Give it one in Project settings, under Team configuration.",
      })
    );
  }

  /** The name that decides where an item goes. */
  function nameIn({ project, board, team }: Route): string | undefined {
    if (noun === "team" && (team ?? board)) return team ?? board;
    if (noun === "area" && (board ?? team)) return board ?? team;
    return project;
  }

  /** The project, area or team for a route; undefined for the root of the primary project. */
  function choose(route: Route, names: string[]): string | undefined | Finding {
    const name = nameIn(route);
    if (!noun || name === undefined) return undefined;
    // Several projects may each have a board of that name.
    const ofProject = names.filter((each) => match(route.project, each.split(/[\\/]/).slice(0, -1)));
    const found = match(name, ofProject) ?? match(name, names);
    const isOptional = route.isProjectOptional || (withinPrimary && route.usesBoards);
    const mayUseRoot = match(name, [primary]) || (name === route.project && isOptional);
    if (found || mayUseRoot) return found;
    return error("tracker-route", `No single ${noun} of Azure DevOps matches "${name}".`, {
      fix: `Name one of these, or add one by that name: ${names.join(", ")}.`,
    });
  }

  async function findArea(route: Route): Promise<string | undefined | Finding> {
    if (nameIn(route) === undefined) return undefined;
    const place = choose(route, await candidates());
    if (typeof place !== "string") return place;
    return withinPrimary ? resolve(place) : undefined;
  }

  return {
    homeOf: (project) => match(project, settings.projects) ?? primary,
    checkRoute(route) {
      // Where the profile lists no areas or teams, only the service knows them, and `verify` asks it.
      const listed = withinPrimary ? places : settings.projects;
      const place = listed.length > 0 ? choose(route, listed) : undefined;
      return typeof place === "object" ? place : undefined;
    },
    async areaOf(route) {
      const area = await findArea(route);
      if (typeof area === "object") throw new SpecwardenError([area], 1);
      return area;
    },
    async verify(routes) {
      const findings: Finding[] = [];
      for (const project of settings.projects) {
        if (await processes.exists(project)) continue;
        const message = `The organization "${settings.organization}" has no project "${project}" that the token can see.`;
        findings.push(error("tracker-place", message, { fix: "Create the project, or correct its name." }));
      }
      if (findings.length > 0) return findings;

      const areas = [];
      for (const place of withinPrimary ? places : []) areas.push(await resolve(place));
      for (const route of routes) areas.push(await findArea(route));
      const faults = areas.filter((area) => typeof area === "object");
      return [...new Map(faults.map((fault) => [fault.message, fault])).values()];
    },
  };
}
