import { distance } from "fastest-levenshtein";
import { badInput } from "../lib/findings.js";

export interface Lookup<T> {
  /** What is looked for, such as "increment". */
  kind: string;
  typed: string;
  among: T[];
  /** Ways to match, the most exact first. The first that matches anything decides. */
  tests: ((item: T) => boolean)[];
  /** A name that would find this item alone. */
  nameOf: (item: T) => string;
  /** The command that lists them all. */
  listWith: string;
}

/** The one item that a loosely typed ID means. An unknown ID suggests near ones; an ambiguous one lists its matches. */
export function lookUp<T>({ kind, typed, among, tests, nameOf, listWith }: Lookup<T>): T {
  for (const test of tests) {
    const [first, ...others] = among.filter(test);
    if (first === undefined) continue;
    if (others.length === 0) return first;
    const fix = `Name one of them:\n${[first, ...others].map((item) => `  ${nameOf(item)}`).join("\n")}`;
    throw badInput("ambiguous-id", `"${typed}" matches more than one ${kind}.`, { fix });
  }
  const near = among
    .map((item) => ({ name: nameOf(item), gap: gapBetween(typed, nameOf(item)) }))
    .sort((a, b) => a.gap - b.gap)
    .slice(0, 3)
    .map(({ name }) => name);
  const fix = `${near.length > 0 ? `Nearest: ${near.join(", ")}\n` : ""}See them all:  ${listWith}`;
  throw badInput("unknown-id", `There is no ${kind} "${typed}".`, { fix });
}

function gapBetween(typed: string, name: string): number {
  const number = /\d+/.exec(name)?.[0];
  const typedNumber = /^\D{0,12}(\d+)$/.exec(typed)?.[1];
  if (number && typedNumber) return Math.abs(Number(typedNumber) - Number(number));
  return distance(typed.toLowerCase(), name.toLowerCase()) - Math.max(0, name.length - typed.length);
}
