import { isDeepStrictEqual } from "node:util";
import { compareText, isRecord } from "../base/lib/collections.js";
import { sha256 } from "../base/lib/digest.js";
import { badInput } from "../base/lib/findings.js";
import { readDocument } from "../base/project/documents.js";
import { MANIFEST } from "../base/project/paths.js";
import { create, type Edit, write } from "../base/snapshot/edits.js";
import type { Snapshot } from "../base/snapshot/snapshot.js";
import { parseJson } from "../base/text/json.js";
import { jsonText } from "../base/text/json-edit.js";
import { packageVersion } from "../package.js";

export const HOOK_CHOICES = ["husky", "git", "none"] as const;

export type HookChoice = (typeof HOOK_CHOICES)[number];

export const PAGES_CHOICES = ["public", "all"] as const;

export type PagesChoice = (typeof PAGES_CHOICES)[number];

/** The options given to `sw init`. */
export interface Choices {
  hooks?: HookChoice;
  ci?: string[];
  /** Where the pipelines get Specwarden, if `--source` said. */
  source?: string;
  /** Which site each service publishes. */
  pages?: Record<string, PagesChoice>;
  /** The default branch that the pipelines were written for. Another clone might guess another. */
  branch?: string;
  /** Whether the commit hook scans staged documents for secrets. */
  secretScan?: boolean;
  /** Whether a hook names the increment at the end of each commit message. */
  trailers?: boolean;
  /** The coding agents that get instructions and skills. Empty once the user has said `none`. */
  agents?: string[];
}

/** The choices, and what was written for them. Keys that this version does not know are kept. */
export interface Manifest extends Choices {
  format: 1;
  /** The Specwarden that set the project up or last updated it. */
  version?: string;
  /** The hash of each file as it was written, by path: one that still has it can be replaced by a newer version. */
  files?: Record<string, string>;
  /** The base for merging each file. History lacks it when a file was edited before its first commit, or merged. */
  texts?: Record<string, string>;
}

export const withUnixEnds = (text: string): string => text.replaceAll("\r\n", "\n");

/** Line ends do not count, since a checkout may change them. */
export const fingerprint = (text: string): string => `sha256:${sha256(withUnixEnds(text))}`;

/** A file's text as it was installed, if the manifest has it intact. */
export function installedText({ files, texts }: Manifest, path: string): string | undefined {
  const text = texts?.[path];
  return typeof text === "string" && fingerprint(text) === files?.[path] ? text : undefined;
}

const byPath = (record: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(record).sort(([a], [b]) => compareText(a, b)));

/** The manifest once these files are written and those are removed. A starter is never merged, so needs no text. */
export function recordFiles(
  manifest: Manifest,
  written: { path: string; text: string; starter?: boolean }[],
  removed: string[] = [],
): Manifest {
  const files = { ...manifest.files };
  const texts = { ...manifest.texts };
  for (const { path, text, starter } of written) {
    files[path] = fingerprint(text);
    if (!starter) texts[path] = withUnixEnds(text);
  }
  for (const path of removed) {
    delete files[path];
    delete texts[path];
  }
  return { ...manifest, files: byPath(files), texts: byPath(texts) };
}

export function saveManifest(was: Manifest | undefined, now: Manifest): Edit[] {
  if (isDeepStrictEqual(was, now)) return [];
  return [(was ? write : create)(MANIFEST, jsonText(now))];
}

function isNewer(one: string, other: string): boolean {
  const parts = (version: string): string[] => version.replace(/\+.*/, "").split(/-(.*)/);
  const [release = "", pre] = parts(one);
  const [otherRelease = "", otherPre] = parts(other);
  const after = (a: string, b: string): boolean => a.localeCompare(b, "en", { numeric: true }) > 0;
  if (release !== otherRelease) return after(release, otherRelease);
  return otherPre !== undefined && (pre === undefined || after(pre, otherPre));
}

/** An older Specwarden would undo a colleague's update. */
export function refuseNewer({ version }: Manifest): void {
  if (version === undefined || !isNewer(version, packageVersion())) return;
  const message = `A newer Specwarden (${version}) wrote this file, and this is ${packageVersion()}.`;
  throw badInput("manifest-invalid", message, { path: MANIFEST, fix: "Update Specwarden." });
}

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
  typeof (value.trailers ?? false) === "boolean" &&
  typeof (value.source ?? "") === "string" &&
  typeof (value.branch ?? "") === "string" &&
  (value.version === undefined || (typeof value.version === "string" && /^\d[\w.+-]*$/.test(value.version))) &&
  isRecord(value.texts ?? {}) &&
  Array.isArray(value.ci ?? []) &&
  Array.isArray(value.agents ?? []) &&
  isPages(value.pages ?? {}) &&
  isRecord(value.files ?? {});

const isPages = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).every((pages) => PAGES_CHOICES.some((choice) => choice === pages));

/** A whole file that `sw init` creates and `sw update` keeps current. */
export interface InstalledFile {
  path: string;
  text: string;
  /** The file is the user's once it is created, so `sw update` skips it. */
  starter?: boolean;
  /** A line that the user is meant to set. Their value is kept in every update. */
  setting?: RegExp;
  /** Words that show the file to be ours where the manifest does not list it. */
  mark?: string;
  /** Where the user's text cannot be merged with ours, theirs stays: it may be a skill of their own by now. */
  yields?: boolean;
}
