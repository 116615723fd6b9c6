import { compareText, groupBy } from "../collections.js";
import type { FileChange, LoggedCommit } from "../git/log.js";

/** A change to a file, with its commit and that commit's place in the log, where 0 is the newest. */
export interface Touch extends FileChange {
  commit: LoggedCommit;
  at: number;
}

/** The log, indexed so that each document pays only for its own files. */
export interface Past {
  /** Every path that there ever was, sorted. */
  paths: string[];
  /** Newest first. A rename is also a deletion of the old path. */
  touchesOf(path: string): Touch[];
  /** The same, back through the file's earlier names, and without deletions. */
  lifeOf(path: string): Touch[];
  /** The commits that none of these had seen. */
  since(commits: LoggedCommit[]): Set<LoggedCommit>;
}

export function pastOf(log: LoggedCommit[]): Past {
  const touches = log.flatMap((commit, at) =>
    commit.changes.flatMap((change): Touch[] => [
      { ...change, commit, at },
      ...(change.from === undefined ? [] : [{ path: change.from, before: change.before, commit, at }]),
    ]),
  );
  const byPath = groupBy(touches, ({ path }) => path);
  const touchesOf = (path: string): Touch[] => byPath.get(path) ?? [];

  function lifeOf(path: string): Touch[] {
    const life: Touch[] = [];
    const names = new Map([[path, -1]]);
    for (const [name, renamedAt] of names) {
      for (const touch of touchesOf(name).filter(({ at, after }) => at > renamedAt && after)) {
        life.push(touch);
        if (touch.from !== undefined && !names.has(touch.from)) names.set(touch.from, touch.at);
      }
    }
    return life.sort((a, b) => a.at - b.at);
  }

  // By ancestry and not by date: an old branch that is merged today is news to the document.
  function since(commits: LoggedCommit[]): Set<LoggedCommit> {
    const seen = new Set(commits.map(({ id }) => id));
    const waiting = new Set(log.slice(0, 1).map(({ id }) => id));
    const unseen = new Set<LoggedCommit>();
    for (const commit of log) {
      if (waiting.size === 0) break;
      waiting.delete(commit.id);
      const known = seen.has(commit.id);
      if (!known) unseen.add(commit);
      for (const parent of commit.parents) {
        if (known) seen.add(parent);
        if (seen.has(parent)) waiting.delete(parent);
        else waiting.add(parent);
      }
    }
    return unseen;
  }

  return { paths: [...byPath.keys()].sort(compareText), touchesOf, lifeOf, since };
}
