import { changesWithin } from "../base/git/changes.js";
import { memoizedObjects } from "../base/git/object-memo.js";
import type { Repository } from "../base/git/repository.js";
import { collect } from "../base/lib/collections.js";
import { toDocument } from "../base/project/documents.js";
import { MANIFEST, WAIVERS } from "../base/project/paths.js";
import type { Project } from "../base/project/project.js";
import { isWaiverPath, readWaiver, type StoredWaiver } from "../base/project/waivers.js";
import { exists } from "../base/snapshot/snapshot.js";
import { toRecord } from "../documents/decisions/decisions.js";
import { formerPath, recordNameOf } from "../documents/decisions/names.js";

/** A record, and the first commit in which it was sealed. */
export interface Seal {
  id: string;
  path: string;
  commit: string;
}

const AHEAD = 250;

/** The seals of the records that `project`, the tree of `tip`, holds. */
export async function sealsUpTo(repo: Repository, tip: string, project: Project): Promise<Seal[]> {
  const sealedIn = new Map<string, string>();
  const changes = (await changesWithin(repo, tip, project.config.decisions.folders)).reverse();
  const { blob: read } = memoizedObjects(repo.objects);
  for (const [at, { commit, files }] of changes.entries()) {
    // Commits are taken in turn, so each would otherwise wait for git. A failure shows when the text is needed.
    for (const { path, blob } of at % AHEAD === 0 ? changes.slice(at, at + AHEAD).flatMap((each) => each.files) : []) {
      if (blob && !sealedIn.has(path) && recordNameOf(project, path)) read(blob).catch(() => {});
    }
    const gone = files.filter(({ blob, path }) => !blob && sealedIn.has(path)).map(({ path }) => path);
    await collect(files, async ({ path, blob }) => {
      const name = recordNameOf(project, path);
      if (!blob || !name || sealedIn.has(path)) return;
      const inherited = sealedIn.get(formerPath(project, gone, path) ?? "");
      if (inherited) sealedIn.set(path, inherited);
      else if (toRecord(project, name, await read(blob))?.sealed) sealedIn.set(path, commit);
    });
  }
  const seals: Seal[] = [];
  for (const [path, commit] of sealedIn) {
    const name = recordNameOf(project, path);
    if (name && (await exists(project.files, path))) seals.push({ id: name.id, path, commit });
  }
  return seals;
}

/** Every waiver that history holds, as it was first committed, oldest first. */
export async function waiversUpTo(repo: Repository, tip: string): Promise<(StoredWaiver & { commit: string })[]> {
  const found = new Map<string, StoredWaiver & { commit: string }>();
  for (const { commit, files } of (await changesWithin(repo, tip, [WAIVERS])).reverse()) {
    for (const { path, blob } of files) {
      if (!blob || !isWaiverPath(path) || found.has(path)) continue;
      const { waiver } = readWaiver(toDocument(path, (await repo.objects.read(blob)).content));
      if (waiver) found.set(path, { ...waiver, commit });
    }
  }
  return [...found.values()];
}

/** The commit that took up Specwarden. */
export const adoptionUpTo = async (repo: Repository, tip: string): Promise<string | undefined> =>
  (await changesWithin(repo, tip, [MANIFEST])).at(-1)?.commit;
