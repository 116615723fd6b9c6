import type { Project } from "../base/project/project.js";

/**
 * The name of the trunk, if the living docs are rebuilt only there and this is another branch.
 * A pull request then holds what people wrote, and two of them never conflict over generated pages.
 */
export async function leftToTrunk(project: Project): Promise<string | undefined> {
  const trunk = project.config.living.onDone === "trunk" ? await project.trunk?.() : undefined;
  return trunk && !trunk.isCheckedOut ? trunk.name : undefined;
}
