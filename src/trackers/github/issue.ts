import type { Item, State } from "../tracker.js";
import { type Api, unexpectedReply } from "./api.js";
import { readBody } from "./body.js";

/** What we use of GitHub's reply. */
export interface Issue {
  /** Unique on the host. Sub-issue calls take this, and paths take `number`. */
  id: number;
  number: number;
  url: string;
  html_url: string;
  repository_url: string;
  title: string;
  body?: string | null;
  state: "open" | "closed";
  state_reason?: string | null;
  labels?: (string | { name?: string })[];
  pull_request?: unknown;
}

export function asIssue(body: unknown): Issue {
  const issue = body as Partial<Issue> | null | undefined;
  const texts = [issue?.title, issue?.url, issue?.html_url, issue?.repository_url];
  if (typeof issue?.number !== "number" || texts.some((text) => typeof text !== "string")) throw unexpectedReply();
  return issue as Issue;
}

/** GitHub lists pull requests among the issues. */
export function asIssues(body: unknown): Issue[] {
  if (!Array.isArray(body)) throw unexpectedReply();
  return body.map(asIssue).filter((issue) => !issue.pull_request);
}

const repositoryOf = (issue: Issue): string => issue.repository_url.split("/").slice(-2).join("/");

export const liesIn = (issue: Issue, repository: string): boolean =>
  repositoryOf(issue).toLowerCase() === repository.toLowerCase();

/** How an issue is written in a repository: short in its own, in full in any other. */
const nameIn = (issue: Issue, repository: string): string =>
  `${liesIn(issue, repository) ? "" : repositoryOf(issue)}#${issue.number}`;

export const nameFrom = (issue: Issue, other: Issue): string => nameIn(issue, repositoryOf(other));

export function stateOf({ state, state_reason }: Issue): State {
  if (state === "open") return "todo";
  return state_reason === "not_planned" || state_reason === "duplicate" ? "dropped" : "done";
}

/** A transferred issue keeps its old number as `id`, since that goes on leading to it. */
export const itemOf = (api: Api, issue: Issue, id = String(issue.number)): Item => ({
  id,
  name: nameIn(issue, api.name),
  url: issue.html_url,
  title: issue.title,
  state: stateOf(issue),
  ...readBody(issue.body ?? ""),
});

/** The number in `12` or `#12`. */
export const numberIn = (id: string): string | undefined => /^#?([1-9]\d{0,14})$/.exec(id)?.[1];

/** Follows a transfer. Undefined if the issue is hidden (404), deleted (410) or a pull request. */
export async function fetchIssue(api: Api, id: string): Promise<Issue | undefined> {
  const number = numberIn(id);
  if (!number) return undefined;
  const reply = await api.send({ method: "GET", path: `${api.root}/issues/${number}`, accept: [404, 410] });
  return reply.status >= 400 ? undefined : asIssues([reply.body])[0];
}

/** Writes to the issue's own address, which differs from the one that we asked after a transfer. */
export const patchIssue = async (api: Api, issue: Issue, body: object): Promise<Issue> =>
  asIssue((await api.send({ method: "PATCH", path: issue.url, body })).body);
