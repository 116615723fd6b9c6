import { collect, groupBy } from "../base/lib/collections.js";
import { badInput, type Finding, shellQuote, warning } from "../base/lib/findings.js";
import type { Plan } from "../base/project/plan.js";
import type { Project } from "../base/project/project.js";
import type { Edit } from "../base/snapshot/edits.js";
import { setMetadata } from "../documents/increments/actions/status.js";
import { incrementFolderOf, isIncrement } from "../documents/increments/folders.js";
import { findIncrement, loadIncrement } from "../documents/increments/increments.js";
import { isOwnedBy } from "../documents/increments/ownership.js";
import { requireValue } from "./open/request.js";

/** The address of whoever runs the command, for commands that mean nothing without it. */
export async function requireUser(project: Project): Promise<string> {
  const user = await project.user?.();
  if (user) return user;
  throw badInput("usage", "Git knows no e-mail address for you, so no increment can be yours.", {
    fix: "Set one:  git config user.email ADDRESS",
  });
}

/** Gives an increment to another owner, by default to whoever runs the command. The result is its folder. */
export async function planAssign(project: Project, typed: string, to: string | undefined): Promise<Plan<string>> {
  const owner = to === undefined ? await requireUser(project) : requireValue("The owner", to);
  if (!/^(?:[^\s@<>]+@[^\s@<>]+|.*<[^\s@<>]+@[^\s@<>]+>)$/.test(owner)) {
    throw badInput("usage", `"${owner}" is not an e-mail address.`, {
      fix: "Give the address that the new owner commits with. To see some:  git shortlog --summary --email HEAD",
    });
  }
  const increment = await findIncrement(project, typed);
  return { edits: increment.owner === owner ? [] : [setMetadata(increment, { owner })], result: increment.path };
}

const MOST_NAMED = 3;

/** A warning for each colleague whose increments the edits change. `project` is the tree before them. */
export async function colleagueWarnings(project: Project, edits: Edit[]): Promise<Finding[]> {
  const folders = edits.flatMap(({ path }) => incrementFolderOf(path) ?? []);
  const owned = await collect(new Map(folders.map((each) => [each.path, each])).values(), async (folder) => {
    const increment = (await isIncrement(project, folder)) ? await loadIncrement(project, folder) : undefined;
    return increment?.owner ? increment : undefined;
  });
  const user = owned.length > 0 ? await project.user?.() : undefined;
  const theirs = owned.filter(({ owner }) => !isOwnedBy(owner, user));
  return [...groupBy(theirs, ({ owner }) => owner)].map(([owner, increments]) => {
    const [first] = increments;
    const named = increments.slice(0, MOST_NAMED).map(({ id }) => id);
    const more = increments.length > named.length ? ` and ${increments.length - named.length} more` : "";
    const staysTheirs = first?.open && !edits.some(({ path }) => path === `${first.path}/metadata.json`);
    return warning("not-your-increment", `This changes the work of ${owner}: ${named.join(", ")}${more}.`, {
      path: first?.path,
      fix: staysTheirs ? `Tell them, or take it over:  sw assign ${shellQuote(first.id)}` : undefined,
    });
  });
}
