const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";

let stop = (): void => {};

/** Clears the spinner, before a prompt or another program takes over the terminal. */
export const stopProgress = (): void => stop();

/** Shows a spinner in a terminal once the work has taken a second. */
export async function withProgress<T>(label: string, quiet: boolean, work: () => Promise<T>): Promise<T> {
  if (quiet || !process.stderr.isTTY) return work();
  let ticks = -10;
  const timer = setInterval(() => {
    if (++ticks >= 0) process.stderr.write(`\r${FRAMES[ticks % FRAMES.length]} ${label}`);
  }, 100);
  stop = () => {
    clearInterval(timer);
    if (ticks >= 0) process.stderr.write("\r\x1b[K");
    ticks = -1;
  };
  try {
    return await work();
  } finally {
    stop();
  }
}
