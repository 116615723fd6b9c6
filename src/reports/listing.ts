import { unique } from "../base/lib/collections.js";
import { badInput, closestMatch } from "../base/lib/findings.js";
import type { Artifact } from "../base/project/artifact.js";
import { KINDS } from "../base/project/kinds.js";
import { normalizeStatus } from "../base/project/statuses.js";
import { incrementStatusOf } from "../documents/increments/read/metadata.js";

/** In the order of the kinds, from intent down to tasks. */
export function filterArtifacts(artifacts: Artifact[], kind?: string, status?: string): Artifact[] {
  const kinds = unique([...KINDS.map(({ name }) => name), ...artifacts.map((each) => each.kind)]);
  const wanted = kind === undefined ? undefined : kindNamed(kind, kinds);
  const hasStatus = (each: Artifact): boolean =>
    status === undefined ||
    normalizeStatus(each.status) === normalizeStatus(status) ||
    (each.kind === "increment" && each.status === incrementStatusOf(status));
  return artifacts
    .filter((each) => (wanted === undefined || each.kind === wanted) && hasStatus(each))
    .sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
}

function kindNamed(typed: string, kinds: string[]): string {
  const word = typed.toLowerCase().replace(/^adrs?$/, "decision");
  const found =
    kinds.find((name) => name.toLowerCase() === word) ??
    KINDS.find(({ plural }) => plural === word)?.name ??
    kinds.find((name) => `${name}s` === word);
  if (found) return found;
  const meant = closestMatch(word, kinds);
  const fix = `${meant ? `Did you mean ${meant}?\n` : ""}The kinds here: ${kinds.join(", ")}`;
  throw badInput("unknown-kind", `"${typed}" is not a kind of artifact.`, { fix });
}
