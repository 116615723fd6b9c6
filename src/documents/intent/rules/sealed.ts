import { isDeepStrictEqual } from "node:util";
import { collect } from "../../../base/lib/collections.js";
import { sha256 } from "../../../base/lib/digest.js";
import { formatFixOptions, restoreCommand } from "../../../base/lib/findings.js";
import { type Document, readDocument } from "../../../base/project/documents.js";
import { once, type Project } from "../../../base/project/project.js";
import type { Change, RuleFinding } from "../../../base/project/rule.js";
import { splitLines } from "../../../base/text/text.js";
import { packageOf } from "../axes.js";
import { intentOf, isShipped, type Stored } from "../intent.js";
import { type IntentKind, intentKindOf } from "../paths.js";
import type { IntentSnapshot } from "../schemas.js";

const INSTEAD: Record<IntentKind, [label: string, command: string]> = {
  decision: ["Then decide anew", 'sw intent decide ELEMENT TYPE --rationale "WHY"'],
  snapshot: ["Then take a new snapshot", "sw intent snapshot --from FILE"],
  profile: ["Then make a new profile", "sw intent profile NAME"],
  package: ["Then publish a new version", 'copy the file, and raise its "version"'],
};

/** Line ends aside. It names a text for a waiver without holding it. */
function fingerprint({ oversized, bytes, text }: Document): string {
  const content = oversized ? bytes : splitLines(text).join("\n").trimEnd();
  return `sha256:${sha256(content)}`;
}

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

function firstDifference(was: Document, now: Document): number {
  const [old, lines] = [splitLines(was.text), splitLines(now.text)];
  return lines.findIndex((line, at) => line !== old[at]) + 1 || lines.length;
}

async function judgeOne({ before, after, source, versions }: Change, path: string): Promise<RuleFinding | undefined> {
  const kind = intentKindOf(path);
  const [was, now] = await Promise.all([readDocument(before.files, path), readDocument(after.files, path)]);
  const content = now ? fingerprint(now) : "deleted";
  if (!kind || !was || fingerprint(was) === content) return undefined;
  const alwaysSealed = kind === "decision" || kind === "snapshot";
  const snapshot = alwaysSealed ? undefined : (await foundations(before)).get(path);
  if (!alwaysSealed && !snapshot) return undefined;

  // A profile or package was sealed by the commit that brought the snapshot, and was free to change until then.
  const [sealing] = now ? await versions(snapshot?.path ?? path) : [];
  const sealed = sealing && (await readDocument(sealing.project.files, path));
  if (sealed && fingerprint(sealed) === content) return undefined;

  const why = snapshot ? `The snapshot ${snapshot.id} rests on this ${kind}` : `This intent ${kind} is committed`;
  const message = `${why}, so it cannot be ${now ? "changed" : "deleted or moved"}.`;
  const pastFix = (parent: string): string =>
    formatFixOptions(["Put it back", restoreCommand(path, parent)], INSTEAD[kind]);
  return {
    subject: path,
    content,
    path,
    line: now && firstDifference(was, now),
    message,
    fix: pastFix(source),
    pastFix,
  };
}

/** A default package that was used without a copy changes when a different file takes its ID and version. */
async function judgeStandIns({ before, after }: Change): Promise<RuleFinding[]> {
  const [was, now, held] = await Promise.all([intentOf(before), intentOf(after), foundations(before)]);
  return collect([...was.packages.values()].filter(isShipped), async ({ id, path, data }) => {
    const [snapshot, standIn] = [held.get(path), now.packages.get(id)];
    const document = standIn && (await readDocument(after.files, standIn.path));
    if (!snapshot || !document || isDeepStrictEqual(data, standIn.data)) return undefined;
    const message = `The snapshot ${snapshot.id} rests on the default package ${id}, so it cannot be redefined.`;
    const fix = 'Give your package another "version".';
    return { subject: document.path, content: fingerprint(document), path: document.path, message, fix };
  });
}

export async function brokenSeals(change: Change): Promise<RuleFinding[]> {
  const touchesPackage = change.paths.some((path) => intentKindOf(path) === "package");
  const edits = await collect(change.paths, (path) => judgeOne(change, path));
  return [...edits, ...(touchesPackage ? await judgeStandIns(change) : [])];
}
