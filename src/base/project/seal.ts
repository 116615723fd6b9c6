// What the seal needs from a format. The policy itself is in guard/seal/.

import { isDeepStrictEqual } from "node:util";
import { sha256 } from "../lib/digest.js";
import { parentOf } from "../snapshot/snapshot.js";
import { parseJson } from "../text/json.js";
import { numberLines, showChange } from "../text/show-change.js";
import { splitLines } from "../text/text.js";
import type { Token } from "../text/tokens.js";
import type { Document } from "./documents.js";
import type { Project } from "./project.js";
import type { StoredWaiver } from "./waivers.js";

export type FixOption = [label: string, command: string];

/** One version of a record, in any format. */
export interface Sealable<Source = unknown> {
  /** What the format's own reader made of it. */
  source: Source;
  /** Names it within a tree: its path, or its ID where a file holds several. */
  subject: string;
  id: string;
  path: string;
  line?: number;
  /** Where its number is unique. */
  series: string;
  number?: string;
  /** Whether a base that holds it seals it. */
  sealed: boolean;
  /** The start of a refusal, such as "ADR-0007 is accepted". */
  why: string;
  status?: string;
  nextStatuses?: readonly string[];
  covers?: string[];
  /** Names its text for a waiver without holding it, since what is waived may be a leaked secret. */
  fingerprint: string;
  /** Its words, to recognise it after a move. A record that has none cannot move. */
  wording?(): string;
  /** The last thing that it is recognised by. */
  title?: string;
}

/** A change that the seal forbids. */
export interface SealBreak {
  /** In the new version, counted from 1. */
  line?: number;
  /** A sentence, where it is not simply the text that changed. */
  why?: string;
  diff?: string[];
  /** The text before and after, where nothing else is wrong. Only such a change can be a correction. */
  tokens?(): Promise<[was: Token[], now: Token[]]>;
}

export interface SealFormat<Source = unknown> {
  concerns(path: string, project: Project): boolean;
  /** The records at some paths, or all of them. */
  read(project: Project, paths?: string[]): Promise<Sealable<Source>[]>;
  /** Where records with a number lie, if that can be told without reading them all. */
  pathsNumbered?(project: Project, number: string): Promise<string[]>;
  compare(was: Source, now: Source, after: Project, before: Project): Promise<SealBreak | undefined>;
  /** What to do instead of changing it. With `edit`, the commands can start from an uncommitted edit. */
  alternatives(was: Source, project: Project, edit: boolean): Promise<FixOption[]>;
  /** A file holds several records, so restoring all of it could lose work. */
  sharesFiles?: boolean;
  /** `git commit --amend` may change or drop what the amended commit brought. */
  amendable?: boolean;
}

/** A record, and the tree that held it. */
export interface Version {
  record: Sealable;
  project: Project;
  commit: string | undefined;
}

/** What history did with one sealed record. */
export interface Lineage {
  /** As it was first sealed. */
  origin: Version;
  /** The sealed text, with every lawful change since. There are several only where two branches each sealed it. */
  texts: Version[];
  /** The text that it had when the guard began, if an earlier edit had changed it. */
  adopted?: Version;
  /** What it is called now, or was called last. */
  subject: string;
  /** Undefined once it is deleted. */
  latest: Sealable | undefined;
  /** Whether `latest` says what `texts` say. */
  intact: boolean;
  /** The commit at which it stopped being intact. */
  brokenIn?: string;
  /** The waiver that made its latest change lawful. */
  waiver?: StoredWaiver;
  /** Of every version before the latest. */
  fingerprints: Set<string>;
}

/** The past of a change. Each answer runs git, so ask only about what would otherwise be refused. */
export interface History {
  /** Along the base's first-parent line. */
  lineageOf(format: SealFormat, record: Pick<Sealable, "subject" | "path">): Promise<Lineage | undefined>;
  /** The records that the commits between the two trees sealed or changed, where `decisions.seal` counts those. */
  onBranch?(format: SealFormat): Promise<Lineage[]>;
  /** For a commit: the trunk's tip. */
  trunk?(): Promise<Project | undefined>;
}

export const NO_HISTORY: History = { lineageOf: async () => undefined };

/** JSON says the same as long as its value is the same. */
export async function compareJson(was: Document, now: Document): Promise<SealBreak | undefined> {
  const old = parseJson(was.text);
  const fresh = parseJson(now.text);
  const readable = !was.oversized && !now.oversized && !old.problem && !fresh.problem;
  if (readable ? isDeepStrictEqual(old.value, fresh.value) : fingerprintOf(was) === fingerprintOf(now))
    return undefined;
  return showChange(numberLines(splitLines(was.text)), numberLines(splitLines(now.text)));
}

/** Line ends aside. */
export function fingerprintOf({ oversized, bytes, text }: Document): string {
  return `sha256:${sha256(oversized ? bytes : text.replace(/\r\n?/g, "\n").trimEnd())}`;
}

/** A whole file as a record that has no number and no status. */
export function sealableFile(document: Document, why: string, sealed: boolean): Sealable<Document> {
  const { path } = document;
  const fingerprint = fingerprintOf(document);
  return { source: document, subject: path, id: path, path, series: parentOf(path), sealed, why, fingerprint };
}

/** Names a record's words for a waiver, whatever its status and pointers. */
export const wordingOf = (record: Sealable): string => `sha256:${sha256(record.wording?.() ?? record.fingerprint)}`;
