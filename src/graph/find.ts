import { distance } from "fastest-levenshtein";
import { groupBy, unique } from "../base/lib/collections.js";
import { badInput } from "../base/lib/findings.js";
import type { Artifact } from "../base/project/artifact.js";
import { roleOf } from "../base/project/kinds.js";
import type { Project } from "../base/project/project.js";
import { nameOf } from "../base/snapshot/snapshot.js";
import { openIncrements } from "../documents/increments/state.js";
import { looseKey, type Names } from "./names.js";

const MOST_MATCHES = 20;

/** Besides the full ID, this accepts a bare number, a local ID, a file name and a title. */
export async function pickArtifact(
  project: Project,
  { artifacts, named }: { artifacts: Artifact[]; named: Names },
  typed: string,
): Promise<Artifact> {
  const key = looseKey(typed);
  const open = new Set((await openIncrements(project)).map(({ path }) => path));
  const local = (): Artifact[] => artifacts.filter(({ id }) => looseKey(id).endsWith(`-/-${key}`));
  const documents = artifacts.filter((each) => roleOf(each) !== "part");
  const stem = (path: string): string => looseKey(nameOf(path).replace(/\.\w+$/, ""));
  const lookups: (() => Artifact[])[] = [
    () => named(typed.trim()),
    () => artifacts.filter(({ path, line }) => `${path}:${line}` === typed),
    () => (/^\d+$/.test(key) ? documents.filter(({ id }) => looseKey(id).replace(/^\p{L}+-/u, "") === key) : []),
    () => local().filter(({ path }) => open.has(path.slice(0, path.lastIndexOf("/")))),
    local,
    () => documents.filter(({ path }) => stem(path) === stem(typed) && !typed.includes("/")),
    () => documents.filter(({ path }) => stem(path).replace(/^(?:\p{L}+-)?\d+-/u, "") === key),
    () => documents.filter(({ title }) => looseKey(title) === key),
  ];
  for (const lookup of key === "" ? [] : lookups) {
    const [first, ...others] = lookup();
    if (first && others.length === 0) return first;
    if (first) throw ambiguous(typed, [first, ...others]);
  }
  const near = nearest(typed, artifacts);
  const fix = `${near.length > 0 ? `Nearest: ${near.join(", ")}\n` : ""}See them all:  sw list`;
  throw badInput("unknown-id", `Nothing here has the ID "${typed}".`, { fix });
}

function ambiguous(typed: string, matches: Artifact[]): Error {
  const byId = groupBy(matches, ({ id }) => id);
  const names = matches.slice(0, MOST_MATCHES).map(({ id, path, line, title }) => {
    const place = line === undefined ? path : `${path}:${line}`;
    return `  ${byId.get(id)?.length === 1 ? id : place}  ${title.slice(0, 80)}`;
  });
  const more = matches.length > MOST_MATCHES ? [`  and ${matches.length - MOST_MATCHES} more`] : [];
  const fix = ["Name one of them:", ...names, ...more].join("\n");
  return badInput("ambiguous-id", `"${typed}" matches more than one artifact.`, { fix });
}

/** By spelling first, and among IDs that are spelled alike, by number. */
function nearest(typed: string, artifacts: Artifact[]): string[] {
  const shape = (name: string): string => looseKey(name.slice(0, 200)).replace(/\d+/g, "0");
  const numbers = (name: string): number[] => (name.slice(0, 200).match(/\d{1,15}/g) ?? []).map(Number);
  const wanted = shape(typed);
  const counts = numbers(typed);
  const ranked = artifacts.map(({ id, aliases = [] }) => {
    const own = numbers(id);
    return {
      id,
      spelling: Math.min(...[id, nameOf(id), ...aliases].map((name) => distance(wanted, shape(name)))),
      count: counts.reduce((sum, count, at) => sum + Math.abs(count - (own.at(at - counts.length) ?? 0)), 0),
    };
  });
  ranked.sort((a, b) => a.spelling - b.spelling || a.count - b.count);
  const best = ranked[0]?.spelling ?? 0;
  return unique(ranked.filter(({ spelling }) => spelling <= best + 1).map(({ id }) => id)).slice(0, 3);
}
