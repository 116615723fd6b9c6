import { collect, groupBy, unique } from "../collections.js";
import { type Fields, listField } from "../formats/front-matter.js";
import { fromMarkdown } from "../formats/inline.js";
import { idKey } from "../formats/local-ids.js";
import { outline } from "../formats/outline.js";
import { lineAt, splitLines } from "../formats/text.js";
import { reusable } from "../reuse.js";
import type { Artifact, Link, Source } from "./artifact.js";
import { type Document, readDocument } from "./documents.js";
import { allIncrements, type LoadedIncrement } from "./increments.js";
import { frontMatterLinks, priorityOf } from "./kinds.js";
import { type NamedProject, projectsOf } from "./projects.js";
import { deltaLinks } from "./sources-capabilities.js";
import { placedStories } from "./story-projects.js";

const numberOf = ({ number, suffix }: LoadedIncrement): string => String(number).padStart(4, "0") + suffix;

const isClosed = ({ status, shelf }: LoadedIncrement): boolean =>
  status === "completed" || status === "abandoned" || shelf === "_archive";

const reuse = reusable();

export const incrementSource: Source = async (project) => {
  const increments = await allIncrements(project);
  const byNumber = groupBy(increments, numberOf);
  const projects = projectsOf(project);
  const projectsKey = JSON.stringify(projects);
  const artifacts = await collect(increments, async (increment) => {
    const plan = await readDocument(project.files, `${increment.path}/plan.md`);
    const shared = byNumber.get(numberOf(increment))?.length !== 1;
    const changes = await deltaLinks(project, increment.path);
    return reuse(increment, [plan, shared, JSON.stringify(changes), projectsKey], () => [
      whole(increment, plan, changes),
      ...parts(increment, shared ? increment.id : numberOf(increment), projects),
    ]);
  });
  return {
    artifacts: artifacts.flat(),
    problems: increments.flatMap((increment) => (isClosed(increment) ? [] : increment.problems)),
  };
};

function whole(increment: LoadedIncrement, plan: Document | undefined, changes: Link[]): Artifact {
  const { id, title, status, path, slug, fields, metadata, specFile, tasksFile } = increment;
  return {
    id,
    kind: "increment",
    title,
    status,
    path,
    aliases: [numberOf(increment), slug].filter(Boolean),
    text: specFile?.text ?? "",
    documents: [specFile, plan, tasksFile].filter((file) => file !== undefined),
    resolved: isClosed(increment),
    closed: isClosed(increment),
    links: [
      ...linksIn(specFile, fields),
      ...linksIn(increment.metadataFile, metadata),
      ...decisionsMentioned(specFile),
      ...decisionsMentioned(plan),
      ...changes,
    ],
    covers: unique([...listField(fields.covers), ...listField(metadata.covers)]),
    priority: priorityOf(metadata) ?? priorityOf(fields),
  };
}

/** Each link is placed at its key. */
function linksIn(file: Document | undefined, fields: Fields): Link[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    const links = frontMatterLinks({ [key]: value });
    if (!file || links.length === 0) return [];
    const line = lineAt(file.text, Math.max(0, file.text.search(new RegExp(`(?<![\\w-])${key}["']? ?:`))));
    return links.map((link) => ({ ...link, path: file.path, line }));
  });
}

const DECISION_ID = /(?<![A-Za-z\d])ADR[- ]?\d{1,15}(?:-0\d\d)?(?![A-Za-z\d])/g;

/** An ID in a comment or a code fence is an example, not a mention. */
function decisionsMentioned(file: Document | undefined): Link[] {
  if (!file?.text.includes("ADR")) return [];
  return outline(file.text).visible.flatMap((line, at) =>
    (line.match(DECISION_ID) ?? []).map((target) => ({ type: "rests-on", target, path: file.path, line: at + 1 })),
  );
}

function parts(increment: LoadedIncrement, prefix: string, projects: NamedProject[]): Artifact[] {
  const { stories, criteria, tasks, specFile, tasksFile } = increment;
  const closed = isClosed(increment);
  const [specLines = [], taskLines = []] = [specFile, tasksFile].map((file) => splitLines(file?.text ?? ""));
  const to = (type: string, id: string): Link => ({ type, target: `${prefix}/${id}` });
  const inIncrement: Link = { type: "parent", target: increment.path };
  const part = (kind: string, { id, line }: { id: string; line: number }, status: string) => ({
    id: `${prefix}/${id}`,
    kind,
    status,
    path: `${increment.path}/${kind === "task" ? "tasks" : "spec"}.md`,
    line,
    resolved: closed || status !== "open",
    closed,
    covers: [],
  });
  const criteriaOf = groupBy(criteria, ({ story }) => idKey(story ?? ""));
  const tasksOf = groupBy(
    tasks.flatMap(({ stories: named, status }) => named.map((story) => ({ story, status }))),
    ({ story }) => idKey(story),
  );
  const storyKeys = new Set(stories.map(({ id }) => idKey(id)));
  const isDone = (key: string): boolean =>
    criteriaOf.get(key)?.every(({ met }) => met) ?? tasksOf.get(key)?.every(({ status }) => status !== "open") ?? false;
  return [
    ...stories.map((story) => ({
      ...part("story", story, isDone(idKey(story.id)) ? "done" : "open"),
      title: story.title,
      text: specLines.slice(story.at, story.end).join("\n"),
      links: [inIncrement],
    })),
    ...placedStories(projects, increment)
      .filter(({ id, story }) => id !== story.id)
      .map(({ id, story, project }) => ({
        ...part("story", { id, line: story.line }, isDone(idKey(story.id)) ? "done" : "open"),
        title: `${story.title} (${project})`,
        text: "",
        links: [to("parent", story.id)],
      })),
    ...criteria.map((criterion) => ({
      ...part("criterion", criterion, criterion.met ? "done" : "open"),
      title: fromMarkdown(criterion.text),
      text: criterion.text,
      links: [criterion.story && storyKeys.has(idKey(criterion.story)) ? to("parent", criterion.story) : inIncrement],
    })),
    ...tasks.map((task) => ({
      ...part("task", task, task.status),
      title: task.title,
      text: taskLines.slice(task.at, task.end).join("\n"),
      links: [
        inIncrement,
        ...task.stories.map((id) => to("implements", id)),
        ...task.criteria.map((id) => to("satisfies", id)),
      ],
    })),
  ];
}
