import { perform } from "../../guard/perform.js";
import { gitContextOf } from "../../work/git-context.js";
import { planPull } from "../local/pull.js";
import { type Part, partsOf } from "../parts.js";
import type { State } from "../tracker.js";
import type { Difference } from "./compare.js";
import { comparePair, fieldKey, type IncrementSync, linksOf, pairOf, recordChange, reload } from "./work.js";

interface Incoming {
  key: string;
  differences: Difference[];
}

const incoming = (work: IncrementSync, parts: Part[]): Incoming[] =>
  parts.flatMap((part) => {
    const pair = pairOf(work, part);
    const differences = pair ? comparePair(work, pair).differences.filter(({ way }) => way === "pull") : [];
    return differences.length > 0 ? { key: part.key, differences } : [];
  });

type Request = { key: string; title?: string; state?: State; ticks?: Record<string, boolean> };

function requestOf({ key, differences }: Incoming): Request {
  const request: Request = { key };
  for (const each of differences) {
    if (each.field === "title") request.title = each.remote;
    if (each.field === "state") request.state = each.remote;
    if (each.field === "tick") request.ticks = Object.assign(request.ticks ?? {}, { [each.box]: each.remote });
  }
  return request;
}

/** Brings in what changed only there, as far as the rules allow. */
export async function pull(work: IncrementSync): Promise<void> {
  const { repo, routing, options } = work;
  if (incoming(work, work.parts).length === 0) return;
  const { result, after, findings } = await perform(
    repo,
    async (project) => {
      // Compared again under the lock: the files may have been edited while the service was answering.
      const increment = await reload(project, work.increment);
      const wanted = incoming(work, await partsOf(project, increment, routing));
      const plan = await planPull(project, gitContextOf(repo), increment, wanted.map(requestOf));
      return { ...plan, result: { wanted, refused: plan.result.refused } };
    },
    { dryRun: options.dryRun },
  );
  work.findings.push(...findings);
  work.project = after;
  work.increment = await reload(after, work.increment);
  work.parts = await partsOf(after, work.increment, routing);

  const overrules = options.prefer === "local" && options.mode !== "pull";
  for (const { key, field, finding } of result.refused) {
    work.refused.add(`${key} ${field}`);
    if (!overrules) work.findings.push(finding);
  }
  const parts = new Map(work.parts.map((part) => [part.key, part]));
  for (const { key, differences } of result.wanted) {
    const part = parts.get(key);
    if (!part) continue;
    for (const difference of differences) {
      const refused = work.refused.has(fieldKey(key, difference));
      if (!refused || !overrules) recordChange(work, part, refused ? "refused" : "pull", !refused, difference);
      const link = linksOf(work, part).items.get(key);
      if (refused || !link || difference.field !== "title") continue;
      // A title may have been made safe on its way in, which is no edit to send back.
      link.local.title = part.title;
      link.remote.title = difference.remote;
    }
  }
}
