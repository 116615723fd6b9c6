import { posix } from "node:path";
import { unique } from "../../base/lib/collections.js";
import { isWithin, parentOf } from "../../base/snapshot/snapshot.js";
import { unescapedTarget } from "../../documents/decisions/names.js";
import { DOCS, PUBLIC_DOCS } from "../sources/documents.js";

export const SCHEME = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
export const WEB_ADDRESS = /^(?:https?:\/\/|mailto:|tel:|\/\/)/i;

const LONGEST_PATH = 1000;
const INTERNAL_ROOT = /^\/(?:\.specweave|(?:docs\/)?internal)\//;

/** The path that an address spells, without its query, its fragment or escapes. */
const pathIn = (address: string): string => unescapedTarget(address.replace(/[?#].*/s, "")).replaceAll("\\", "/");

function foldersAbove(file: string): string[] {
  const folder = parentOf(file);
  return folder === "" ? [] : [folder, ...foldersAbove(folder)];
}

/**
 * The paths in the repository that an address in `file` can mean, the likeliest first. Other site generators take
 * `/guides/start` and `/docs/guides/start` from the root of the documents, wherever that is.
 */
export function pathsMeant(file: string, address: string): string[] {
  const path = pathIn(address);
  if (path === "") return [file];
  if (path.length > LONGEST_PATH) return [];
  const roots = [".", PUBLIC_DOCS, DOCS, `${DOCS}/internal`, ...foldersAbove(file)];
  const joined = path.startsWith("/")
    ? [path, path.replace(/^\/docs(?=\/|$)/, "")].flatMap((each) => roots.map((root) => posix.join(root, each)))
    : [posix.join(parentOf(file), path)];
  return unique(joined.map((each) => each.replace(/\/$/, ""))).filter((each) => !isWithin("..", each));
}

/** Whether an address in a public document names a place on disk that is not public. */
export function leadsInward(file: string, address: string): boolean {
  if (SCHEME.test(address)) return /^file:/i.test(address);
  const path = pathIn(address);
  if (INTERNAL_ROOT.test(path)) return !isWithin(PUBLIC_DOCS, posix.join(".", path));
  return !pathsMeant(file, address).some((each) => isWithin(PUBLIC_DOCS, each));
}
