import { requireValue } from "../actions/increment-request.js";
import { badInput } from "../findings.js";
import { oneLine } from "../formats/text.js";
import type { Repository } from "../git/repository.js";
import { currentProject } from "../model/current.js";
import { connect } from "./connect.js";
import type { Found } from "./import.js";
import { profileFor, profilesOf, requireProfiles } from "./profiles.js";
import type { Environment } from "./tracker.js";
import type { Timing } from "./transport.js";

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
  return { profile, place: tracker.place, items: await tracker.search({ label, query }) };
}
