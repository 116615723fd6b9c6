import { cached } from "../../../base/lib/collections.js";
import type { Project } from "../../../base/project/project.js";
import type { Change } from "../../../base/project/rule.js";
import { isDecision } from "../decisions.js";
import { type Need, readNeeds } from "../needs.js";
import { type NeedsSettings, needsSettings } from "../settings.js";

/** The decisions on the sides of a change. */
export interface NeedsChange {
  settings: NeedsSettings;
  /** Those in the changed files. */
  were: Need[];
  are: Need[];
  /** All that a side holds. This reads every source, so ask only to clear what would otherwise be refused. */
  all(side: Project): Promise<Need[]>;
}

/** Names a decision wherever it lies. */
export const subjectOf = ({ id, title }: Need): string => id || `"${title}"`;

export async function readNeedsChange({ before, after, paths }: Change): Promise<NeedsChange | undefined> {
  const settings = (await needsSettings(before)) ?? (await needsSettings(after));
  if (!settings) return undefined;
  const read = async (side: Project, within?: string[]): Promise<Need[]> =>
    (await readNeeds(side, settings, within)).needs.filter(isDecision);
  const whole = new Map<Project, Promise<Need[]>>();
  const [were, are] = await Promise.all([read(before, paths), read(after, paths)]);
  return { settings, were, are, all: (side) => cached(whole, side, () => read(side)) };
}
