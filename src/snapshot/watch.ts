import { relative, sep } from "node:path";

/** An editor saves in several steps, and a checkout changes many files. Both should count as one change. */
const QUIET_MS = 150;

export interface Watcher {
  /** Resolves when something has changed since the last call and gone quiet again, or when `stop` is aborted. */
  changed(): Promise<void>;
  close(): Promise<void>;
}

/** Watches the paths below `root` that `matters` accepts. It must accept the folders on the way to them too. */
export async function watchTree(root: string, matters: (path: string) => boolean, stop: AbortSignal): Promise<Watcher> {
  const { watch } = await import("chokidar");
  // Watching from the root sees a file that is saved by renaming another over it, and a folder that is made later.
  const watcher = watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (absolute) => {
      const path = relative(root, absolute).replaceAll(sep, "/");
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
  watcher.on("all", (event) => {
    // As in git, a folder is nothing until it holds a file.
    if (event === "addDir") return;
    clearTimeout(timer);
    timer = setTimeout(notify, QUIET_MS);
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
      // A watcher that has failed, say for want of handles, would miss changes without a word.
      if (failure) throw failure;
    },
    close() {
      clearTimeout(timer);
      stop.removeEventListener("abort", notify);
      return watcher.close();
    },
  };
}
