import type { Project } from "../../base/project/project.js";
import { toMarkdown } from "../../base/text/markdown/inline.js";
import { type Heading, outline } from "../../base/text/markdown/outline.js";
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
  stories: Map<string, Item>,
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
  const spec = withText(withFields(fresh.spec, { title }), item);
  return { ...fresh, metadata, spec: withStories(spec, stories) };
}

/** The only project that syncs with this profile, or the one among them that the router is sure of. */
function projectFor(project: Project, profile: Profile, { title, text }: Item): string | undefined {
  const syncsHere = (id: string): boolean => profileFor(project, { project: id })?.name === profile.name;
  const among = projectsOf(project).filter(({ id }) => syncsHere(id));
  if (among.length < 2) return among[0]?.id;
  const routing = route(among, { title, text });
  return (routing.outcome === "chosen" && routing.project) || undefined;
}

/** An item's text in a code fence that nothing in it can close, and a blank line. Nothing for an empty text. */
function fenced(text: string): string[] {
  const lines = splitLines(text.replace(/[\u2028\u2029]/g, "\n").trimEnd()).map((line) =>
    line.replace(/(?!\t)\p{Cc}/gu, ""),
  );
  if (lines.every((line) => line.trim() === "")) return [];
  const runs = lines.flatMap((line) => line.match(/`+/g) ?? []);
  const fence = "`".repeat(runs.reduce((most, run) => Math.max(most, run.length), 2) + 1);
  return [`${fence}text`].concat(lines, fence, "");
}

/** Puts lines before the heading that `isBefore` picks, or at the end. */
function insertSection(spec: string, lines: string[], isBefore: (heading: Heading) => boolean): string {
  const doc = outline(spec);
  // Below a fence or comment that a team's template leaves open, the text could close it and get out.
  const at = Math.min(doc.headings.find(isBefore)?.at ?? doc.lines.length, (doc.problems[0]?.line ?? Infinity) - 1);
  const gap = doc.lines[at - 1]?.trim() ? [""] : [];
  return patchLines(spec, [{ at, remove: 0, insert: gap.concat(lines) }]);
}

function withText(spec: string, { name, text }: Item): string {
  const quoted = fenced(text);
  if (quoted.length === 0) return spec;
  return insertSection(spec, [`## Imported from ${toMarkdown(name)}`, ""].concat(quoted), ({ level }) => level > 1);
}

function withStories(spec: string, stories: Map<string, Item>): string {
  if (stories.size === 0) return spec;
  const lines = [...stories].flatMap(([id, item]) =>
    [`### ${id}: ${toMarkdown(titleFor(item))}`, ""].concat(fenced(item.text)),
  );
  const section = outline(spec).headings.find(({ level, text }) => level === 2 && /stories/i.test(text));
  if (!section) return insertSection(spec, ["## User stories", ""].concat(lines), () => false);
  return insertSection(spec, lines, ({ level, at }) => level <= 2 && at > section.at);
}
