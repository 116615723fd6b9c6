import { cached } from "../base/lib/collections.js";
import type { Finding } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import type { LoadedIncrement } from "../documents/increments/increments.js";
import { findProjectByName, projectsOf } from "../documents/increments/projects/projects.js";
import { idKey } from "../documents/increments/read/local-ids.js";
import { inheritedLinks } from "./inherited-links.js";
import { holds, storedPlaces } from "./links.js";
import { type LocalItem, localItems } from "./local/items.js";
import { secondaryProjects } from "./local/projects.js";
import { ownProfile } from "./profiles.js";
import type { Remote, Router } from "./router.js";
import type { Draft, Profile, Route, State } from "./tracker.js";

/** What gets an item of its own: an increment, a story, or a feature between the two. */
export interface Part extends Omit<Draft, "marker"> {
  key: string;
  parentKey?: string;
  state: State;
  /** The tracker that has its item, or will. */
  remote: Remote;
  /** The profile that it would go to today, if its item is linked elsewhere. */
  rerouted?: Profile;
  /** Why no item can be created for it. */
  unroutable?: Finding;
}

/** The tracker of an increment, and the way to those of other projects. Without a router, all goes to the first. */
export interface Routing {
  home: Remote;
  router?: Router;
}

/** The ID that SpecWeave linked to a part, in this profile's repository or project. */
export function inheritedId({ metadata }: LoadedIncrement, { profile }: Remote, key: string): string | undefined {
  if (!profile) return undefined;
  const { increment, stories } = inheritedLinks(metadata, profile);
  return key === "" ? increment : Object.entries(stories).find(([story]) => idKey(story) === idKey(key))?.[1];
}

export const routeOf = ({ project, board, team, isProjectOptional, usesBoards }: Route): Route => ({
  project,
  board,
  team,
  isProjectOptional,
  usesBoards,
});

function isProjectOptional(project: Project, name: string | undefined): boolean {
  const projects = projectsOf(project);
  const known = findProjectByName(projects, name ?? "");
  return (known !== undefined && projects.length === 1) || ownProfile(project, { project: name }) !== undefined;
}

/** The parts of an increment, each after its parent. Nothing is sent. */
export async function partsOf(project: Project, increment: LoadedIncrement, routing: Routing): Promise<Part[]> {
  const { home, router } = routing;
  const stored = await storedPlaces(project, increment);
  const [own, ...stories] = localItems(project, increment);

  const usesBoards =
    stories.some(({ board, team }) => board ?? team) || projectsOf(project).some(({ boards }) => boards.length > 0);
  const isLinked = (remote: Remote, key: string): boolean =>
    holds(stored.get(remote.tracker.place), key) || inheritedId(increment, remote, key) !== undefined;

  /** An item that is linked stays where it is, since a second one would split its discussion and its history. */
  function settle(local: Omit<Part, "remote">, routed: Remote | Finding): Part {
    const item = { ...local, isProjectOptional: isProjectOptional(project, local.project), usesBoards };
    const wanted = "tracker" in routed ? routed : undefined;
    const others = router?.remotesWith(stored, item.key, wanted?.profile) ?? [];
    const linkedIn = [wanted ?? home, home, ...others].find((remote) => isLinked(remote, item.key));
    if (linkedIn)
      return {
        ...item,
        remote: linkedIn,
        rerouted: linkedIn.tracker === wanted?.tracker ? undefined : wanted?.profile,
      };
    if ("tracker" in routed) return { ...item, remote: routed, unroutable: routed.tracker.checkRoute?.(item) };
    return { ...item, remote: home, unroutable: routed };
  }

  const names = stories.flatMap((story) => story.project ?? []);
  const remoteOf = (name: string | undefined): Remote | Finding =>
    name === undefined || !router ? home : router.remoteFor(increment, name, names, home);
  const top = { ...settle(own, remoteOf(own.project)), rerouted: router?.rerouted(increment, home) };

  // A secondary project gets a feature. So does a story's, in a service that shows no hierarchy across projects.
  const features = new Map<string, Part>();
  function featureFor(name: string | undefined, isSecondary: boolean): Part | undefined {
    const remote = remoteOf(name);
    const tracker = "tracker" in remote ? remote.tracker : undefined;
    const container = tracker?.homeOf?.(name);
    const isHome = tracker?.place === home.tracker.place && container === home.tracker.homeOf?.(own.project);
    const key = `feature@${container ?? name}`;
    if (isHome || (container === undefined && !isSecondary)) return features.get(key);
    return cached(features, key, () => settle(featureOf(own, key, name), remote));
  }

  for (const name of secondaryProjects(project, increment)) {
    const named = settle(featureOf(own, `feature@${name}`, name), remoteOf(name));
    if (named.unroutable) features.set(named.key, named);
    else featureFor(name, true);
  }
  const children = stories.map((story) => {
    const part = settle(story, remoteOf(story.project));
    const feature = part.rerouted || part.unroutable ? undefined : featureFor(story.project, false);
    return { ...part, parentKey: feature?.key ?? "" };
  });
  return [top, ...features.values(), ...children];
}

function featureOf(own: LocalItem, key: string, project: string | undefined): Omit<Part, "remote"> {
  const region = { description: own.region.description, boxes: [] };
  return { key, parentKey: "", level: "feature", project, title: own.title, state: own.state, region };
}
