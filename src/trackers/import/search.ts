import type { Repository } from "../../base/git/repository.js";
import { badInput } from "../../base/lib/findings.js";
import { currentProject } from "../../base/project/current.js";
import { oneLine } from "../../base/text/text.js";
import { requireValue } from "../../work/open/request.js";
import { connect } from "../connect.js";
import { profileFor, profilesOf, requireProfiles } from "../profiles.js";
import type { Environment, Item } from "../tracker.js";
import type { Timing } from "../transport/transport.js";
import type { Found } from "./import.js";

export interface ImportRequest {
  label?: string;
  query?: string;
  profile?: string;
}

/** Asks the service for its open items. This comes before the plan, so that no lock is held while it answers. */
export async function searchForImport(
  repo: Repository,
  request: ImportRequest,
  env: Environment,
  timing?: Timing,
): Promise<Found> {
  // An unset shell variable must not turn into "everything".
  const label = request.label === undefined ? undefined : requireValue("--label", request.label);
  const query = request.query === undefined ? undefined : requireValue("--query", request.query);
  const project = await currentProject(repo);
  const profile = profileFor(project, undefined, request.profile);
  if (!profile) {
    requireProfiles(project);
    const names = profilesOf(project).map(({ name }) => oneLine(name));
    const fix = `Pass --profile with one of: ${names.join(", ")}.`;
    throw badInput("tracker-profile", "There are several profiles, and none is active.", { fix });
  }
  const tracker = await connect(profile, env, timing);
  // Jira answers a bad token with an empty list.
  await tracker.signIn();
  const items = await tracker.search({ label, query });
  const children = new Map<string, Item[]>();
  for (const item of items) children.set(item.id, (await tracker.childrenOf?.(item)) ?? []);
  return { profile, place: tracker.place, items, children };
}
