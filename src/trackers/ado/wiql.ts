import { badInput } from "../../base/lib/findings.js";
import { type Client, listIn, workItemApiPath } from "./client.js";
import type { Settings } from "./settings.js";
import type { WorkItem } from "./work-item.js";

const IDS_PER_QUERY = 1000;
const ITEMS_PER_BATCH = 200;

export const quoted = (value: string): string => `'${value.replaceAll("'", "''")}'`;

/** The condition of a user's query, whole or not, such that it cannot close the brackets that we put around it. */
export function conditionOf(query: string): string {
  const wrong = (problem: string): Error =>
    badInput("tracker-query", `The query ${problem}.`, {
      fix: "Give a WIQL condition, such as: [System.WorkItemType] = 'Bug' AND [System.Tags] CONTAINS 'ready'",
    });
  // With strings and field names blanked, what is left is syntax, at the same offsets.
  const syntax = query.replace(/'[^']*'|"[^"]*"|\[[^[\]'"()]*\]/g, (part) => "?".repeat(part.length));
  if (/['"]/.test(syntax)) throw wrong("has a quote that is not closed");
  let depth = 0;
  for (const [bracket] of syntax.matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth < 0) break;
  }
  if (depth !== 0) throw wrong("has brackets that do not pair up");
  const where = /\bwhere\b/i.exec(syntax);
  const start = where ? where.index + where[0].length : 0;
  const condition = query.slice(start, /\border\s+by\b/i.exec(syntax)?.index).trim();
  if (!condition || (!where && /^\s*select\b/i.test(syntax))) throw wrong("has no condition");
  return condition;
}

/** Every item of the profile's projects that meets all these conditions, oldest first. */
export async function select({ send }: Client, settings: Settings, conditions: string[]): Promise<WorkItem[]> {
  const wit = workItemApiPath(settings.primary);
  const within = `[System.TeamProject] IN (${settings.projects.map(quoted).join(", ")})`;
  const where = [within, ...conditions.map((condition) => `(${condition})`)].join(" AND ");
  const items: WorkItem[] = [];
  // WIQL has no pages and refuses more than 20,000 results, so each query goes on from the last ID.
  for (let last = 0, more = true; more; ) {
    const reply = await send({
      method: "POST",
      path: `${wit}/wiql`,
      query: { timePrecision: "true", $top: String(IDS_PER_QUERY) },
      body: {
        query: `SELECT [System.Id] FROM WorkItems WHERE ${where} AND [System.Id] > ${last} ORDER BY [System.Id]`,
      },
    });
    const found = (reply.body as { workItems?: { id: number }[] }).workItems ?? [];
    const ids = found.map(({ id }) => id).filter((id) => id > last);
    for (let start = 0; start < ids.length; start += ITEMS_PER_BATCH) {
      const body = { ids: ids.slice(start, start + ITEMS_PER_BATCH), $expand: "fields", errorPolicy: "omit" };
      const batch = await send({ method: "POST", path: "/_apis/wit/workitemsbatch", body });
      for (const item of listIn<WorkItem | null>(batch)) if (item) items.push(item);
    }
    more = ids.length === IDS_PER_QUERY;
    last = ids.at(-1) ?? last;
  }
  return items;
}
