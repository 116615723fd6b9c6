import { currentAuthor, type Repository } from "../git/repository.js";
import { badInput } from "../lib/findings.js";
import { checkoutSnapshot } from "../snapshot/checkout.js";
import { openProject, type Project } from "./project.js";

/** The project as it is in the working tree now. */
export async function currentProject(repo: Repository): Promise<Project> {
  if (repo.bare)
    throw badInput("no-project", "This repository is bare.", { fix: "Run this in a clone with a working tree." });
  return {
    ...(await openProject(await checkoutSnapshot(repo))),
    user: async () => (await currentAuthor(repo)).email,
  };
}
