import type { Project } from "../../base/project/project.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { outline } from "../../base/text/markdown/outline.js";
import { oneLine, patchLines, splitLines } from "../../base/text/text.js";
import { projectsOf } from "../../documents/increments/projects/projects.js";
import { route } from "../../documents/increments/projects/router.js";
import { CRITERION_ID, DECORATION, STORY_ID, TASK_ID } from "../../documents/increments/read/local-ids.js";
import type { GitContext } from "../../work/git-context.js";
import { newIncrement, withFields } from "../../work/open/inc.js";
import { type NewIncrement, slugFor } from "../../work/open/request.js";
import { profileFor } from "../profiles.js";
import type { Item, Profile } from "../tracker.js";

const STARTS_WITH_ID = new RegExp(
  `^${DECORATION.source}(?:(?:user )?story\\b|${[STORY_ID, CRITERION_ID, TASK_ID].map(({ source }) => source).join("|")})`,
  "iu",
);

export const titleFor = ({ title, name }: Item): string => oneLine(title) || `Item ${oneLine(name)}`;

/** A backlog increment in which an item's title and text are only ever text. */
export async function incrementFor(
  project: Project,
  around: GitContext,
  profile: Profile,
  item: Item,
): Promise<NewIncrement> {
  const title = titleFor(item);
  const draft = {
    // A heading that starts with an ID would be read as a story, a criterion or a task.
    title: STARTS_WITH_ID.test(title) ? `Imported: ${title}` : title,
    slug: slugFor(title, "item"),
    type: "feature",
    tasks: [],
    project: projectFor(project, profile, item),
  };
  const fresh = await newIncrement(project, around, draft, "backlog");
  // Synced with any other profile, it would get a second item there.
  const metadata = { ...fresh.metadata, syncTarget: { profileId: profile.name } };
  return { ...fresh, metadata, spec: withText(withFields(fresh.spec, { title }), item) };
}

/** The only project that syncs with this profile, or the one among them that the router is sure of. */
function projectFor(project: Project, profile: Profile, { title, text }: Item): string | undefined {
  const syncsHere = (id: string): boolean => profileFor(project, { project: id })?.name === profile.name;
  const among = projectsOf(project).filter(({ id }) => syncsHere(id));
  if (among.length < 2) return among[0]?.id;
  const routing = route(among, { title, text });
  return (routing.outcome === "chosen" && routing.project) || undefined;
}

function withText(spec: string, { name, text }: Item): string {
  const lines = splitLines(text.replace(/[\u2028\u2029]/g, "\n").trimEnd()).map((line) =>
    line.replace(/(?!\t)\p{Cc}/gu, ""),
  );
  if (lines.every((line) => line.trim() === "")) return spec;
  const longest = lines.reduce(
    (most, line) => (line.match(/`+/g) ?? []).reduce((sofar, run) => Math.max(sofar, run.length), most),
    2,
  );
  const fence = "`".repeat(longest + 1);
  const doc = outline(spec);
  // Below a fence or comment that a team's template leaves open, the text could close it and get out.
  const at = Math.min(
    doc.headings.find(({ level }) => level > 1)?.at ?? doc.lines.length,
    (doc.problems[0]?.line ?? Infinity) - 1,
  );
  const head = [...(doc.lines[at - 1]?.trim() ? [""] : []), `## Imported from ${toMarkdown(name)}`, "", `${fence}text`];
  return patchLines(spec, [{ at, remove: 0, insert: head.concat(lines, fence, "") }]);
}
