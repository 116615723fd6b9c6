import { refusal } from "../../base/lib/findings.js";
import { type Api, pages } from "./api.js";
import { readBody } from "./body.js";
import { asIssues, type Issue, liesIn } from "./issue.js";

const SEARCH_LIMIT = 1000;

export interface Markers {
  /** The number of the oldest issue with this marker: a later one is somebody's copy. */
  numberOf(marker: string, since?: Date): Promise<number | undefined>;
  /** Notes a create. Until it has a number, each look for its marker lists the newest issues again. */
  note(marker: string, number?: number): void;
}

/** Markers come from the issues list, which lags less than search, and is read only once as far back as needed. */
export function markersIn(api: Api): Markers {
  const numbers = new Map<string, number | undefined>();
  let newest = 0;
  let listedSince = Number.POSITIVE_INFINITY;

  async function list(since: number): Promise<void> {
    const known = since < listedSince ? 0 : newest;
    const bound = since > 0 && { since: new Date(since).toISOString().replace(/\.\d+/, "") };
    let highest = newest;
    for await (const page of pages(api, `${api.root}/issues`, {
      state: "all",
      sort: "created",
      direction: "desc",
      ...bound,
    })) {
      const issues = asIssues(page);
      for (const { number, body } of issues) {
        const { marker } = readBody(body ?? "");
        if (marker) numbers.set(marker, Math.min(number, numbers.get(marker) ?? number));
        highest = Math.max(highest, number);
      }
      if (issues.some(({ number }) => number <= known)) break;
    }
    newest = highest;
    listedSince = Math.min(since, listedSince);
  }

  return {
    async numberOf(marker, from) {
      const since = from?.getTime() ?? 0;
      const isAwaited = numbers.has(marker);
      if (numbers.get(marker) === undefined && (since < listedSince || isAwaited))
        await list(isAwaited ? Math.min(since, listedSince) : since);
      return numbers.get(marker);
    },
    note: (marker, number) => void numbers.set(marker, numbers.get(marker) ?? number),
  };
}

async function* listed(api: Api, label?: string): AsyncGenerator<Issue> {
  // GitHub reads a comma as "and", and offers no escape for it.
  const query = {
    state: "open",
    sort: "created",
    direction: "asc",
    ...(label?.includes(",") === false && { labels: label }),
  };
  for await (const page of pages(api, `${api.root}/issues`, query)) yield* asIssues(page);
}

async function* matching(api: Api, query: string): AsyncGenerator<Issue> {
  const scope = /(?:^|[\s(])((?:repo|org|user|owner):)/i.exec(query.replace(/"[^"]*"/g, '""'))?.[1];
  if (scope) {
    throw refusal("tracker", `A query searches ${api.name} only, so it cannot hold "${scope}".`, {
      fix: "Take that qualifier out. For another repository, add a profile.",
    });
  }
  const q = `repo:${api.name} is:issue is:open ${query}`;
  for await (const page of pages(api, "/search/issues", { q, sort: "created", order: "asc" })) {
    const found = (page ?? {}) as { total_count?: number; incomplete_results?: boolean; items?: unknown };
    if (found.incomplete_results || (found.total_count ?? 0) > SEARCH_LIMIT) {
      throw refusal("tracker", "GitHub gave only part of the matches: its search timed out or found over 1,000.", {
        fix: "Narrow the query, or choose the issues by label.",
      });
    }
    // An OR in the query can reach past our qualifiers.
    yield* asIssues(found.items).filter((issue) => liesIn(issue, api.name) && issue.state === "open");
  }
}

const hasLabel = (issue: Issue, label: string): boolean =>
  (issue.labels ?? []).some(
    (each) => (typeof each === "string" ? each : each.name)?.toLowerCase() === label.toLowerCase(),
  );

/** Oldest first. A label is never put into a query, and is checked on what comes back. */
export async function openIssues(api: Api, { label, query }: { label?: string; query?: string }): Promise<Issue[]> {
  const issues = new Map<number, Issue>();
  for await (const issue of query ? matching(api, query) : listed(api, label)) {
    if (label === undefined || hasLabel(issue, label)) issues.set(issue.number, issue);
  }
  return [...issues.values()].sort((a, b) => a.number - b.number);
}
