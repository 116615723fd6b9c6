import { groupBy } from "../../base/lib/collections.js";
import type { Decision } from "../../base/lib/types.js";
import type { Project } from "../../base/project/project.js";
import { optionOf } from "../../base/text/rst.js";
import { type DecisionStatus, readStatus } from "../decisions/read/status.js";
import { allNeeds, linksOf, type Need } from "./needs.js";

export const REQUIRED_OPTIONS = ["id", "status", "decides", "decided_by", "alternatives", "rationale"];

export interface Succession {
  newer: Need;
  older: Need;
}

export const isDecision = ({ name }: Need): boolean => name === "decision";

export const statusOf = (need: Need): DecisionStatus => readStatus(optionOf(need, "status"))?.status ?? "unknown";

export const isSealed = (need: Need, { config }: Project): boolean =>
  statusOf(need) !== "proposed" || config.decisions.seal === "committed";

/** Whether it was ever adopted, and so can take another's place. */
export const wasAdopted = (need: Need): boolean => !["proposed", "rejected"].includes(statusOf(need));

/** Most projects declare only `:links:`, so this line in the body says which link is the older decision. */
export const lineageLine = (relation: Relation, id: string): string => `${VERBS[relation]} ${id}.`;

export const LINEAGE_LINE = /^(Supersedes|Amends) (\S+)\.$/;

const VERBS = { supersedes: "Supersedes", amends: "Amends" };

export type Relation = keyof typeof VERBS;

/** The decisions that one says it supersedes or amends, in an option or in its body. */
export const statedAs = (need: Need, relation: Relation): string[] => [
  ...linksOf(need, relation),
  ...need.body.flatMap((line) => {
    const [, verb, id = ""] = LINEAGE_LINE.exec(line) ?? [];
    return verb === VERBS[relation] ? id : [];
  }),
];

const numberOf = ({ id }: Need): number => Number(/(?<!\d)\d+$/.exec(id)?.[0]);

/** A plain link is a succession if one end is superseded. If both are, the higher number is the newer. */
function successionBy(from: Need, to: Need): Succession | undefined {
  const fromSuperseded = statusOf(from) === "superseded";
  const toSuperseded = statusOf(to) === "superseded";
  const order = numberOf(from) - numberOf(to);
  if (toSuperseded && !(fromSuperseded && order < 0)) return { newer: from, older: to };
  return fromSuperseded && !(order > 0) ? { newer: to, older: from } : undefined;
}

/** Which decision supersedes which, whichever of the two says so. The newer may still be a proposal. */
export function successionsAmong(decisions: Need[]): Succession[] {
  const byId = new Map(decisions.map((need) => [need.id, need]));
  const found = (ids: string[]): Need[] => ids.flatMap((id) => byId.get(id) ?? []);
  const stated = decisions.flatMap((need) => [
    ...found(statedAs(need, "supersedes")).map((older) => ({ newer: need, older })),
    ...found(linksOf(need, "superseded_by")).map((newer) => ({ newer, older: need })),
  ]);
  const replaced = new Set(stated.map(({ older }) => older));
  const plainLinks = (need: Need): string[] =>
    linksOf(need, "links").filter((id) => !statedAs(need, "amends").includes(id));
  const implied = decisions
    .flatMap((need) => found(plainLinks(need)).flatMap((to) => successionBy(need, to) ?? []))
    .filter(({ older }) => !replaced.has(older));
  const distinct = new Map([...stated, ...implied].map((pair) => [`${pair.newer.id} ${pair.older.id}`, pair]));
  return [...distinct.values()].filter(({ newer, older }) => newer !== older);
}

export const needsDecisions = async (project: Project): Promise<Need[]> =>
  (await allNeeds(project)).needs.filter(isDecision);

export async function summarizeNeedsDecisions(project: Project): Promise<Decision[]> {
  const decisions = await needsDecisions(project);
  const successions = successionsAmong(decisions);
  const byNewer = groupBy(successions, ({ newer }) => newer);
  const byOlder = groupBy(successions, ({ older }) => older);
  return decisions.map((need) => ({
    id: need.id,
    path: need.path,
    title: need.title,
    date: optionOf(need, "date") || null,
    status: statusOf(need),
    sealed: need.line !== undefined && isSealed(need, project),
    supersedes: (byNewer.get(need) ?? []).map(({ older }) => older.id),
    supersededBy: (byOlder.get(need) ?? []).filter(({ newer }) => wasAdopted(newer)).map(({ newer }) => newer.id),
  }));
}
