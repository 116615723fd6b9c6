import type { Side, Synced } from "../links.js";
import type { State } from "../tracker.js";

export type Preference = "local" | "remote";

type Direction = "push" | "pull" | "conflict";
type Value = string | boolean;

/** A field in which the two sides differ, and which way it should go. */
export type Difference = { way: Direction } & (
  | { field: "title"; box?: undefined; local: string; remote: string }
  | { field: "state"; box?: undefined; local: State; remote: State }
  | { field: "tick"; box: string; local: boolean; remote: boolean }
  | { field: "description"; box?: undefined; local?: undefined; remote?: undefined }
);

export interface Comparison {
  differences: Difference[];
  /** The base, moved up to the present for each field in which the sides agree. */
  base: Synced;
  /** Someone has changed our text there, apart from its ticks. */
  edited: boolean;
}

interface Field<T extends Value> {
  local: T;
  remote: T;
  was: [local: T | undefined, remote: T | undefined];
  /** A local value as the service would show it. */
  shown?(value: T): T;
  same?(local: T, remote: T): boolean;
  /** How far along a value is, which decides between sides that have never agreed. */
  progress?(value: T): number;
}

function findDirection<T extends Value>(field: Field<T>): Direction | "agreed" | "unchanged" {
  const { local, remote, was, shown = (value: T) => value, same = (a: T, b: T) => a === b, progress } = field;
  if (same(shown(local), remote)) return "agreed";
  const [wasLocal, wasRemote] = was;
  if (wasLocal === undefined || wasRemote === undefined) {
    const lead = progress ? progress(shown(local)) - progress(remote) : 0;
    if (lead === 0) return "conflict";
    return lead > 0 ? "push" : "pull";
  }
  const here = shown(local) !== shown(wasLocal);
  const there = remote !== wasRemote;
  if (here) return there ? "conflict" : "push";
  return there ? "pull" : "unchanged";
}

const PREFERRED: Record<Preference, Direction> = { local: "push", remote: "pull" };
const PROGRESS: Record<State, number> = { todo: 0, doing: 1, done: 2, dropped: 2 };

/** No service cuts a title shorter than this. */
const SHORTEST_CUT = 250;

const collapseSpaces = (text: string): string => text.replace(/\s+/g, " ").trim();

function sameTitle(local: string, remote: string): boolean {
  const ours = collapseSpaces(local);
  const theirs = collapseSpaces(remote);
  return ours === theirs || (theirs.length >= SHORTEST_CUT && ours.startsWith(theirs.replace(/(?:…|\.{3})$/, "")));
}

/** SpecWeave put IDs before its titles, as in `[FS-001][US-002] Pay`. */
const withoutIds = (title: string): string =>
  title.replace(/^(?:\[[\w-]{1,40}\] ?){0,4}(?:[A-Z]{2}(?:-[A-Z]{1,10})?-\d{1,6}: )?/, "");

const tickOf = ({ ticks }: Side, box: string): boolean | undefined =>
  ticks && Object.hasOwn(ticks, box) ? ticks[box] : undefined;

/** Compares each field here, there and as it was last synced. It reads and writes nothing. */
export function compare(
  local: Side,
  remote: Side,
  was: Synced,
  nearest: (state: State) => State,
  prefer?: Preference,
): Comparison {
  const differences: Difference[] = [];
  const base = { local: { ...was.local }, remote: { ...was.remote } };

  /** Notes a difference, and returns the pair that the base should now hold. */
  function compareField<T extends Value>(name: Pick<Difference, "field" | "box">, field: Field<T>): Field<T>["was"] {
    const verdict = findDirection(field);
    if (verdict === "agreed") return [field.local, field.remote];
    if (verdict === "unchanged") return field.was;
    const way = verdict === "conflict" && prefer ? PREFERRED[prefer] : verdict;
    differences.push({ ...name, way, local: field.local, remote: field.remote } as Difference);
    return field.was;
  }

  const isNew = was.local.title === undefined;
  [base.local.title, base.remote.title] = compareField<string>(
    { field: "title" },
    {
      local: local.title ?? "",
      remote: remote.title ?? "",
      was: [was.local.title, was.remote.title],
      same: (ours, theirs) => sameTitle(ours, theirs) || (isNew && sameTitle(ours, withoutIds(theirs))),
    },
  );
  [base.local.state, base.remote.state] = compareField<State>(
    { field: "state" },
    {
      local: local.state ?? "todo",
      remote: remote.state ?? "todo",
      was: [was.local.state, was.remote.state],
      shown: nearest,
      progress: (state) => PROGRESS[state],
    },
  );

  const ticks = Object.entries(local.ticks ?? {}).map(([box, here]) => {
    const there = tickOf(remote, box);
    const before: Field<boolean>["was"] = [tickOf(was.local, box), tickOf(was.remote, box)];
    if (there === undefined) return { box, pair: before };
    return {
      box,
      pair: compareField({ field: "tick", box }, { local: here, remote: there, was: before, progress: Number }),
    };
  });
  const side = (at: 0 | 1): Side["ticks"] =>
    Object.fromEntries(ticks.flatMap(({ box, pair }) => (pair[at] === undefined ? [] : [[box, pair[at]]])));
  base.local.ticks = side(0);
  base.remote.ticks = side(1);

  if (local.text === remote.text) {
    base.local.text = base.remote.text = local.text;
    return { differences, base, edited: false };
  }
  // Text that changed only there stays: it may come from a clone that is ahead of this one.
  const changedThere = was.local.text !== undefined && remote.text !== was.remote.text;
  if (local.text !== was.local.text || (changedThere && (remote.text === undefined || prefer === "local"))) {
    differences.push({ field: "description", way: "push" });
  }
  return { differences, base, edited: changedThere && remote.text !== undefined };
}
