import { compareNumbered, type Intent, packageKey, type Stored } from "./intent.js";
import type { AxisPackage, PackageUse, Profile } from "./schemas.js";

export const packageOf = ({ packages }: Intent, use: PackageUse): Stored<AxisPackage> | undefined =>
  packages.get(packageKey(use.packageId, use.packageVersion));

export const newestVersion = ({ packages }: Intent, packageId: string): Stored<AxisPackage> | undefined =>
  [...packages.values()]
    .filter(({ data }) => data.packageId === packageId)
    .sort((a, b) => compareNumbered(a.data.version, b.data.version))
    .at(-1);

/** The version that deprecates a package. A version in use is sealed, so deprecating the newest deprecates all. */
export const deprecation = (intent: Intent, use: PackageUse): Stored<AxisPackage> | undefined =>
  [packageOf(intent, use), newestVersion(intent, use.packageId)].find((each) => each?.data.status === "deprecated");

export function activeAxes(intent: Intent, profile: Profile): Set<string> {
  const axes = profile.packages.flatMap((use) =>
    (packageOf(intent, use)?.data.axes ?? [])
      .map(({ axisDefinition }) => axisDefinition)
      .filter(({ axisId, status }) => status === "active" && (use.axes?.includes(axisId) ?? true)),
  );
  return new Set(axes.map(({ axisId }) => axisId));
}
