import type { Repository } from "../../../base/git/repository.js";
import { collect } from "../../../base/lib/collections.js";
import { sha256 } from "../../../base/lib/digest.js";
import { readDocument } from "../../../base/project/documents.js";
import { type Project, projectOf } from "../../../base/project/project.js";
import { commitSnapshot } from "../../../base/snapshot/commit.js";
import { outline } from "../../../base/text/markdown/outline.js";
import { capabilityPlaces } from "../capabilities.js";
import { sentencesOf } from "../fold/sentences.js";
import { nameKey, readRequirements } from "../read/requirements.js";

/** What the capability specs said when an increment was opened. It is `basedOn` in metadata.json. */
export interface Opening {
  commit: string;
  /** The digest of each requirement that differed from that commit's, by `capability/name`. */
  uncommitted?: Record<string, string>;
}

/** Equal for texts that differ only in their formatting. */
export function digestOf(lines: string[]): string {
  const keys = sentencesOf(lines).map(({ key }) => key);
  return sha256(keys.join("\n")).slice(0, 12);
}

/** The lines of each requirement of a spec, by `nameKey`. */
export function requirementTexts(text = ""): Map<string, string[]> {
  const doc = outline(text);
  return new Map(readRequirements(doc).map(({ name, at, end }) => [nameKey(name), doc.lines.slice(at, end)]));
}

/**
 * A rebase or a squash erases from history what an increment's author could see, so it is noted at the start.
 * Undefined where there is no capability, and so no delta that could go stale.
 */
export async function noteOpening(repo: Repository, project: Project): Promise<Opening | undefined> {
  const places = await capabilityPlaces(project);
  if (!repo.head || places.length === 0) return undefined;
  const head = projectOf(commitSnapshot(repo.objects, repo.head), project.config);
  const changed = await collect(places, async ({ id, path }) => {
    const [now, committed] = await Promise.all([project, head].map(({ files }) => readDocument(files, path)));
    if (now?.text === committed?.text) return undefined;
    const before = requirementTexts(committed?.text);
    return [...requirementTexts(now?.text)].flatMap(([name, lines]) =>
      digestOf(lines) === digestOf(before.get(name) ?? []) ? [] : [[`${id}/${name}`, digestOf(lines)]],
    );
  });
  const digests = changed.flat();
  return { commit: repo.head, uncommitted: digests.length > 0 ? Object.fromEntries(digests) : undefined };
}
