const FRAMES = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 100;
const DELAY_MS = 1000;
const BAR_WIDTH = 24;

let stop = (): void => {};
let report = (_done: number, _total: number): void => {};

/** Clears the spinner, before a prompt or another program takes over the terminal. */
export const stopProgress = (): void => stop();

/** Puts a bar beside the spinner, for work whose size is known. */
export const reportProgress = (done: number, total: number): void => report(done, total);

function barOf(done: number, total: number): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, done / Math.max(1, total)));
  return `  ${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${done}/${total}`;
}

/** Shows a spinner in a terminal once the work has taken a second. */
export async function withProgress<T>(label: string, quiet: boolean, work: () => Promise<T>): Promise<T> {
  if (quiet || !process.stderr.isTTY) return work();
  const from = performance.now() + DELAY_MS;
  let shown = -1;
  let bar = "";
  const draw = (): void => {
    const frame = Math.floor((performance.now() - from) / FRAME_MS);
    if (frame <= shown) return;
    shown = frame;
    process.stderr.write(`\r${FRAMES[frame % FRAMES.length]} ${label}${bar}`);
  };
  const timer = setInterval(draw, FRAME_MS);
  // Drawn from here too, since busy work gives the timer no turn.
  report = (done, total) => {
    bar = barOf(done, total);
    draw();
  };
  stop = () => {
    clearInterval(timer);
    report = () => {};
    if (shown >= 0) process.stderr.write("\r\x1b[K");
    shown = -1;
  };
  try {
    return await work();
  } finally {
    stop();
  }
}
