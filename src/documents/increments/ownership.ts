import { collect } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";

/** Of some open increments, the caller's. None unless the limit goes by owner, so git is asked only then. */
export async function filterOwn<T>(
  project: Project,
  open: T[],
  ownerOf: (each: T) => Promise<string | undefined>,
): Promise<T[]> {
  const user = project.config.limits.scope === "owner" ? (await project.user?.())?.toLowerCase() : undefined;
  return user ? collect(open, async (each) => ((await ownerOf(each))?.toLowerCase() === user ? each : undefined)) : [];
}
