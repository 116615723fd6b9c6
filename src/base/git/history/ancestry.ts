import { unique } from "../../lib/collections.js";
import type { Repository } from "../repository.js";
import { git, splitLines } from "../run.js";
import { type Commit, listCommits } from "./commits.js";

/** Some commits by their IDs, parents first. */
export type Graph = Map<string, Commit>;

/** The commit that each object leads to, through tags. Trees, blobs and objects that are not here are left out. */
export async function peel(repo: Repository, objects: string[]): Promise<Map<string, string>> {
  const ids = unique(objects);
  const input = ids.map((id) => `${id}^{}\n`).join("");
  const rows = splitLines(await git(repo.root, ["cat-file", "--batch-check=%(objectname) %(objecttype)"], input));
  return new Map(
    ids.flatMap((id, at) => {
      const [commit = "", type] = (rows[at] ?? "").split(" ");
      return type === "commit" ? [[id, commit]] : [];
    }),
  );
}

/** The commits that lead to any of `tips` and to none of `known`, from one run of git. */
export async function graphOf(repo: Repository, tips: string[], known: string[]): Promise<Graph> {
  const commits = tips.length > 0 ? await listCommits(repo, tips, known) : [];
  return new Map(commits.map((commit) => [commit.id, commit]));
}

/** The commits of a graph that lead to `tip`. */
export function ancestry(graph: Graph, tip: string | undefined): Set<string> {
  const found = new Set(tip && graph.has(tip) ? [tip] : []);
  for (const id of found) for (const parent of graph.get(id)?.parents ?? []) if (graph.has(parent)) found.add(parent);
  return found;
}
