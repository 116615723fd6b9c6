import { badInput, closestMatch } from "../../base/lib/findings.js";
import type { Environment, Profile } from "../tracker.js";

/** Each strategy, with the setting that lists its places. */
const LISTS = { "project-per-team": "projects", "area-path-based": "areaPaths", "team-based": "teams" } as const;
const STRATEGIES = Object.keys(LISTS) as Strategy[];

const VARIABLES: Record<string, string> = {
  strategy: "AZURE_DEVOPS_STRATEGY",
  project: "AZURE_DEVOPS_PROJECT",
  projects: "AZURE_DEVOPS_PROJECTS",
  areaPaths: "AZURE_DEVOPS_AREA_PATHS",
  teams: "AZURE_DEVOPS_TEAMS",
};

type Strategy = keyof typeof LISTS;

export interface Settings {
  organization: string;
  /** The project that holds whatever belongs to no other. */
  primary: string;
  /** Every project that we write to or search, the primary one first. */
  projects: string[];
  /** Without one, everything goes to the root of the primary project. */
  strategy?: Strategy;
  /** The projects, areas or teams that are listed for the strategy. */
  places: string[];
  apiVersion: string;
}

/** Azure DevOps ignores case in every name. */
export const sameName = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

export function settingsOf(profile: Profile, env: Environment): Settings {
  const wrong = (key: string, problem: string, fix = ""): Error =>
    badInput("tracker-profile", `The "${key}" of profile "${profile.name}" ${problem}.`, {
      fix: `${fix}Set sync.profiles.${profile.name}.config.${key}${VARIABLES[key] ? ` or ${VARIABLES[key]}` : ""}.`,
    });
  const given = (key: string): unknown => profile.config[key] ?? env[VARIABLES[key] ?? ""];
  const text = (key: string): string | undefined => {
    const value = given(key) ?? "";
    if (typeof value !== "string") throw wrong(key, "must be a string");
    return value.trim() || undefined;
  };
  const list = (key: string): string[] => {
    const value = given(key) ?? [];
    const names: unknown = typeof value === "string" ? value.split(",") : value;
    if (!Array.isArray(names) || names.some((name) => typeof name !== "string"))
      throw wrong(key, "must be a list of names");
    return names.map((name: string) => name.trim()).filter(Boolean);
  };
  // These become parts of a URL, where dots would climb out of the organization.
  const segment = (key: string, name: string | undefined): string => {
    if (name === undefined) throw wrong(key, "is missing");
    if (/^\.|[/\\]/.test(name)) throw wrong(key, `must be a plain name, not "${name}"`);
    return name;
  };

  const named = text("strategy");
  const strategy = STRATEGIES.find((each) => (named ? each === named : list(LISTS[each]).length > 0));
  if (named && !strategy) {
    const near = closestMatch(named, STRATEGIES);
    throw wrong("strategy", `is "${named}", not one of ${STRATEGIES.join(", ")}`, near && `Did you mean ${near}? `);
  }
  const places = strategy ? list(LISTS[strategy]) : [];
  const others = strategy === "project-per-team" ? places.map((name) => segment("projects", name)) : [];
  const primary = segment("project", text("project") ?? others[0]);
  const apiVersion = String(given("apiVersion") ?? "7.1").replace(/^\d+$/, "$&.0");
  if (!/^\d+\.\d+(-preview(\.\d+)?)?$/.test(apiVersion)) throw wrong("apiVersion", "must be a version such as 7.1");
  return {
    organization: segment("organization", text("organization")),
    primary,
    projects: [primary, ...others.filter((name) => !sameName(name, primary))],
    strategy,
    places,
    apiVersion,
  };
}
