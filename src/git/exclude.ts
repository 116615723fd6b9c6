import { dirname, join } from "node:path";
import { isLink } from "../paths.js";
import type { Repository } from "./repository.js";

/** The list of what this clone alone ignores. Undefined if a symbolic link shares it with other repositories. */
export function ownExcludeFile({ commonDir }: Repository): string | undefined {
  const file = join(commonDir, "info", "exclude");
  return isLink(dirname(file)) || isLink(file) ? undefined : file;
}
