// An increment has dozens of stories, criteria and tasks, and few commands look at more than a handful of them.
// So they become artifacts only when they are asked for.
import { cached, groupBy } from "../base/lib/collections.js";
import type { Artifact, Link } from "../base/project/artifact.js";

function toArtifacts({ parts, path, closed }: Artifact): Artifact[] {
  if (!parts) return [];
  const linkTo = (type: string, id: string): Link => ({ type, target: `${parts.prefix}/${id}` });
  return parts.list.map(
    ({ kind, id, title, status, line, parent, implemented = [], satisfied = [], lacksTask }, ordinal) => ({
      id: `${parts.prefix}/${id}`,
      kind,
      title,
      status,
      path: kind === "task" ? parts.tasksPath : parts.specPath,
      line,
      resolved: closed || status !== "open",
      closed,
      covers: [],
      links: [
        parent ? linkTo("parent", parent) : { type: "parent", target: path },
        ...implemented.map((story) => linkTo("implements", story)),
        ...satisfied.map((criterion) => linkTo("satisfies", criterion)),
      ],
      ordinal,
      lacksTask,
    }),
  );
}

/** The parts of increments as artifacts. The same part is always the same object. */
export interface Parts {
  of(increment: Artifact): Artifact[];
  /** Makes a search by ID, where IDs are compared after `normalize`, which turns a slash into `slash`. */
  finder(normalize: (id: string) => string, slash: string): (name: string) => Artifact[];
}

export function partsAmong(artifacts: Artifact[]): Parts {
  const increments = artifacts.filter(({ parts }) => parts);
  const made = new Map<Artifact, Artifact[]>();
  const of = (artifact: Artifact): Artifact[] => cached(made, artifact, () => toArtifacts(artifact));
  return {
    of,
    finder(normalize, slash) {
      const byPrefix = groupBy(increments, ({ parts }) => normalize(parts?.prefix ?? ""));
      const indexes = new Map<string, Map<string, Artifact[]>>();
      return (name) => {
        const prefix = name.slice(0, name.indexOf(slash));
        const owners = name.includes(slash) ? byPrefix.get(prefix) : undefined;
        if (!owners) return [];
        const index = cached(indexes, prefix, () => groupBy(owners.flatMap(of), ({ id }) => normalize(id)));
        return index.get(name) ?? [];
      };
    },
  };
}
