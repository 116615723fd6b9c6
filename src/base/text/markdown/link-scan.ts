import { posix } from "node:path";
import { decodeSegment } from "./link-targets.js";
import type { Outline } from "./outline.js";

/** A code span is matched too, so that a link inside one is passed over. */
const LINK = /`[^`]{1,1000}`|(?<!\\)\]\(\s{0,9}(?:<([^<>]{1,1000})>|((?:[^\s()]|\([^\s()]{0,200}\)){1,1000}))/g;
const DEFINITION = /^ {0,3}\[[^\]^][^\]]{0,200}\]:\s+<?([^\s<>]+)>?(?:\s+["'(].*)?$/;

/** Where a document's links and images lead, as written, each with its line. */
export function linkTargets({ visible }: Outline): { target: string; line: number }[] {
  return visible.flatMap((text, at) => {
    if (!text.includes("]")) return [];
    const targets = [...text.matchAll(LINK)].map(([, angled, bare]) => angled ?? bare);
    return [...targets, DEFINITION.exec(text)?.[1]].flatMap((target) => (target ? { target, line: at + 1 } : []));
  });
}

/** The path in the repository that a link in the file `from` names. None for a URL, an anchor or a path outside. */
export function linkedPath(from: string, target: string): string | undefined {
  const bare = decodeSegment(target.replace(/[?#].*/, "").replace(/\\(?=[!-/:-@[-`{-~])/g, ""));
  if (bare === "" || /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(bare)) return undefined;
  const path = posix.join(bare.startsWith("/") ? "." : posix.dirname(from), bare).replace(/\/$/, "");
  return /^\.\.(?:\/|$)/.test(path) ? undefined : path.replace(/^\.$/, "");
}
