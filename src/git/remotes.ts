import type { SimpleGit } from "simple-git";
import { TRUNK_NAMES } from "./refs.js";
import type { Repository } from "./repository.js";

/**
 * simple-git drops `GIT_INDEX_FILE` from the environment, so under `git commit -a` it sees nothing staged. It serves
 * for remotes only, and nothing that a hook runs may use it.
 */
async function client(repo: Repository): Promise<SimpleGit> {
  const { simpleGit } = await import("simple-git");
  return simpleGit(repo.root);
}

/** The branch that work is merged into, as far as this clone knows. No remote is contacted. */
export async function defaultBranch(repo: Repository): Promise<string> {
  const git = await client(repo);
  const remotes = (await git.getRemotes()).map(({ name }) => name);
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  const places = [...(remote ? [`refs/remotes/${remote}/`] : []), "refs/heads/"];
  const listed = await git.raw(["for-each-ref", "--format=%(refname) %(symref)", ...places]);
  const refs = new Map(listed.split("\n").map((line) => line.split(" ") as [string, string]));
  for (const place of places) {
    const named = refs.get(`${place}HEAD`)?.slice(place.length);
    const found = named || TRUNK_NAMES.find((name) => refs.has(place + name));
    if (found) return found;
  }
  return (await git.raw(["branch", "--show-current"])).trim() || "main";
}
