import { posix } from "node:path";

export const percentEncoded = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** A file's name as part of a link's target. Letters of any script stay readable. */
export const encodeSegment = (name: string): string => name.replace(/[ %#?:()<>\\]/g, percentEncoded);

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

const segmentsOf = (path: string): string[] => path.split("/").filter((each) => each !== "" && each !== ".");

/**
 * The target that keeps a link pointing at the same thing, when its file goes from `from` to `to` and every other
 * path goes where `moved` says. Undefined if the link needs no change. Paths are relative to the repository's root.
 */
export function retarget(
  target: string,
  from: string,
  to: string,
  moved: (path: string) => string = (path) => path,
): string | undefined {
  const written = /^[^?#]*/.exec(target)?.[0] ?? "";
  if (written === "" || /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(written)) return undefined;
  const spellings = new Map(written.split("/").map((segment) => [decodeSegment(segment), segment]));
  const path = written.split("/").map(decodeSegment).join("/");
  const rooted = path.startsWith("/");
  const seenFrom = (file: string): string => segmentsOf(posix.join(rooted ? "." : posix.dirname(file), path)).join("/");
  const goal = moved(seenFrom(from));
  if (goal === seenFrom(to)) return undefined;

  const steps = rooted ? segmentsOf(goal) : stepsBetween(segmentsOf(posix.dirname(to)), segmentsOf(goal));
  const spelled = steps.map((step) => spellings.get(step) ?? encodeSegment(step));
  if (written.startsWith("./") && steps.length > 0 && steps[0] !== "..") spelled.unshift(".");
  const leadingSlash = rooted ? "/" : "";
  const trailingSlash = written.endsWith("/") ? "/" : "";
  return leadingSlash + (spelled.join("/") || ".") + trailingSlash + target.slice(written.length);
}

function stepsBetween(folder: string[], goal: string[]): string[] {
  let shared = 0;
  while (shared < folder.length && folder[shared] === goal[shared]) shared++;
  return [...folder.slice(shared).fill(".."), ...goal.slice(shared)];
}
