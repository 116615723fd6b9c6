import { badInput } from "../findings.js";
import type { Repository } from "../git/repository.js";
import { worktreeSnapshot } from "../snapshot/worktree.js";
import { openProject, type Project } from "./project.js";

/** The project as it is in the working tree now. */
export async function currentProject(repo: Repository): Promise<Project> {
  if (repo.bare)
    throw badInput("no-project", "This repository is bare.", { fix: "Run this in a clone with a working tree." });
  return openProject(worktreeSnapshot(repo.root));
}
