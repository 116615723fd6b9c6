import { closestMatch, error, type Finding, SpecwardenError, warning } from "../../base/lib/findings.js";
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
  areaOf(project: string | undefined): Promise<string | undefined>;
  verify(projects: (string | undefined)[]): Promise<Finding[]>;
}

const wordsOf = (name: string): string[] => name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
const leafOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;

/** The name that stands for a project of ours: the same but for case and punctuation, or the only one with its words. */
function match(project: string | undefined, names: string[]): string | undefined {
  const words = wordsOf(project ?? "");
  if (words.length === 0) return undefined;
  const same = names.find((name) => wordsOf(leafOf(name)).join("") === words.join(""));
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

  return {
    homeOf: (project) => match(project, settings.projects) ?? primary,
    async areaOf(project) {
      const place = withinPrimary && project !== undefined && match(project, await candidates());
      if (!place) return undefined;
      const area = await resolve(place);
      if (typeof area !== "string") throw new SpecwardenError([area], 1);
      return area;
    },
    async verify(projects) {
      const findings: Finding[] = [];
      for (const project of settings.projects) {
        if (await processes.exists(project)) continue;
        const message = `The organization "${settings.organization}" has no project "${project}" that the token can see.`;
        findings.push(error("tracker-place", message, { fix: "Create the project, or correct its name." }));
      }
      if (!noun || (withinPrimary && findings.length > 0)) return findings;

      const names = await candidates();
      const used = new Set(places);
      for (const project of new Set(projects)) {
        const place = match(project, names);
        if (place) used.add(place);
        else if (project !== undefined) {
          const message = `No single ${noun} matches "${project}", so its items go to the root of "${primary}".`;
          findings.push(warning("tracker-place", message, { fix: `Add one by that name to: ${names.join(", ")}.` }));
        }
      }
      for (const place of withinPrimary ? used : []) {
        const area = await resolve(place);
        if (typeof area !== "string") findings.push(area);
      }
      return findings;
    },
  };
}
