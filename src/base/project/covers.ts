import picomatch from "picomatch";
import { isWithin } from "../snapshot/snapshot.js";

/** One entry of a `covers` list. */
export interface Glob {
  /** As written. */
  text: string;
  /** The folder or file before the first wildcard. */
  base: string;
  matches(path: string): boolean;
}

export interface Coverage {
  /** The entries that add files, each without what the `!` entries take away. */
  globs: Glob[];
  /** The first entry that covers a path, as written. */
  globFor(path: string): string | undefined;
}

const LONGEST_GLOB = 1000;

function globOf(text: string): Glob {
  const glob = text
    .replaceAll("\\", "/")
    .replace(/^\.?\/|^\.$/, "")
    .replace(/\/$/, "");
  // Also matched literally, since `app/[id]` and `app/(shop)/**` are folders in some frameworks.
  const folder = glob.replace(/\/\*\*$/, "");
  const wild = glob.search(/[*?[{(!+@]/);
  if (wild < 0 || glob.length > LONGEST_GLOB) return { text, base: glob, matches: (path) => isWithin(glob, path) };
  const mayBeFolder = text.endsWith("/") || !glob.endsWith("*");
  const matches = picomatch(mayBeFolder ? [glob, `${glob}/**`] : glob, { dot: true });
  const base = glob.slice(0, Math.max(0, glob.lastIndexOf("/", wild)));
  return { text, base, matches: (path) => isWithin(base, path) && (isWithin(folder, path) || matches(path)) };
}

/** Globs start at the repository's root, and a folder covers what is below it. */
export function coverageOf(covers: string[]): Coverage {
  const except = covers.filter((text) => /^!./.test(text)).map((text) => globOf(text.slice(1)));
  const globs = covers
    .filter((text) => !text.startsWith("!"))
    .map(globOf)
    .map(
      (glob): Glob => ({
        ...glob,
        matches: (path) => glob.matches(path) && !except.some((each) => each.matches(path)),
      }),
    );
  return { globs, globFor: (path) => globs.find((glob) => glob.matches(path))?.text };
}

/** The matches among sorted paths. Only those under the glob's base are tried, so many globs stay cheap. */
export function matchesAmong({ base, matches }: Glob, sorted: string[]): string[] {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? "") < base) low = middle + 1;
    else high = middle;
  }
  while (sorted[high]?.startsWith(base)) high++;
  return sorted.slice(low, high).filter((path) => matches(path));
}

/** The first entry of a `covers` list that matches one of the sorted paths, and that path. */
export function firstCovered(covers: string[], sorted: string[]): { glob: string; path: string } | undefined {
  for (const glob of coverageOf(covers).globs) {
    const [path] = matchesAmong(glob, sorted);
    if (path !== undefined) return { glob: glob.text, path };
  }
  return undefined;
}
