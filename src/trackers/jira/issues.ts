import { refusal } from "../../base/lib/findings.js";
import type { Item, State } from "../tracker.js";
import type { Site } from "./site.js";

export interface Named {
  id: string;
  name: string;
}

export interface Status extends Named {
  statusCategory?: { key: string };
}

export interface IssueType extends Named {
  subtask?: boolean;
  /** Cloud only: 1 for an epic, whatever it is called. */
  hierarchyLevel?: number;
}

export interface Issue {
  id: string;
  key: string;
  fields: {
    summary: string;
    description?: unknown;
    status: Status;
    resolution?: Named | null;
    labels?: string[];
    issuetype?: IssueType;
    parent?: { id: string };
    issuelinks?: { inwardIssue?: { id: string }; outwardIssue?: { id: string } }[];
    [custom: string]: unknown;
  };
}

export const FIELDS = ["summary", "description", "status", "resolution", "labels"];

const LABEL = "specwarden-";
export const labelOf = (marker: string): string => LABEL + marker;

/** Jira has no category for work that was given up: only the name of a resolution or status says so. */
export const meansDropped = (name = ""): boolean =>
  /won.?t|not (?:planned|do|a bug)|duplicate|cannot reproduce|incomplete|invalid|declin|reject|cancel|abandon|obsolete|drop|discard/i.test(
    name,
  );

export function stateOf(status: Status, resolution?: Named | null): State {
  const category = status.statusCategory?.key;
  if (category === "done") return meansDropped(resolution?.name) || meansDropped(status.name) ? "dropped" : "done";
  return category === "indeterminate" ? "doing" : "todo";
}

export const isClosed = (state: State): boolean => state === "done" || state === "dropped";

export function itemOf(site: Site, { id, key, fields }: Issue): Item {
  const marker = fields.labels?.find((label) => label.startsWith(LABEL))?.slice(LABEL.length);
  return {
    id,
    name: key,
    url: `${site.home}/browse/${encodeURIComponent(key)}`,
    title: fields.summary,
    state: stateOf(fields.status, fields.resolution),
    ...site.markup.read(fields.description),
    ...(marker ? { marker } : {}),
  };
}

export async function readIssue(site: Site, id: string, more: string[] = []): Promise<Issue | undefined> {
  // An ID comes from a committed file, and must not lead to another path.
  if (!/^[\w-]+$/.test(id)) return undefined;
  const query = { fields: [...FIELDS, ...more].join(",") };
  const { status, body } = await site.send({ method: "GET", path: `/issue/${id}`, query, accept: [404] });
  if (status === 404) return undefined;
  const issue = body as Issue | undefined;
  if (!issue?.fields?.status) throw refusal("tracker-reply", `Jira sent issue ${id} without its status.`);
  return issue;
}

/** For an issue that was there a moment ago. */
export async function readAgain(site: Site, id: string, more?: string[]): Promise<Issue> {
  const issue = await readIssue(site, id, more);
  if (!issue) throw refusal("tracker-missing", `Jira issue ${id} was deleted or hidden during the sync.`);
  return issue;
}
