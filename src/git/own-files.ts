import { compareText, unique } from "../collections.js";
import type { Repository } from "./repository.js";
import { git, splitNul } from "./run.js";

/** The files that git tracks or would, sorted, without those that `.gitattributes` calls vendored or generated. */
export async function ownFiles({ root }: Repository): Promise<string[]> {
  const paths = unique(splitNul(await git(root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"])));
  const ask = ["check-attr", "-z", "--stdin", "linguist-vendored", "linguist-generated"];
  const answers = (await git(root, ask, paths.map((path) => `${path}\0`).join(""))).split("\0");
  // Each answer is a path, an attribute and its value.
  const marked = new Set(answers.filter((_, at) => at % 3 === 0 && /^(?:set|true)$/.test(answers[at + 2] ?? "")));
  return paths.filter((path) => !marked.has(path)).sort(compareText);
}
