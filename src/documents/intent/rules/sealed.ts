import { isDeepStrictEqual } from "node:util";
import { collect } from "../../../base/lib/collections.js";
import { type Document, readDocument } from "../../../base/project/documents.js";
import { HOME } from "../../../base/project/paths.js";
import { once, type Project } from "../../../base/project/project.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import { type FixOption, fingerprintOf, type Sealable, sealableFile } from "../../../base/project/seal.js";
import { walk } from "../../../base/snapshot/snapshot.js";
import { packageOf } from "../axes.js";
import { intentOf, isShipped, type Stored } from "../intent.js";
import { type IntentKind, intentKindOf } from "../paths.js";
import type { IntentSnapshot } from "../schemas.js";

const INSTEAD: Record<IntentKind, FixOption> = {
  decision: ["Then decide anew", 'sw intent decide ELEMENT TYPE --rationale "WHY"'],
  snapshot: ["Then take a new snapshot", "sw intent snapshot --from FILE"],
  profile: ["Then make a new profile", "sw intent profile NAME"],
  package: ["Then publish a new version", 'copy the file, and raise its "version"'],
};

export const alternativesTo = (path: string): FixOption[] => [INSTEAD[intentKindOf(path) ?? "decision"]];

/** The path of each profile and package that a snapshot rests on, with the oldest such snapshot. */
const foundations = once(async (project: Project): Promise<Map<string, Stored<IntentSnapshot>>> => {
  const intent = await intentOf(project);
  const held = new Map<string, Stored<IntentSnapshot>>();
  for (const snapshot of intent.snapshots.values()) {
    const profile = intent.profiles.get(snapshot.data.profileId);
    if (!profile) continue;
    for (const { path } of [profile, ...profile.data.packages.flatMap((use) => packageOf(intent, use) ?? [])]) {
      if (!held.has(path)) held.set(path, snapshot);
    }
  }
  return held;
});

/** Decisions and snapshots are always sealed. A profile or package is sealed once a snapshot rests on it. */
export async function readIntentRecords(project: Project, paths?: string[]): Promise<Sealable<Document>[]> {
  return collect(paths ?? (await walk(project.files, `${HOME}/intent`)), async (path) => {
    const kind = intentKindOf(path);
    const document = kind && (await readDocument(project.files, path));
    if (!document) return undefined;
    const alwaysSealed = kind === "decision" || kind === "snapshot";
    const snapshot = alwaysSealed ? undefined : (await foundations(project)).get(path);
    const why = snapshot ? `The snapshot ${snapshot.id} rests on this ${kind}` : `This intent ${kind} is on record`;
    const record = sealableFile(document, why, alwaysSealed || snapshot !== undefined);
    return { ...record, wording: () => document.text.replace(/\s/g, "") };
  });
}

/** A default package that was used without a copy changes when a different file takes its ID and version. */
export async function findRedefinedPackages({ before, after }: Change): Promise<RuleFinding[]> {
  const [was, now, held] = await Promise.all([intentOf(before), intentOf(after), foundations(before)]);
  return collect([...was.packages.values()].filter(isShipped), async ({ id, path, data }) => {
    const snapshot = held.get(path);
    const standIn = now.packages.get(id);
    const document = standIn && (await readDocument(after.files, standIn.path));
    if (!snapshot || !document || isDeepStrictEqual(data, standIn.data)) return undefined;
    const message = `The snapshot ${snapshot.id} rests on the default package ${id}, so it cannot be redefined.`;
    const fix = 'Give your package another "version".';
    return { subject: document.path, content: fingerprintOf(document), path: document.path, message, fix };
  });
}
