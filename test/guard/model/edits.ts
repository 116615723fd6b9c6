import { ancestry, type Commit, isOpen } from "./model.js";
import type { State } from "./state.js";

/** Seeded choices, and names that are never given twice. */
export function dice(seed: number) {
  let [bits, serial] = [Math.imul(seed, 0x9e3779b1), 0];
  const below = (bound: number) => {
    bits = (bits + 0x9e3779b9) | 0;
    let mixed = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % bound;
  };
  return {
    below,
    pick: <T>(items: T[]) => items[below(items.length)],
    oneIn: (n) => below(n) === 0,
    fresh: () => ++serial,
  };
}

export type Dice = ReturnType<typeof dice>;

const nextNumber = (things: object) => Math.max(0, ...Object.values(things).map(({ number }) => number)) + 1;

/** Usually the next number, which another branch may take too; sometimes one that is in use. */
const someNumber = (things: object, { oneIn, below }: Dice) =>
  oneIn(5) ? 1 + below(nextNumber(things)) : nextNumber(things);

export function addDecision({ decisions }: State, dice: Dice) {
  const [name, status] = [`d${dice.fresh()}`, dice.pick(["proposed", "accepted"])];
  decisions[name] = { number: someNumber(decisions, dice), slug: "", status, text: 0 };
  return name;
}

export function addIncrement({ increments }: State, dice: Dice, status = "active") {
  const name = `i${dice.fresh()}`;
  increments[name] = { number: someNumber(increments, dice), status, done: false, reason: false, archived: false };
  return name;
}

type Edit = (state: State, dice: Dice, head: Commit) => string | undefined;

/** An edit of one record or increment, which returns its new fields, or null to delete it. */
const change =
  (kind: "decisions" | "increments", fields, among = (_) => true): Edit =>
  (state, dice) => {
    const name = dice.pick(Object.keys(state[kind]).filter((each) => among(state[kind][each])));
    if (!name) return undefined;
    const changed = fields(dice, state[kind]);
    if (changed) Object.assign(state[kind][name], changed);
    else delete state[kind][name];
    return name;
  };

const restore =
  (kind: "decisions" | "increments"): Edit =>
  (state, { pick }, head) => {
    const past = ancestry(head).flatMap((commit) => Object.entries(commit.state[kind]));
    const [name, was] =
      pick(past.filter(([name, was]) => JSON.stringify(was) !== JSON.stringify(state[kind][name]))) ?? [];
    if (name) state[kind][name] = { ...was };
    return name;
  };

const renumber = (dice: Dice, things: object) => ({ number: someNumber(things, dice) });

/** What a developer might do, lawful or not, with its weight. An edit returns the name of what it touched. */
const EDITS: [string, number, Edit][] = [
  ["add record", 3, addDecision],
  ["edit record", 4, change("decisions", ({ fresh }) => ({ text: fresh() }))],
  [
    "accept",
    2,
    change(
      "decisions",
      () => ({ status: "accepted" }),
      ({ status }) => status === "proposed",
    ),
  ],
  [
    "set status",
    3,
    change("decisions", ({ pick }) => ({ status: pick(["proposed", "accepted", "rejected", "deprecated"]) })),
  ],
  ["delete record", 1, change("decisions", () => null)],
  ["rename record", 1, change("decisions", ({ pick }) => ({ slug: pick(["-now", "-again"]) }))],
  ["renumber record", 1, change("decisions", renumber)],
  ["restore record", 4, restore("decisions")],
  ["open", 3, (state, dice) => addIncrement(state, dice)],
  ["add unopened", 1, (state, dice) => addIncrement(state, dice, dice.pick(["backlog", "completed"]))],
  [
    "open by force",
    1,
    (state, dice) => {
      const name = addIncrement(state, dice);
      state.waivers[name] = state.increments[name].number;
      return name;
    },
  ],
  ["finish", 2, change("increments", () => ({ status: "completed", done: true }), isOpen)],
  ["abandon", 1, change("increments", () => ({ status: "abandoned", reason: true }), isOpen)],
  ["mark", 3, change("increments", ({ pick }) => ({ status: pick(["backlog", "active", "paused", "completed"]) }))],
  ["tick or untick", 1, change("increments", ({ oneIn }) => ({ done: oneIn(2) }))],
  ["archive", 1, change("increments", () => ({ archived: true }))],
  ["delete increment", 1, change("increments", () => null)],
  ["renumber increment", 1, change("increments", renumber)],
  ["restore increment", 1, restore("increments")],
];

const WEIGHTED = EDITS.flatMap((each) => Array.from({ length: each[1] }, () => each));

/** Makes one edit, by default a random one, in `state`, and says which. */
export function edit(state: State, dice: Dice, head: Commit, only?: string): string {
  const [what, , apply] = EDITS.find(([name]) => name === only) ?? dice.pick(WEIGHTED);
  const name = apply(state, dice, head);
  return name ? `${what} ${name}` : edit(state, dice, head);
}

/** Resolves a conflict: what one side changed is taken, and where both did, either's. */
export function resolve(base: State, ours: State, theirs: State, { pick }: Dice): State {
  const merged = { decisions: {}, increments: {}, waivers: { ...theirs.waivers, ...ours.waivers } };
  for (const kind of ["decisions", "increments"]) {
    for (const name of Object.keys({ ...ours[kind], ...theirs[kind] })) {
      const sides = [ours[kind][name], theirs[kind][name]];
      const changed = sides.filter((side) => JSON.stringify(side) !== JSON.stringify(base[kind][name]));
      const taken = pick(changed.length > 0 ? changed : sides);
      if (taken) merged[kind][name] = { ...taken };
    }
  }
  return merged;
}
