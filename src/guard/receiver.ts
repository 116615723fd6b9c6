import { peel } from "../base/git/history/ancestry.js";
import { askRemote, findTrunkRef, TRUNK_NAMES, tipsBelow } from "../base/git/refs.js";
import type { Repository } from "../base/git/repository.js";
import { askGit } from "../base/git/run.js";

/** The repository that receives a push. */
export interface Receiver {
  /** Commits that it is known to have. */
  tips: string[];
  /** Its default branch, after any that would take its place by being made. */
  defaultRefs: string[];
  /** The tip of its default branch. */
  trunk: string | undefined;
}

const USUAL_DEFAULTS = TRUNK_NAMES.map((name) => `refs/heads/${name}`);

/** A remote as this clone knows it. Only one whose default branch it cannot tell, such as a bare address, is asked. */
export async function remoteReceiver(repo: Repository, remote: string): Promise<Receiver> {
  const refs = `refs/remotes/${remote}/`;
  const [trunk, tips] = await Promise.all([findTrunkRef(repo, refs), tipsBelow(repo, refs)]);
  if (trunk) return { tips, defaultRefs: [`refs/heads/${trunk.name}`], trunk: trunk.tip };
  const answer = await askRemote(repo, remote);
  const here = await peel(repo, [...answer.refs.values()]);
  const head = answer.head ?? USUAL_DEFAULTS.find((ref) => answer.refs.has(ref));
  return {
    tips: [...tips, ...here.values()],
    defaultRefs: head ? [head] : USUAL_DEFAULTS,
    trunk: head && here.get(answer.refs.get(head) ?? ""),
  };
}

/** This repository, as a server. */
export async function ownReceiver(repo: Repository): Promise<Receiver> {
  // Other refs, such as a fork's requests, arrive without passing the hook.
  const [head, tips] = await Promise.all([
    askGit(repo.root, ["symbolic-ref", "--quiet", "HEAD"]),
    tipsBelow(repo, "refs/heads/", "refs/tags/"),
  ]);
  if (head && repo.head) return { tips, defaultRefs: [head], trunk: repo.head };
  // HEAD of a bare repository often names a branch that nobody ever pushed.
  const trunk = await findTrunkRef(repo, "refs/heads/");
  const ranked = [...(head ? [head] : []), ...USUAL_DEFAULTS];
  const defaultRefs = trunk ? ranked.slice(0, ranked.indexOf(`refs/heads/${trunk.name}`) + 1) : ranked;
  return { tips, defaultRefs, trunk: trunk?.tip };
}
