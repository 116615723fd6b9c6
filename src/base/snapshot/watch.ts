import { statSync } from "node:fs";
import { watch } from "chokidar";
import { pathFrom } from "../lib/paths.js";

/** An editor saves in several steps, which should count as one change. */
const DEBOUNCE_MS = 15;
/** So should a checkout, which changes many files with longer pauses. */
const BURST = { files: 10, debounceMs: 150 };
/** chokidar drops a change that follows another to the same file within 50 ms, so each file is checked again. */
const RECHECK_MS = 60;

function fingerprintOf(path: string): string {
  try {
    const { ctimeMs, size } = statSync(path);
    return `${ctimeMs} ${size}`;
  } catch {
    return "gone";
  }
}

export interface Watcher {
  /** Resolves when something has changed since the last call and gone quiet again, or when `stop` is aborted. */
  changed(): Promise<void>;
  close(): Promise<void>;
}

/** Watches the paths below `root` that `matters` accepts. It must accept the folders on the way to them too. */
export async function watchTree(root: string, matters: (path: string) => boolean, stop: AbortSignal): Promise<Watcher> {
  // Watching from the root sees a file that is saved by renaming another over it, and a folder that is made later.
  const watcher = watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (absolute) => {
      const path = pathFrom(root, absolute);
      return path !== "" && !matters(path);
    },
  });
  let timer: NodeJS.Timeout | undefined;
  let failure: unknown;
  let due = false;
  let wake = (): void => {};
  const notify = (): void => {
    due = true;
    wake();
  };
  stop.addEventListener("abort", notify);
  const burst = new Set<string>();
  const rechecks = new Map<string, NodeJS.Timeout>();
  function onChange(path: string): void {
    clearTimeout(timer);
    burst.add(path);
    const delay = burst.size > BURST.files ? BURST.debounceMs : DEBOUNCE_MS;
    timer = setTimeout(() => {
      burst.clear();
      notify();
    }, delay);
    const fingerprint = fingerprintOf(path);
    const recheck = (): void => {
      rechecks.delete(path);
      if (fingerprintOf(path) !== fingerprint) onChange(path);
    };
    clearTimeout(rechecks.get(path));
    rechecks.set(path, setTimeout(recheck, RECHECK_MS));
  }
  // As in git, an empty folder is no change.
  watcher.on("all", (event, path) => {
    if (event !== "addDir") onChange(path);
  });
  watcher.on("error", (cause) => {
    failure = cause;
    notify();
  });
  await new Promise<void>((ready) => watcher.once("ready", ready));
  return {
    async changed() {
      if (!due && !stop.aborted) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      due = false;
      // A watcher that has failed, for example by running out of handles, would silently miss changes.
      if (failure) throw failure;
    },
    close() {
      for (const each of [timer, ...rechecks.values()]) clearTimeout(each);
      stop.removeEventListener("abort", notify);
      return watcher.close();
    },
  };
}
