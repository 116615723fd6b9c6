import { groupBy } from "../../base/lib/collections.js";
import { plural } from "../../base/lib/findings.js";
import { oneLine } from "../../base/text/text.js";
import type { ProfileReport } from "../../trackers/sync/profiles.js";
import type { Change } from "../../trackers/sync/work.js";
import { bold, columns, dim, tick } from "../style.js";

function detailOf({ action, field, box, local, remote, url, destination }: Change): string {
  if (action === "create" && url === undefined) return `in ${oneLine(destination)}`;
  if (field === undefined) return action === "attach" ? "to its parent" : oneLine(url ?? "");
  if (field === "description") return "description and checklist";
  const shown = (value: Change["local"]): string => {
    if (typeof value === "boolean") return value ? "[x]" : "[ ]";
    return field === "title" ? `"${oneLine(value ?? "")}"` : `${value}`;
  };
  const here = shown(local);
  const there = shown(remote);
  if (action === "conflict") return `${box ?? field}: ${here} here, ${there} there`;
  return `${box ?? field}: ${action === "push" ? `${there} → ${here}` : `${here} → ${there}`}`;
}

const waits = ({ action, applied }: Change): boolean => !applied && (action === "push" || action === "pull");

/** What a run did or, if `planned`, would do with one tracker. */
export function trackerText({ profile, place, user, increments, changes }: ProfileReport, planned: boolean): string[] {
  const head = tick(oneLine(`Signed in to ${place} as ${user} (profile ${profile}).`));
  if (changes.length === 0) return [head, `No changes in ${plural(increments.length, "increment")}.`];
  // Attaching is part of creating, and not worth a line of its own.
  const keyOf = ({ increment, part }: Change): string => `${increment} ${part}`;
  const created = new Set(changes.filter(({ action }) => action === "create").map(keyOf));
  const listed = changes.filter((change) => change.action !== "attach" || !created.has(keyOf(change)));
  const blocks = [...groupBy(listed, ({ increment }) => increment)].flatMap(([increment, group]) => {
    const rows = group.map((change) => [
      change.action,
      change.part ?? "increment",
      oneLine(change.item ?? ""),
      detailOf(change) + (!planned && waits(change) ? dim(`  (waits for sw tracker ${change.action})`) : ""),
    ]);
    return ["", bold(increment)].concat(columns(rows).map((row) => `  ${row}`));
  });
  return [head].concat(blocks);
}
