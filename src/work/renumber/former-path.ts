import type { Project } from "../../base/project/project.js";
import { exists, isWithin } from "../../base/snapshot/snapshot.js";
import { type Holder, holdersIn } from "./collision.js";

const withoutNumber = ({ series, name }: Holder): string => `${series}/${name.replace(/\d+/, "")}`;

/** Where a commit holds a file whose increment or record has been renumbered since. Otherwise the path itself. */
export async function pathBeforeRenumbering(project: Project, commit: Project, path: string): Promise<string> {
  if (await exists(commit.files, path)) return path;
  for (const kind of ["increment", "decision"] as const) {
    const holders = await holdersIn(project, kind);
    const now = holders.find(({ home }) => isWithin(home, path));
    if (!now) continue;
    const isGone = (holder: Holder): boolean => !holders.some((each) => each.path === holder.path);
    const was = (await holdersIn(commit, kind)).find(
      (each) => withoutNumber(each) === withoutNumber(now) && isGone(each),
    );
    if (was) return path === now.path ? was.path : was.home + path.slice(now.home.length);
  }
  return path;
}
