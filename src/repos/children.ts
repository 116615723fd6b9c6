import { groupBy, unique } from "../base/lib/collections.js";
import { badInput, closestMatch } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import { isRepositoryAt, nestedRepositories } from "../base/snapshot/nested.js";
import { nameOf, normalizePath } from "../base/snapshot/snapshot.js";
import { projectsOf } from "../documents/increments/projects/projects.js";

/** A repository inside this one. */
export interface Child {
  id: string;
  path: string;
  prefix: string | null;
  githubUrl: string | null;
  /** Whether `umbrella.childRepos` names it; otherwise it was discovered. */
  configured: boolean;
  cloned: boolean;
}

/** The children that the configuration names, then those that are only on disk. */
export function childrenOf(root: string, project: Project): Child[] {
  const listed = projectsOf(project).flatMap(({ id, path: given, prefix, url }): Child[] => {
    if (given === undefined) return [];
    const path = normalizePath(given);
    const cloned = isRepositoryAt(root, path);
    return [{ id, path, prefix: prefix ?? null, githubUrl: url ?? null, configured: true, cloned }];
  });
  const ids = new Set(listed.map(({ id }) => id));
  const paths = new Set(listed.map(({ path }) => path));
  const found = nestedRepositories(root).filter((path) => !paths.has(path));
  const byName = groupBy(found, nameOf);
  const discovered = found.map((path): Child => {
    const name = nameOf(path);
    const id = ids.has(name) || byName.get(name)?.length !== 1 ? path : name;
    return { id, path, prefix: null, githubUrl: null, configured: false, cloned: true };
  });
  // Several projects may share a repository, and the parent is no child of itself.
  const byPath = groupBy(listed.concat(discovered), ({ path }) => path);
  return [...byPath].flatMap(([path, same]) => (path === "." ? [] : same.slice(0, 1)));
}

/** The repositories that the user named by ID or path, or all if they named none. The order of `repos` is kept. */
export function chooseRepos<T extends Pick<Child, "id" | "path">>(repos: T[], typed: string[]): T[] {
  if (typed.length === 0) return repos;
  const ids = unique(repos.map(({ id }) => id));
  const chosen = typed.map((name) => {
    const repo = repos.find(({ id }) => id === name) ?? repos.find(({ path }) => name && path === normalizePath(name));
    if (repo) return repo;
    const meant = closestMatch(name, ids);
    throw badInput("unknown-id", `There is no repository "${name}".`, {
      fix: meant ? `Did you mean ${meant}?` : "See which there are:  sw repos list",
    });
  });
  return repos.filter((repo) => chosen.includes(repo));
}
