import { collect, unique } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { isWithin, nameOf, walk } from "../../base/snapshot/snapshot.js";
import { MARKDOWN } from "../../documents/decisions/read/file-name.js";
import type { GitContext } from "../git-context.js";
import { mendLinks } from "../mend-links.js";
import { andThen } from "../steps.js";

/** The ID in a name such as `(EPIC-003)-Search`. It reads the same however a link escapes the brackets. */
const idIn = (path: string): string => /[a-z]+-\d+/i.exec(nameOf(path))?.[0] ?? "";

/** Adds to a plan the edits that update links into and out of the files that it moves between phase folders. */
export async function withLinksMended<T>(project: Project, around: GitContext, plan: Plan<T>): Promise<Plan<T>> {
  const moves = plan.edits.filter((edit) => edit.kind === "move");
  if (moves.length === 0) return plan;
  const moved = (path: string): string => {
    const edit = moves.find((each) => isWithin(each.path, path));
    return edit ? edit.to + path.slice(edit.path.length) : path;
  };
  const ids = moves.map(({ path }) => idIn(path));
  const mayBreak = (path: string, text: string): boolean => moved(path) !== path || ids.some((id) => text.includes(id));

  const rewrites = { ...plan, edits: plan.edits.filter(({ kind }) => kind !== "move") };
  return andThen(project, rewrites, async (rewritten, result) => {
    const inside = (await collect(moves, async ({ path }) => [path].concat(await walk(project.files, path)))).flat();
    const paths = unique(inside.filter((path) => MARKDOWN.test(path)).concat(await around.markdownFiles()));
    const { mends, sealed } = await mendLinks(rewritten, paths, moves, moved, mayBreak);
    return {
      edits: [...moves, ...mends],
      result,
      findings: sealed.map((each) => sealedLinks(moved(each.path), each.targets)),
    };
  });
}

const sealedLinks = (path: string, targets: string[]): Finding =>
  warning("dangling-reference", `This record is sealed, so these links now lead nowhere: ${targets.join(", ")}`, {
    path,
    fix: "Nothing to do: an artifact keeps its ID when it moves, and  sw show ID  finds it.",
  });
