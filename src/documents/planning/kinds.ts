import { hasEnded, normalizeStatus } from "../../base/project/statuses.js";

/** The phases of a kind, in order. Those in one inner list are of one step: none of them leads to another. */
type Steps = string[][];

const TRACKS = {
  implementable: [["Proposed"], ["Ready"], ["InProgress"], ["NeedsManualTest"], ["Complete"]],
  container: [["Proposed"], ["Active"], ["Complete"]],
  standing: [["Proposed"], ["Active"], ["Retired", "Superseded"]],
} satisfies Record<string, Steps>;

export interface PlanningKind {
  name: string;
  track: keyof typeof TRACKS;
  /** Where its files lie. New ones go to the first, unless another is in use. */
  folders: [string, ...string[]];
}

/** The kinds that can be a parent, from the top down. */
const HIERARCHY = ["vision", "initiative", "epic"];

export const PLANNING_KINDS: PlanningKind[] = [
  { name: "vision", track: "standing", folders: ["docs/vision"] },
  { name: "initiative", track: "container", folders: ["docs/initiative"] },
  { name: "epic", track: "container", folders: ["docs/epic"] },
  { name: "spec", track: "implementable", folders: ["docs/spec"] },
  { name: "spike", track: "container", folders: ["docs/research", "docs/spike"] },
  { name: "journey", track: "standing", folders: ["docs/journey"] },
  { name: "persona", track: "standing", folders: ["docs/persona"] },
  { name: "runbook", track: "standing", folders: ["docs/runbook"] },
  { name: "design", track: "standing", folders: ["docs/design"] },
];

export const foldersOfKinds = (kinds: string[]): string[] =>
  PLANNING_KINDS.flatMap(({ name, folders }) => (kinds.includes(name) ? folders : []));

export const planningKind = (name: string): PlanningKind | undefined =>
  PLANNING_KINDS.find((kind) => kind.name === name.toLowerCase());

/** The kinds that may be the parent of this one. */
export const parentKinds = (name: string): string[] =>
  HIERARCHY.includes(name) ? HIERARCHY.slice(0, HIERARCHY.indexOf(name)) : HIERARCHY;

export const FIRST_PHASE = "Proposed";
const ABANDONED = "Abandoned";

export const phasesOf = ({ track }: PlanningKind): string[] => [...TRACKS[track].flat(), ABANDONED];

/** The phase that a word names, in any case and with any gaps. A spec that is Active is InProgress. */
export function phaseNamed(kind: PlanningKind, word: string): string | undefined {
  const wanted =
    kind.track === "implementable" && normalizeStatus(word) === "active" ? "inprogress" : normalizeStatus(word);
  return phasesOf(kind).find((phase) => normalizeStatus(phase) === wanted);
}

/** Whether it blocks nothing. A standing document is never finished: it has done its part once it is in force. */
export const isResolved = (kind: PlanningKind, status: string): boolean =>
  hasEnded(status) || (kind.track === "standing" && normalizeStatus(status) === "active");

/** Every later phase, and Abandoned. A status that is none of the kind's phases can be mended to any of them. */
export function phasesAfter(kind: PlanningKind, status: string): string[] {
  const phase = phaseNamed(kind, status);
  if (phase === undefined) return phasesOf(kind);
  if (phase === ABANDONED) return [];
  const steps = TRACKS[kind.track];
  return [...steps.slice(steps.findIndex((step) => step.includes(phase)) + 1).flat(), ABANDONED];
}
