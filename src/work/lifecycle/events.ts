import { unique } from "../../base/lib/collections.js";
import type { Project } from "../../base/project/project.js";
import type { Edit } from "../../base/snapshot/edits.js";
import { isWithin } from "../../base/snapshot/snapshot.js";
import { type LoadedIncrement, loadIncrement, summarize } from "../../documents/increments/increments.js";
import { allIncrementFolders, incrementHolding } from "../../documents/increments/layouts/folders.js";
import { leftToTrunk } from "../../living/where.js";
import type { Closure } from "../close/close.js";

/** What an action does that commands can be attached to. Increments are given by their folders after it. */
export interface LifecycleChange {
  started?: string;
  ticked?: { within: string; tasks: string[] };
  closed?: string;
  /** How it was closed, if unfinished. */
  closure?: Closure;
  /** The living docs that change. A closing need not say so. */
  synced?: string[];
}

export interface LifecycleEvent {
  moment: "Start" | "TaskDone" | "Close" | "Sync";
  /** What a command reads on standard input, beside `event` and `root`. */
  details: object;
}

/** The events of an action, in order. Given `now`, increments that exist already are described as they are now. */
export async function eventsOf(
  { started, ticked, closed, closure, synced }: LifecycleChange,
  { after, edits }: { after: Project; edits: Edit[] },
  now?: Project,
): Promise<LifecycleEvent[]> {
  async function load(path: string): Promise<LoadedIncrement> {
    const folder = await incrementHolding(after, path);
    if (!folder) throw new Error(`${path} is not the folder of an increment`);
    const sameName = now ? (await allIncrementFolders(now)).filter(({ id }) => id === folder.id) : [];
    const present = sameName.find((each) => each.path === path) ?? sameName[0];
    return now && present ? loadIncrement(now, present) : loadIncrement(after, folder);
  }

  const events: LifecycleEvent[] = [];
  if (ticked) {
    const increment = await load(ticked.within);
    const summary = summarize(increment);
    const ids = new Set(ticked.tasks);
    for (const { id, title } of increment.tasks) {
      if (ids.delete(id)) events.push({ moment: "TaskDone", details: { increment: summary, task: { id, title } } });
    }
  }
  if (closed) {
    events.push({ moment: "Close", details: { increment: summarize(await load(closed)), closure: closure ?? null } });
  }
  if (started) events.push({ moment: "Start", details: { increment: summarize(await load(started)) } });
  const { folder, onDone } = after.config.living;
  if (synced || (closed && onDone && !(await leftToTrunk(after)))) {
    const changed = synced ?? unique(edits.map(({ path }) => path).filter((path) => isWithin(folder, path))).sort();
    events.push({ moment: "Sync", details: { folder, changed } });
  }
  return events;
}
