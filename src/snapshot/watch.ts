import { statSync } from "node:fs";
import { watch } from "chokidar";
import { pathFrom } from "../paths.js";

/** An editor saves in several steps, which should count as one change. */
const QUIET_MS = 15;
/** So should a checkout, which changes many files with longer pauses. */
const BURST = { files: 10, quietMs: 150 };
/** chokidar drops a change that follows another to the same file within 50 ms. */
const DEAF_MS = 60;

function stampOf(path: string): string {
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
  function heard(path: string): void {
    clearTimeout(timer);
    timer = setTimeout(
      () => {
        burst.clear();
        notify();
      },
      burst.add(path).size > BURST.files ? BURST.quietMs : QUIET_MS,
    );
    const stamp = stampOf(path);
    const recheck = (): void => {
      rechecks.delete(path);
      if (stampOf(path) !== stamp) heard(path);
    };
    clearTimeout(rechecks.get(path));
    rechecks.set(path, setTimeout(recheck, DEAF_MS));
  }
  // As in git, a folder is nothing until it holds a file.
  watcher.on("all", (event, path) => event === "addDir" || heard(path));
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
      // A watcher that has failed, say for want of handles, would miss changes without a word.
      if (failure) throw failure;
    },
    close() {
      for (const each of [timer, ...rechecks.values()]) clearTimeout(each);
      stop.removeEventListener("abort", notify);
      return watcher.close();
    },
  };
}
