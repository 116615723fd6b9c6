import { currentAuthor, type Repository } from "../git/repository.js";
import { lazy } from "../lib/collections.js";
import { badInput } from "../lib/findings.js";
import { checkoutSnapshot } from "../snapshot/checkout.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { openProject, type Project } from "./project.js";

/** The project as it is in the working tree now. A caller that has a snapshot of that passes it. */
export async function currentProject(repo: Repository, files?: Snapshot): Promise<Project> {
  if (repo.bare)
    throw badInput("no-project", "This repository is bare.", { fix: "Run this in a clone with a working tree." });
  return {
    ...(await openProject(files ?? (await checkoutSnapshot(repo)))),
    cacheFolder: `${repo.gitDir}/specwarden/cache`,
    user: lazy(async () => (await currentAuthor(repo)).email),
    branch: async () => (await import("../git/message.js")).branchName(repo),
    trunk: lazy(async () => (await import("../git/trunk.js")).findTrunk(repo)),
  };
}
