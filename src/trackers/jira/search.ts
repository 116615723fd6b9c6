import { badInput, refusal } from "../../base/lib/findings.js";
import { FIELDS, type Issue } from "./issues.js";
import type { Site } from "./site.js";

export const quoted = (value: string): string => `"${value.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, " ")}"`;

/** A user's query in brackets that it cannot close, and without its ORDER BY, which brackets cannot hold. */
export function encloseQuery(query: string): string | undefined {
  let depth = 0;
  let quote: string | undefined;
  let end = query.length;
  for (const { 0: token, index } of query.matchAll(/\\.?|["'()]|\border\s+by\b/gis)) {
    if (token === "\\") depth = -1;
    else if (token.startsWith("\\")) continue;
    else if (quote) quote = token === quote ? undefined : quote;
    else if (token === '"' || token === "'") quote = token;
    else if (token === "(") depth++;
    else if (token === ")") depth--;
    else end = index;
    if (depth < 0 || end === index) break;
  }
  if (depth !== 0 || quote) {
    throw badInput("tracker-query", `The quotes or brackets of this JQL query do not pair up: ${query}`, {
      fix: `Give a whole condition, such as: type = Bug AND (priority = High OR labels = "urgent")`,
    });
  }
  const condition = query.slice(0, end);
  return condition.trim() === "" ? undefined : `(${condition})`;
}

interface Page {
  issues?: Issue[];
  nextPageToken?: string | null;
  total?: number;
}

/** Every issue that meets all the conditions, oldest first. A page may be shorter than was asked for. */
export async function searchIssues(site: Site, conditions: (string | undefined)[]): Promise<Issue[]> {
  const jql = `${conditions.filter(Boolean).join(" AND ")} ORDER BY created ASC`;
  const path = site.cloud ? "/search/jql" : "/search";
  const found = new Map<string, Issue>();
  const tokens = new Set<string>();
  let from: { nextPageToken: string } | { startAt: number } | undefined;
  for (let received = 0; ; ) {
    const reply = await site.send({ method: "POST", path, body: { jql, fields: FIELDS, maxResults: 100, ...from } });
    const { issues = [], nextPageToken, total = 0 } = (reply.body ?? {}) as Page;
    for (const issue of issues) found.set(issue.id, issue);
    received += issues.length;
    if (site.cloud ? !nextPageToken : issues.length === 0 || received >= total) return [...found.values()];
    if (nextPageToken && tokens.has(nextPageToken)) {
      throw refusal("tracker-reply", "Jira sent the same page of a search twice, so the list would be incomplete.", {
        fix: "Try again, or narrow the search.",
      });
    }
    if (nextPageToken) tokens.add(nextPageToken);
    from = nextPageToken ? { nextPageToken } : { startAt: received };
  }
}
