import { groupBy } from "../../collections.js";
import { listField } from "../../formats/front-matter.js";
import { type Outline, outline } from "../../formats/outline.js";
import type { Task } from "../../formats/tasks.js";
import type { Artifact } from "../../model/artifact.js";
import type { LinkedDecision } from "../../model/decisions.js";
import { above, below } from "../../model/graph-walk.js";
import { reusable } from "../../reuse.js";
import { nameOf } from "../../snapshot/snapshot.js";
import { dotted, list, prose, section, table, text } from "../markdown.js";
import type { Contents, PagedIncrement } from "./contents.js";
import { artifactLink, artifactStatus, several } from "./mentions.js";
import { type Page, page } from "./page.js";
import {
  capital,
  closedOn,
  criteriaMet,
  decisionLink,
  incrementTitle,
  shortened,
  statusOf,
  tasksDone,
} from "./phrases.js";
import { dependencies } from "./relations.js";
import { purpose, storyText } from "./spec-text.js";

type Criteria = PagedIncrement["criteria"];

/** A task is named under each criterion that it satisfies. */
const LONGEST_TITLE = 200;

/** A page for each increment: what it is for, its stories, their criteria, and the tasks that satisfy those. */
export function incrementPages(contents: Contents): Page[] {
  const mentions = contents.decisions.flatMap((decision) =>
    listField(decision.text.fields.increment).map((named) => ({ decision, key: keyOf(named) })),
  );
  const byIncrement = groupBy(mentions, ({ key }) => key);
  return contents.increments.map((increment) => {
    const decisions = (byIncrement.get(keyOf(increment.id)) ?? []).map(({ decision }) => decision);
    return incrementPage(contents, increment, decisions);
  });
}

/** The same for `7`, `0007` and `0007-export`. */
const keyOf = (id: string): string => id.replace(/^0+|-.*/gs, "").toUpperCase();

const reuse = reusable();

function incrementPage(contents: Contents, increment: PagedIncrement, decisions: LinkedDecision[]): Page {
  const { page: path, specFile, tasksFile, stories, criteria, reason } = increment;
  const made = decisions.map((decision) => `${decisionLink(contents, path, decision)} (${decision.status})`);
  const tied = ties(contents, increment);
  // The criteria are a new list whenever any file of the increment was read anew.
  return reuse(criteria, [path, tied, contents.folder, ...made], () => {
    const sources = [specFile, tasksFile].flatMap((file) =>
      file ? contents.sourceLink(text(nameOf(file.path)), path, file.path) : [],
    );
    const spec = outline(specFile?.text ?? "");
    return page(
      path,
      incrementTitle(increment),
      facts(increment),
      tied,
      reason && `> Reason for closing: ${text(reason)}`,
      purpose(spec, Math.min(stories[0]?.line ?? Infinity, criteria[0]?.line ?? Infinity)),
      storySections(increment, spec),
      section(2, "Tasks", taskTable(increment)),
      section(2, "Decisions", list(made)),
      sources.length > 0 && `Made from ${sources.join(" and ")}.`,
    );
  });
}

function facts(increment: PagedIncrement): string {
  const { type, project = "", board = "", owner = "", shelf } = increment;
  const status = statusOf(increment) + (shelf === "_archive" ? " (archived)" : "");
  const labels = [type, project, board, owner].map(text);
  return table(
    ["Status", "Closed", "Type", "Project", "Board", "Owner", "Tasks done", "Criteria met"],
    [[status, closedOn(increment), ...labels, tasksDone(increment), criteriaMet(increment)]],
  );
}

function ties(contents: Contents, increment: PagedIncrement): string {
  const { graph } = contents;
  const artifact = contents.artifactOf(increment);
  if (!artifact) return "";
  const tied = [
    ["Part of", above(graph, artifact, "parent")],
    ["Depends on", dependencies(graph, artifact)],
    ["Needed by", below(graph, artifact, "dependency")],
  ] as const;
  const withStatus = (other: Artifact): string =>
    `${artifactLink(contents, increment.page, other)} (${artifactStatus(contents, other) || "No status"})`;
  return list(tied.flatMap(([label, others]) => (others.length > 0 ? `${label}: ${several(others, withStatus)}` : [])));
}

function storySections({ stories, criteria, tasks, project, board }: PagedIncrement, spec: Outline): string[] {
  const taskById = new Map(tasks.map((task) => [task.id, task]));
  const unclaimed = groupBy(criteria, ({ story }) => story);
  const told = stories.map((story) => {
    const own = unclaimed.get(story.id) ?? [];
    unclaimed.delete(story.id);
    const place = dotted(
      story.project && story.project !== project && `Project: ${text(story.project)}`,
      story.board && story.board !== board && `Board: ${text(story.board)}`,
    );
    const heading = `### ${text(story.title ? `${story.id}: ${story.title}` : story.id)}`;
    const first = own.find(({ line }) => line > story.line);
    return [heading, place, storyText(spec, story, first?.line), checklist(own, taskById)];
  });
  const others = checklist([...unclaimed.values()].flat(), taskById);
  return [section(2, "Stories", told.flat()), section(2, stories.length > 0 ? "Other criteria" : "Criteria", others)];
}

function checklist(criteria: Criteria, taskById: Map<string, Task>): string {
  const taskLine = ({ id, title, status }: Task): string =>
    `\n  - ${text(`${id}: ${shortened(title, LONGEST_TITLE)}`)}${status === "done" ? "" : ` (${status})`}`;
  return list(
    criteria.map((criterion) => {
      const tasks = criterion.tasks.flatMap((id) => taskById.get(id) ?? []).map(taskLine);
      return (
        `[${criterion.met ? "x" : " "}] **${text(criterion.id)}**: ${prose(criterion.text)}`.trim() + tasks.join("")
      );
    }),
  );
}

const taskTable = ({ tasks }: PagedIncrement): string =>
  table(
    ["Task", "Title", "Status", "Story", "Satisfies"],
    tasks.map(({ id, title, status, stories, criteria }) =>
      [id, title, capital(status), stories.join(", "), criteria.join(", ")].map(text),
    ),
  );
