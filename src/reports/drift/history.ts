import type { FileChange, LoggedCommit } from "../../base/git/history/log.js";
import { compareText, groupBy } from "../../base/lib/collections.js";

/** A change to a file, with its commit and that commit's place in the log, where 0 is the newest. */
export interface LoggedChange extends FileChange {
  commit: LoggedCommit;
  at: number;
}

/** The log, indexed so that each document pays only for its own files. */
export interface LogIndex {
  /** Every path that ever existed, sorted. */
  paths: string[];
  /** Newest first. A rename is also a deletion of the old path. */
  changesTo(path: string): LoggedChange[];
  /** The same, following renames as `git log --follow` does, and without deletions. */
  followFile(path: string): LoggedChange[];
  /** The commits that are neither among these nor their ancestors. */
  since(commits: LoggedCommit[]): Set<LoggedCommit>;
}

export function indexLog(log: LoggedCommit[]): LogIndex {
  const changes = log.flatMap((commit, at) =>
    commit.changes.flatMap((change): LoggedChange[] => [
      { ...change, commit, at },
      ...(change.from === undefined ? [] : [{ path: change.from, before: change.before, commit, at }]),
    ]),
  );
  const byPath = groupBy(changes, ({ path }) => path);
  const changesTo = (path: string): LoggedChange[] => byPath.get(path) ?? [];

  function followFile(path: string): LoggedChange[] {
    const fileLog: LoggedChange[] = [];
    const names = new Map([[path, -1]]);
    for (const [name, renamedAt] of names) {
      for (const change of changesTo(name).filter(({ at, after }) => at > renamedAt && after)) {
        fileLog.push(change);
        if (change.from !== undefined && !names.has(change.from)) names.set(change.from, change.at);
      }
    }
    return fileLog.sort((a, b) => a.at - b.at);
  }

  // By ancestry and not by date: the commits of an old branch that is merged today count as later.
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

  return { paths: [...byPath.keys()].sort(compareText), changesTo, followFile, since };
}
