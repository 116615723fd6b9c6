import { copyStories, takeOpenTasks } from "../formats/excerpts.js";
import { toMarkdown } from "../formats/inline.js";
import { encodeSegment, retarget } from "../formats/link-targets.js";
import { relink } from "../formats/links.js";
import { idKey } from "../formats/local-ids.js";
import { outline } from "../formats/outline.js";
import { insertLines, lineEndOf, patchLines } from "../formats/text.js";
import { rewrite } from "../model/documents.js";
import type { LoadedIncrement } from "../model/increments.js";
import type { Plan } from "../model/plan.js";
import type { Project } from "../model/project.js";
import { createIncrement, newIncrement } from "./inc.js";
import { type NewIncrement, slugFor } from "./increment-request.js";
import type { GitContext } from "./surroundings.js";
import { openTasks } from "./unfinished.js";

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
  const { rest, excerpt } = takeOpenTasks(old.tasksFile?.text ?? "");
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
