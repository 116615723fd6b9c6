import { assertCloneable, cloneInto } from "../base/git/remotes/clone.js";
import type { Repository } from "../base/git/repository.js";
import { type Finding, refusal, warning } from "../base/lib/findings.js";
import { isVacant } from "../base/snapshot/nested.js";
import { assertInside } from "../base/snapshot/write/disk.js";
import type { Child } from "./children.js";
import { repoFailure } from "./failure.js";

export interface Cloned extends Pick<Child, "id" | "path"> {
  status: "cloned" | "present" | "skipped" | "failed";
  /** With `--init`: whether it has been set up. */
  initialised?: boolean;
  findings: Finding[];
}

/** Clones a child unless something is in its place. A dry run stops just short of git. */
export async function cloneChild(repo: Repository, child: Child, dryRun: boolean): Promise<Cloned> {
  const { id, path, githubUrl } = child;
  if (child.cloned) return { id, path, status: "present", findings: [] };
  if (!githubUrl) {
    const fix = "Give it a githubUrl in umbrella.childRepos.";
    const findings = [warning("repo-url", `${id} has no address to clone from.`, { path, fix })];
    return { id, path, status: "skipped", findings };
  }
  try {
    if (/\p{Cc}/u.test(path)) throw refusal("unsafe-path", "A path cannot hold control characters.");
    assertInside(repo.root, [path]);
    assertCloneable(githubUrl);
    if (!isVacant(repo.root, path)) {
      const fix = "Move it away, or change the path in umbrella.childRepos.";
      throw refusal("repo-occupied", "This is there already, and is not a git repository.", { fix });
    }
    if (!dryRun) await cloneInto(repo, githubUrl, path);
    return { id, path, status: "cloned", findings: [] };
  } catch (cause) {
    return { id, path, status: "failed", findings: repoFailure(child, cause) };
  }
}
