import { groupBy } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { hasEnded, isRetired } from "../../base/project/statuses.js";
import { dotted, section, text } from "../../base/text/markdown/write.js";
import type { Contents } from "../contents.js";
import { type Page, page, ROADMAP } from "../page.js";
import { dependencies, familyOf, LEVELS, nearestParent } from "../relations.js";
import { artifactLink, artifactLinks, artifactStatus } from "../text/mentions.js";
import { tasksDone } from "../text/phrases.js";
import { byId } from "./indexes.js";

/** Increments can be each other's parents to any depth. Lists nest no further than this. */
const MAX_DEPTH = 8;

interface Entry {
  artifact: Artifact;
  depth: number;
  above?: Entry;
  /** The pieces of work below it, and how many of those are done. */
  total: number;
  done: number;
}

/** Planned work under its parents: where each part stands, and what it waits for. */
export function roadmap(contents: Contents): Page[] {
  const { graph } = contents;
  const work = graph.artifacts.filter((each) => LEVELS.includes(each.kind) && isPlanned(each)).sort(byLevel);
  // Increments alone make no roadmap, unless an open one waits for another.
  const makesRoadmap = (each: Artifact): boolean =>
    each.kind !== "increment" || (!each.resolved && dependencies(graph, each).length > 0);
  // Finished work that belongs to nothing is history, which the indexes hold.
  const shown = buildTrees(contents, work).filter(([top, below]) => below || (top && !isOver(top.artifact)));
  if (!shown.some(([top, below]) => below || (top && makesRoadmap(top.artifact)))) return [];

  const lines = (entries: Entry[], outdent = 0): string =>
    entries
      .map((entry) => {
        const indent = "  ".repeat(Math.min(entry.depth - outdent, MAX_DEPTH));
        return `${indent}- ${dotted(artifactLink(contents, ROADMAP, entry.artifact), progressText(contents, entry))}`;
      })
      .join("\n");
  const visions = shown.flatMap(([top, ...below]) =>
    top?.artifact.kind === "vision"
      ? section(2, artifactLink(contents, ROADMAP, top.artifact), progressText(contents, top), lines(below, 1))
      : [],
  );
  const others = lines(shown.filter(([top]) => top?.artifact.kind !== "vision").flat());
  return [page(ROADMAP, "Roadmap", visions, visions.length > 0 ? section(2, "Under no vision", others) : others)];
}

/** A vision that is in force blocks nothing, and so is resolved, but it is still to be reached. */
const isOver = ({ kind, status, resolved }: Artifact): boolean => (kind === "vision" ? hasEnded(status) : resolved);

const isPlanned = (artifact: Artifact): boolean => artifact.kind === "increment" || familyOf(artifact) === "planning";

const isPastVision = (artifact: Artifact): number => Number(artifact.kind === "vision" && isOver(artifact));

const byLevel = (a: Artifact, b: Artifact): number =>
  LEVELS.indexOf(a.kind) - LEVELS.indexOf(b.kind) || isPastVision(a) - isPastVision(b) || byId(a, b);

/** Each tree in reading order, with every artifact once. A cycle of parents is cut at its widest member. */
function buildTrees({ graph }: Contents, work: Artifact[]): Entry[][] {
  const left = new Set(work);
  const children = groupBy(work, (each) => {
    const parent = nearestParent(graph, each);
    return parent && left.has(parent) ? parent : undefined;
  });
  return [...(children.get(undefined) ?? []), ...work].flatMap((top) => {
    const entries: Entry[] = [];
    const stack: Entry[] = [{ artifact: top, depth: 0, total: 0, done: 0 }];
    for (let entry = stack.pop(); entry; entry = stack.pop()) {
      if (!left.delete(entry.artifact)) continue;
      entries.push(entry);
      for (const artifact of children.get(entry.artifact)?.toReversed() ?? []) {
        stack.push({ artifact, depth: entry.depth + 1, above: entry, total: 0, done: 0 });
      }
    }
    countProgress(entries);
    return entries.length > 0 ? [entries] : [];
  });
}

/** An epic that is not broken down counts as one piece. Dropped work is neither done nor still to do. */
function countProgress(entries: Entry[]): void {
  for (const { artifact, above, total, done } of entries.toReversed()) {
    if (!above) continue;
    const isPiece = total === 0 || LEVELS.indexOf(artifact.kind) > LEVELS.indexOf("epic");
    const counts = isPiece && !isRetired(artifact.status);
    above.total += total + Number(counts);
    above.done += done + Number(counts && artifact.resolved);
  }
}

const issueLink = ({ name, url }: NonNullable<Artifact["sourceIssue"]>): string =>
  url ? `[${text(name)}](${url})` : text(name);

function progressText(contents: Contents, { artifact, total, done }: Entry): string {
  const increment = contents.incrementOf(artifact);
  const tasks = increment && tasksDone(increment);
  const blockers = artifact.resolved ? [] : dependencies(contents.graph, artifact).filter(({ resolved }) => !resolved);
  return dotted(
    artifactStatus(contents, artifact) || "No status",
    tasks && `tasks done: ${tasks}`,
    total > 0 && `work done: ${done} of ${total}`,
    artifact.sourceIssue && `from ${issueLink(artifact.sourceIssue)}`,
    blockers.length > 0 && `**blocked by** ${artifactLinks(contents, ROADMAP, blockers)}`,
  );
}
