// What a folder of capabilities does by habit, and a new or changed one should do too.

import { branchTips } from "../../base/git/refs.js";
import type { Repository } from "../../base/git/repository.js";
import { askGit } from "../../base/git/run.js";
import { collect, unique } from "../../base/lib/collections.js";
import { type Finding, warning } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import { exists, parentOf } from "../../base/snapshot/snapshot.js";
import { allCapabilities, capabilityFolder, capabilityPlaces } from "./capabilities.js";

/** Where capabilities are titled `SPEC-0003: …`, the name above the highest on any branch and `taken` more. */
export async function nextCapabilityNumber(
  project: Project,
  repo?: Repository,
  taken = 0,
): Promise<string | undefined> {
  const here = (await allCapabilities(project)).flatMap(({ alias }) => alias?.slice("SPEC-".length) ?? []);
  if (here.length === 0) return undefined;
  const elsewhere = repo ? await numbersOnBranches(repo, await capabilityFolder(project)) : [];
  const highest = [...here, ...elsewhere].reduce((most, digits) => (Number(digits) > Number(most) ? digits : most));
  return `SPEC-${String(Number(highest) + taken + 1).padStart(highest.length, "0")}`;
}

async function numbersOnBranches(repo: Repository, folder: string): Promise<string[]> {
  const tips = unique(await branchTips(repo));
  const search = ["grep", "-h", "--no-color", "--extended-regexp", "-e", "^# SPEC-[0-9]+", ...tips, "--", folder];
  const headings = tips.length > 0 ? await askGit(repo.root, search) : undefined;
  return headings?.match(/(?<=# SPEC-)\d{1,9}/g) ?? [];
}

/** A warning for each capability without design.md, where at least half of the others have one. */
export async function missingDesigns(project: Project): Promise<Finding[]> {
  const places = await capabilityPlaces(project);
  const lacking = await collect(places, async (place) =>
    (await exists(project.files, `${parentOf(place.path)}/design.md`)) ? undefined : place,
  );
  const having = places.length - lacking.length;
  if (having === 0 || having * 2 < places.length - 1) return [];
  return lacking.map(({ id, path }) =>
    warning("design-missing", `${id} has no design.md, unlike ${having} of the ${places.length} capabilities.`, {
      path,
      fix: `Say how its requirements are met in ${parentOf(path)}/design.md.`,
    }),
  );
}
