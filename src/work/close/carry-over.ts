import { rewrite } from "../../base/project/documents.js";
import type { Plan } from "../../base/project/plan.js";
import type { Project } from "../../base/project/project.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { encodeSegment, retarget } from "../../base/text/markdown/link-targets.js";
import { relink } from "../../base/text/markdown/links.js";
import { outline } from "../../base/text/markdown/outline.js";
import { insertLines, lineEndOf, patchLines } from "../../base/text/text.js";
import { openTasks } from "../../documents/increments/actions/unfinished.js";
import type { LoadedIncrement } from "../../documents/increments/increments.js";
import { copyStories, takeOpenTasks } from "../../documents/increments/read/excerpts.js";
import { idKey } from "../../documents/increments/read/local-ids.js";
import type { GitContext } from "../git-context.js";
import { createIncrement, newIncrement } from "../open/inc.js";
import { type NewIncrement, slugFor } from "../open/request.js";

const CONTINUED = " (continued)";

/** Moves an increment's open tasks into a new one in the backlog, with a copy of their stories and criteria. */
export async function carryOver(
  project: Project,
  around: GitContext,
  old: LoadedIncrement,
): Promise<Plan<NewIncrement>> {
  const title = old.title.endsWith(CONTINUED) ? old.title : old.title + CONTINUED;
  const draft = { title, slug: slugFor(title, old.type), type: old.type, project: old.project, board: old.board };
  const fresh = await newIncrement(project, around, { ...draft, tasks: [] }, "backlog");
  const append = async (text: string, excerpt: string): Promise<string> => {
    if (excerpt === "") return text;
    const relinked = await relink(excerpt, (target) =>
      retarget(target, `${old.path}/spec.md`, `${fresh.path}/spec.md`),
    );
    return text.trimEnd() + `\n\n${relinked}\n`.replaceAll("\n", lineEndOf(text));
  };
  const { rest, excerpt } = takeOpenTasks(old.tasksFile?.text ?? "", old.tasks);
  const successor = {
    ...fresh,
    spec: await append(withOrigin(fresh.spec, old), openStories(old)),
    tasks: await append(fresh.tasks, excerpt),
    metadata: { ...fresh.metadata, movedFrom: old.id },
  };
  const shortened = old.tasksFile && excerpt !== "" ? [rewrite(old.tasksFile, rest)] : [];
  return { edits: [...createIncrement(successor), ...shortened], result: successor };
}

/** The criteria that are open or that an open task names, and the stories of both. */
function openStories(old: LoadedIncrement): string {
  const tasks = openTasks(old);
  const named = new Set(tasks.flatMap(({ criteria }) => criteria.map(idKey)));
  const criteria = old.criteria.filter(({ id, ticked }) => ticked === false || named.has(idKey(id)));
  const storyKeys = new Set(
    [...tasks.flatMap(({ stories }) => stories), ...criteria.flatMap(({ story }) => story ?? [])].map(idKey),
  );
  const stories = old.stories.filter(({ id }) => storyKeys.has(idKey(id)));
  return copyStories(old.specFile?.text ?? "", stories, old.criteria, new Set(criteria));
}

function withOrigin(spec: string, { id, specFile }: LoadedIncrement): string {
  const { headings, bodyAt } = outline(spec);
  const [first] = headings;
  const origin = `This continues [${toMarkdown(id)}](../${encodeSegment(id)}/${specFile ? "spec.md" : "tasks.md"}).`;
  return patchLines(spec, [insertLines(first ? first.at + (first.underlined ? 2 : 1) : bodyAt, "", origin)]);
}
