import { unique } from "../base/lib/collections.js";
import { error, type Finding, SpecwardenError } from "../base/lib/findings.js";
import type { Project } from "../base/project/project.js";
import { type IncrementFolder, incrementFolders } from "../documents/increments/folders.js";
import { findIncrement, type LoadedIncrement, loadIncrement } from "../documents/increments/increments.js";
import { incrementState } from "../documents/increments/state.js";
import { type Links, linksPath, sideOf, storedPlaces } from "./links.js";
import { type Part, partsOf, type Routing } from "./parts.js";
import type { SyncOptions } from "./sync/work.js";

/** Whether all that an increment says has reached the tracker. */
const isFullySynced = (parts: Part[], stored: Map<string, Links>): boolean =>
  parts.every((part) => {
    const links = stored.get(part.remote.tracker.place);
    const link = links?.pending.size === 0 ? links.items.get(part.key) : undefined;
    if (!link || (part.parentKey !== undefined && link.parent === undefined)) return false;
    const now = sideOf(part);
    const was = link.local;
    const ticksAgree = part.region.boxes.every(({ key, ticked }) => (was.ticks?.[key] ?? ticked) === ticked);
    return now.title === was.title && now.state === was.state && now.text === was.text && ticksAgree;
  });

export async function isUnderWay(project: Project, folder: IncrementFolder): Promise<boolean> {
  const { open, status } = await incrementState(project, folder);
  return open || (status === "backlog" && folder.shelf !== "_archive");
}

/** The increments to sync with a tracker, and what is wrong with the links of those that are left out. */
export async function chooseIncrements(
  project: Project,
  routing: Routing,
  { ids = [], takes }: SyncOptions,
): Promise<{ increments: LoadedIncrement[]; findings: Finding[] }> {
  const named = new Set<string>();
  for (const id of ids) named.add((await findIncrement(project, id)).path);
  const findings: Finding[] = [];
  const chosen: { increment: LoadedIncrement; links?: Links }[] = [];
  const holders = new Map<string, string[]>();
  for (const folder of await incrementFolders(project)) {
    const considered = named.size === 0 || named.has(folder.path);
    try {
      const stored = await storedPlaces(project, folder);
      const links = stored.get(routing.home.tracker.place);
      if (links) holders.set(links.identity, [...(holders.get(links.identity) ?? []), folder.id]);
      if (!considered) continue;
      const wanted = named.size > 0 || (await isUnderWay(project, folder));
      if (!wanted && !links) continue;
      const increment = await loadIncrement(project, folder);
      if (takes && !(await takes(increment))) continue;
      if (wanted || !isFullySynced(await partsOf(project, increment, routing), stored))
        chosen.push({ increment, links });
    } catch (cause) {
      if (!(cause instanceof SpecwardenError)) throw cause;
      if (considered) findings.push(...cause.findings);
    }
  }
  // A copied folder brings its links along, and the two would overwrite each other's items in turn.
  const increments = chosen.flatMap(({ increment, links }) => {
    const sharing = (links && holders.get(links.identity)) ?? [];
    if (sharing.length < 2) return increment;
    const message = `${unique(sharing).join(" and ")} are linked to the same items.`;
    const fix = "Remove tracker.json from the one that is a copy.";
    findings.push(error("tracker-links", message, { path: linksPath(increment), fix }));
    return [];
  });
  return { increments, findings };
}
