import { HOME } from "../../base/project/paths.js";

const INTENT = `${HOME}/intent`;

const KINDS = ["decision", "snapshot", "profile", "package"] as const;

export type IntentKind = (typeof KINDS)[number];

export const intentFolder = (kind: IntentKind): string => `${INTENT}/${kind}s`;

/** Which document a path holds. Other files, such as a README, are not records. */
export const intentKindOf = (path: string): IntentKind | undefined =>
  /\.json$/i.test(path) ? KINDS.find((kind) => path.startsWith(`${intentFolder(kind)}/`)) : undefined;
