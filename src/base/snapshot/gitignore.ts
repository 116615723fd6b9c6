import ignore, { type Ignore } from "ignore";
import { cached } from "../lib/collections.js";
import { childOf, parentOf, type Snapshot } from "./snapshot.js";

const rulesByTree = new WeakMap<Snapshot, Map<string, Promise<Ignore | undefined>>>();

function rulesIn(files: Snapshot, folder: string): Promise<Ignore | undefined> {
  const known = cached(rulesByTree, files, () => new Map());
  return cached(known, folder, async () => {
    const bytes = await files.read(childOf(folder, ".gitignore"));
    return bytes && ignore({ ignorecase: false, allowRelativePaths: true }).add(bytes.toString());
  });
}

/**
 * Whether the tree's own .gitignore files cover a file, or a folder if the path ends in a slash. The user's private
 * excludes are not read, so every clone gets the same answer.
 */
export async function isGitIgnored(files: Snapshot, path: string): Promise<boolean> {
  let folder = path.replace(/\/$/, "");
  while (folder !== "") {
    folder = parentOf(folder);
    // The nearest file that speaks of the path decides.
    const verdict = (await rulesIn(files, folder))?.test(folder === "" ? path : path.slice(folder.length + 1));
    if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
  }
  return false;
}
