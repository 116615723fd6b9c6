import type { Finding } from "../../../base/lib/findings.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import { deprecatedUses, invalidDocuments } from "../checks.js";
import { type Intent, intentOf, packageKey, type Stored } from "../intent.js";
import { intentKindOf } from "../paths.js";
import type { Profile } from "../schemas.js";

const subjectOf = ({ path, message }: Finding): string => `${path}: ${message}`;

/** Judges only the packages that a profile takes up in this change: it may keep those it had. */
function newlyDeprecatedUses(was: Intent, now: Intent, profile: Stored<Profile>): Finding[] {
  const had = was.profiles.get(profile.id)?.data.packages ?? [];
  const kept = new Set(had.map((use) => packageKey(use.packageId, use.packageVersion)));
  // A later version that arrives together with the profile, as when the whole tree is checked, may be the younger.
  return deprecatedUses(
    now,
    profile,
    (notice, used) => !kept.has(used?.id ?? "") && (notice === used || was.packages.has(notice.id)),
  );
}

export async function newFaults({ before, after, paths }: Change): Promise<RuleFinding[]> {
  const [was, now] = await Promise.all([intentOf(before), intentOf(after)]);
  const touched = new Set(paths);
  // An untouched profile breaks when its package goes. Other untouched records break only through a broken seal.
  const faults = invalidDocuments(now).filter(({ path = "" }) => touched.has(path) || intentKindOf(path) === "profile");
  const known = new Set(faults.length > 0 ? invalidDocuments(was).map(subjectOf) : []);
  return [
    ...faults.filter((fault) => !known.has(subjectOf(fault))),
    ...[...now.profiles.values()].flatMap((profile) => newlyDeprecatedUses(was, now, profile)),
  ].map(({ rule, severity, ...fault }) => ({ ...fault, subject: subjectOf({ rule, severity, ...fault }) }));
}
