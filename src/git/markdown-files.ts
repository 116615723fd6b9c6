import { unique } from "../collections.js";
import type { Repository } from "./repository.js";
import { git, splitNul } from "./run.js";

/** The Markdown files of the working tree, tracked or not, without those that git ignores. */
export async function markdownFiles(repo: Repository): Promise<string[]> {
  const paths = splitNul(await git(repo.root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]));
  return unique(paths.filter((path) => /\.(?:md|markdown)$/i.test(path)));
}
