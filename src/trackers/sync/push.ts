import { error, formatFixOptions, refusal, shellQuote, warning } from "../../base/lib/findings.js";
import { type Side, sideOf } from "../links.js";
import type { Part } from "../parts.js";
import type { Changes, Item, Region } from "../tracker.js";
import type { Comparison, Difference } from "./compare.js";
import { comparePair, fieldKey, type IncrementSync, labelOf, type Pair, pairOf, recordChange } from "./work.js";

const TRIES = 3;

const sends = (differences: Difference[], field: Difference["field"]): boolean =>
  differences.some((each) => each.field === field);

/** The region to write. A box keeps the tick that it has there, unless that tick is one of those being sent. */
function regionFor({ part, item }: Pair, outgoing: Difference[], edited: boolean): Region {
  const ticks = new Map(item.region?.boxes.map(({ key, ticked }) => [key, ticked]));
  for (const each of outgoing) if (each.field === "tick") ticks.set(each.box, each.local);
  const { description, boxes } = (edited && !sends(outgoing, "description") && item.region) || part.region;
  return { description, boxes: boxes.map((box) => ({ ...box, ticked: ticks.get(box.key) ?? box.ticked })) };
}

const changesFor = (pair: Pair, outgoing: Difference[], edited: boolean): Changes => ({
  ...(sends(outgoing, "title") && { title: pair.part.title }),
  ...(sends(outgoing, "state") && { state: pair.part.state }),
  ...((sends(outgoing, "tick") || sends(outgoing, "description")) && { region: regionFor(pair, outgoing, edited) }),
});

/** Keeps what was sent beside what was read back, so that what the service made of it never looks like an edit. */
function recordSent(work: IncrementSync, { part, link }: Pair, outgoing: Difference[], written: Item): void {
  const store = (stored: Side, now: Side): void => {
    if (sends(outgoing, "title")) stored.title = now.title;
    if (sends(outgoing, "state")) stored.state = now.state;
    if (sends(outgoing, "description")) stored.text = now.text;
  };
  store(link.local, sideOf(part));
  store(link.remote, sideOf(written));
  work.items.set(part.key, written);
  comparePair(work, { part, link, item: written });
  if (sends(outgoing, "state") && written.state !== part.remote.tracker.nearest(part.state)) {
    const message = `${written.name} was set to ${part.state}, but the service shows it as ${written.state}.`;
    work.findings.push(warning("tracker-state", message, { fix: `Check its workflow:  ${written.url}` }));
  }
}

const formatValue = ({ field }: Difference, value: unknown): string =>
  field === "tick" ? `${value ? "" : "not "}ticked` : String(value);

/** Says what stays different, and why. */
function reportUnsent(
  work: IncrementSync,
  { part, item }: Pair,
  { differences, edited }: Comparison,
  sent: Difference[],
): void {
  const { increment, options } = work;
  const settle = (side: string): string => `sw tracker sync ${shellQuote(increment.id)} --prefer ${side}`;
  const done = new Set(sent);
  for (const each of differences) {
    if (done.has(each) || (each.way === "pull" && options.mode !== "push")) continue;
    recordChange(work, part, each.way, false, each);
    if (each.way !== "conflict") continue;
    const message = [
      `${labelOf(work, part.key)} and ${item.name} disagree on ${each.box ?? `the ${each.field}`}. Neither was changed.`,
      `  local:   ${formatValue(each, each.local)}`,
      `  remote:  ${formatValue(each, each.remote)}`,
    ].join("\n");
    const fix = formatFixOptions(["Keep this side's", settle("local")], ["Take the tracker's", settle("remote")]);
    work.findings.push(error("tracker-conflict", message, { path: increment.path, fix }));
  }
  if (!edited) return;
  const replaced = sends(sent, "description");
  if (replaced && options.prefer === "local") return;
  const message = `The marked region of ${item.name} was edited there, and its text only goes outward.`;
  const { description = "", boxes = [] } = item.region ?? {};
  const ours = new Set(part.region.description.split("\n").concat(part.region.boxes.map(({ text }) => text)));
  const theirs = description.split("\n").concat(boxes.map(({ text }) => text));
  const diff = theirs.filter((line) => line !== "" && !ours.has(line)).map((line) => `${replaced ? "-" : "+"} ${line}`);
  const fix = replaced
    ? "The spec's new text replaces it. Notes are safe outside the region."
    : `If a colleague synced newer work, git pull. To restore the spec's text:  ${settle("local")}`;
  work.findings.push(warning("tracker-region-edited", message, { path: increment.path, diff, fix }));
}

/** A feature has its increment's title, and the items of a story that spans projects have the story's. */
const titleOwner = ({ key, level }: Part): string => (level === "feature" ? "" : key.replace(/@.*/s, ""));

/** The parts whose title is in conflict with their own item, or with another item that shares it. */
export function partsWithTitleInConflict(work: IncrementSync): Set<string> {
  const inConflict = work.parts.filter((part) => {
    const pair = pairOf(work, part);
    return (
      pair && comparePair(work, pair).differences.some(({ field, way }) => field === "title" && way === "conflict")
    );
  });
  const owners = new Set(inConflict.map(titleOwner));
  return new Set(work.parts.filter((part) => owners.has(titleOwner(part))).map(({ key }) => key));
}

/** Sends what changed only here. If someone edits the item meanwhile, it is read and compared again. */
export async function push(work: IncrementSync, part: Part, holdsTitle: boolean): Promise<void> {
  const { options } = work;
  const { tracker } = part.remote;
  const goesOut = (each: Difference): boolean =>
    options.mode !== "pull" &&
    !(holdsTitle && each.field === "title") &&
    (each.way === "push" || (options.prefer === "local" && work.refused.has(fieldKey(part.key, each))));
  for (let tries = 1; ; tries++) {
    const pair = pairOf(work, part);
    if (!pair) return;
    const comparison = comparePair(work, pair);
    const outgoing = comparison.differences.filter(goesOut);
    if (outgoing.length > 0 && !options.dryRun) {
      const written = await tracker.update(pair.item, changesFor(pair, outgoing, comparison.edited));
      if (!written) {
        const item = tries < TRIES ? await tracker.read(pair.item.id) : undefined;
        if (!item) {
          const message = `${pair.item.name} kept changing while it was being updated.`;
          throw refusal("tracker-busy", message, { fix: "Run the command again." });
        }
        work.items.set(part.key, item);
        continue;
      }
      recordSent(work, pair, outgoing, written);
    }
    for (const each of outgoing) recordChange(work, part, "push", true, each);
    return reportUnsent(work, pair, comparison, outgoing);
  }
}

/** Attaches an item once. Whoever then moves it to another parent is not overruled. */
export async function attach(work: IncrementSync, part: Part): Promise<void> {
  const pair = pairOf(work, part);
  const parent = part.parentKey === undefined ? undefined : work.items.get(part.parentKey);
  if (!pair || !parent || pair.link.parent === parent.id) return;
  const { tracker } = part.remote;
  const above = work.parts.find(({ key }) => key === part.parentKey)?.remote.tracker ?? tracker;
  if (!work.options.dryRun)
    await (above.site === tracker.site ? tracker.attach(pair.item, parent) : above.linkOut(parent, pair.item));
  pair.link.parent = parent.id;
  recordChange(work, part, "attach", true);
}
