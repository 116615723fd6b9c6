import { groupBy } from "../../base/lib/collections.js";
import type { Artifact } from "../../base/project/artifact.js";
import { oneLine } from "../../base/text/text.js";
import type { Reached } from "../../graph/walk.js";
import { bold, columns, dim } from "../style.js";

const LONGEST = 100;

/** Cut to a length, since one long cell would pad every row. */
export function truncate(text: string): string {
  const line = oneLine(text);
  return line.length > LONGEST ? `${line.slice(0, LONGEST).replace(/\p{Cs}/gu, "")}…` : line;
}

export const artifactCells = ({ id, kind, status, title }: Artifact): string[] => [
  truncate(id),
  dim(kind),
  truncate(status),
  truncate(title),
];

export const artifactRows = (artifacts: Artifact[]): string[] => columns(artifacts.map(artifactCells));

export const headline = ({ id, kind, status, title, path, line }: Artifact): string[] => [
  `${bold(id)}  ${oneLine(title)}`,
  dim([kind, status, line ? `${path}:${line}` : path].filter(Boolean).join(" · ")),
];

const DEEPEST_INDENT = 12;

/** Each artifact under the one that it was reached from. */
export function tree(reached: Reached[]): string[] {
  const under = groupBy(reached, ({ origin }) => origin);
  const stack = reached.filter(({ depth }) => depth === 1).reverse();
  const lines: string[] = [];
  for (let step = stack.pop(); step; step = stack.pop()) {
    const { artifact, depth, words } = step;
    const indent = "  ".repeat(Math.min(depth - 1, DEEPEST_INDENT));
    lines.push(`${indent}${dim(words)} ${artifact.id}  ${truncate(artifact.title)}  ${dim(`(${artifact.status})`)}`);
    for (const next of under.get(artifact)?.toReversed() ?? []) if (next.depth > depth) stack.push(next);
  }
  return lines;
}
