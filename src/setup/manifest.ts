import { createHash } from "node:crypto";
import { isRecord } from "../collections.js";
import { badInput } from "../findings.js";
import { parseJson } from "../formats/json.js";
import { readDocument } from "../model/documents.js";
import { MANIFEST } from "../model/layout.js";
import type { Snapshot } from "../snapshot/snapshot.js";

export const HOOK_CHOICES = ["husky", "git", "none"] as const;

export type HookChoice = (typeof HOOK_CHOICES)[number];

/** What `sw init` was told and what it wrote. Keys that this version does not know are kept. */
export interface Manifest {
  format: 1;
  hooks?: HookChoice;
  ci?: string[];
  /** Whether the commit hook scans staged documents for secrets. */
  secretScan?: boolean;
  /** The hash of each file as it was written, by path: one that still has it can be replaced by a newer version. */
  files?: Record<string, string>;
}

/** Line ends do not count, since a checkout may change them. */
export const fingerprint = (content: Buffer): string =>
  `sha256:${createHash("sha256").update(content.toString().replaceAll("\r\n", "\n")).digest("hex")}`;

export async function readManifest(files: Snapshot): Promise<Manifest | undefined> {
  const document = await readDocument(files, MANIFEST);
  if (!document) return undefined;
  const { value, problem } = parseJson(document.text);
  if (isManifest(value)) return value;
  const newer = isRecord(value) && typeof value.format === "number" && value.format > 1;
  const message = newer ? "A newer Specwarden wrote this file." : "This is not what `sw init` writes.";
  const fix = newer ? "Update Specwarden." : `Restore it from git, or delete it and run:  sw init`;
  throw badInput("manifest-invalid", problem?.message ?? message, { path: MANIFEST, line: problem?.line ?? 1, fix });
}

const isManifest = (value: unknown): value is Manifest =>
  isRecord(value) &&
  value.format === 1 &&
  [undefined, ...HOOK_CHOICES].some((choice) => choice === value.hooks) &&
  typeof (value.secretScan ?? false) === "boolean" &&
  Array.isArray(value.ci ?? []) &&
  isRecord(value.files ?? {});
