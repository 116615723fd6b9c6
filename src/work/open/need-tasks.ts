import { unique } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { isRetired } from "../../base/project/statuses.js";
import type { NeedsSettings } from "../../documents/needs/settings.js";
import type { Graph } from "../../graph/graph.js";

/** The order in which work on a requirement is done. */
export const STAGES = ["impact", "spec", "impl", "test", "verification"] as const;

export interface StagedTask {
  stage: (typeof STAGES)[number];
  title: string;
}

const LEVELS = ["req", "spec", "impl", "test"];

/** A type that a project has added is a kind of specification, unless its name says otherwise. */
function stageOf(type: string): StagedTask["stage"] {
  if (/test|^tc$|verif/.test(type)) return "test";
  return /impl|code/.test(type) ? "impl" : "spec";
}

function taskFor(type: string, { id, title }: Artifact): StagedTask {
  const stage = stageOf(type);
  if (stage === "impl") return { stage, title: `Implement ${id}: ${title}` };
  return { stage, title: `Write the ${type} for ${id}: ${title}` };
}

/** The types that a need of one type has to lead to, directly or through others. */
function typesAfter({ requiredLinks, directives }: NeedsSettings, type: string): string[] {
  if (requiredLinks.length === 0)
    return LEVELS.slice(LEVELS.indexOf(type) + 1).filter((each) => directives.has(each) && each !== "req");
  const types = new Set([type]);
  for (const each of types) for (const { from, to } of requiredLinks) if (from === each) types.add(to);
  return [...types].slice(1);
}

/** The work that a sphinx-needs requirement still takes, given what builds on it. */
export function tasksForNeed(
  settings: NeedsSettings,
  graph: Graph,
  need: Artifact,
  coverage: Artifact[],
): StagedTask[] {
  const live = coverage.filter(({ status }) => !isRetired(status));
  const isLinkedTo = (each: Artifact, type: string): boolean =>
    [...graph.outOf(each).map(({ to }) => to), ...graph.into(each).map(({ from }) => from)].some(
      (other) => other.kind === type && !isRetired(other.status),
    );
  const unlinked = [need, ...live].flatMap((each) =>
    settings.requiredLinks.flatMap(({ from, to }) => (each.kind === from && !isLinkedTo(each, to) ? { each, to } : [])),
  );
  const present = new Set([...live.map(({ kind }) => kind), ...unlinked.map(({ to }) => to)]);
  const absent = typesAfter(settings, need.kind).filter((type) => !present.has(type));
  const tasks = [...unlinked.map(({ each, to }) => taskFor(to, each)), ...absent.map((type) => taskFor(type, need))];
  const isBuilt =
    [need, ...live].some(({ kind }) => stageOf(kind) === "impl") || tasks.some(({ stage }) => stage === "impl");
  const affected = unique(live.map(({ id }) => id));
  return [
    {
      stage: "impact",
      title: `Review the impact of ${need.id}${affected.length > 0 ? ` on ${nameSome(affected)}` : ""}`,
    },
    ...tasks,
    ...(isBuilt ? [] : [taskFor("impl", need)]),
    { stage: "verification", title: `Verify that ${need.id} is met, and that sw gaps reports nothing on it` },
  ];
}

const nameSome = (ids: string[]): string =>
  ids.slice(0, 5).join(", ") + (ids.length > 5 ? ` and ${ids.length - 5} more` : "");
