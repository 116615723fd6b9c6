// An increment has dozens of stories, criteria and tasks, and few commands look at more than a handful of them.
// So they are kept packed, and become artifacts when they are asked for.
import { cached, groupBy } from "../collections.js";
import { pack, unpack } from "../packed.js";
import type { Artifact, Link } from "./artifact.js";
import { looseKey } from "./graph-names.js";

/** Its IDs are those that the increment's own files use. */
export interface Part {
  kind: "story" | "criterion" | "task";
  id: string;
  title: string;
  status: string;
  line: number;
  /** The story that it belongs to, if it does not belong to the increment itself. */
  parent?: string;
  implemented?: string[];
  satisfied?: string[];
}

type Row = [Part["kind"], string, string, string, number, string, string[], string[]];

export const packParts = (parts: Part[]): Uint8Array =>
  pack(
    parts.map(({ kind, id, title, status, line, parent = "", implemented = [], satisfied = [] }): Row => {
      return [kind, id, title, status, line, parent, implemented, satisfied];
    }),
  );

/** New objects at each call. */
export function unpackParts({ parts, path, closed }: Artifact): Artifact[] {
  if (!parts) return [];
  const [specPath, tasksPath] = [`${path}/spec.md`, `${path}/tasks.md`];
  const inIncrement: Link = { type: "parent", target: path };
  const covers: string[] = [];
  const to = (type: string, id: string): Link => ({ type, target: `${parts.prefix}/${id}` });
  const rows = unpack<Row[]>(parts.packed);
  return rows.map(([kind, id, title, status, line, parent, implemented, satisfied], ordinal) => ({
    id: `${parts.prefix}/${id}`,
    kind,
    title,
    status,
    path: kind === "task" ? tasksPath : specPath,
    line,
    resolved: closed || status !== "open",
    closed,
    covers,
    links: [parent ? to("parent", parent) : inIncrement].concat(
      implemented.map((story) => to("implements", story)),
      satisfied.map((criterion) => to("satisfies", criterion)),
    ),
    ordinal,
  }));
}

/** Unpacks an increment's parts when one of them is first wanted, and gives the same objects from then on. */
export interface Parts {
  of(increment: Artifact): Artifact[];
  withId(id: string): Artifact[];
  /** By the `looseKey` of an ID. */
  withKey(key: string): Artifact[];
  /** Lets go of those unpacked so far. */
  forget(): void;
}

export function partsAmong(artifacts: Artifact[]): Parts {
  const increments = artifacts.filter(({ parts }) => parts);
  const unpacked = new Map<Artifact, Artifact[]>();
  const indexes: Map<Artifact, unknown>[] = [unpacked];
  const of = (artifact: Artifact): Artifact[] =>
    artifact.parts ? cached(unpacked, artifact, () => unpackParts(artifact)) : [];

  function finder(spelling: (id: string) => string, slash: string): (name: string) => Artifact[] {
    let owners: Map<string, Artifact[]> | undefined;
    const byName = new Map<Artifact, Map<string, Artifact[]>>();
    indexes.push(byName);
    const within = (owner: Artifact): Map<string, Artifact[]> =>
      cached(byName, owner, () => groupBy(of(owner), ({ id }) => spelling(id)));
    return (name) => {
      if (!name.includes(slash)) return [];
      owners ??= groupBy(increments, ({ parts }) => spelling(parts?.prefix ?? ""));
      return owners.get(name.slice(0, name.indexOf(slash)))?.flatMap((owner) => within(owner).get(name) ?? []) ?? [];
    };
  }

  return {
    of,
    withId: finder((id) => id, "/"),
    withKey: finder(looseKey, "-/"),
    forget() {
      for (const index of indexes) index.clear();
    },
  };
}
