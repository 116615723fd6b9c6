import type { GenericSchema } from "valibot";
import { collect, compareText } from "../../base/lib/collections.js";
import { error, type Finding } from "../../base/lib/findings.js";
import { type Document, readDocument, toDocument } from "../../base/project/documents.js";
import { once, type Project } from "../../base/project/project.js";
import { walk } from "../../base/snapshot/snapshot.js";
import { parseJson } from "../../base/text/json.js";
import { packageText } from "../../package.js";
import { type IntentKind, intentFolder, intentKindOf } from "./paths.js";
import { type LineOf, lineFinder, validate } from "./read.js";
import { type AxisPackage, INTENT_SCHEMAS, type IntentDecision, type IntentSnapshot, type Profile } from "./schemas.js";

/** A document that fits its schema. */
export interface Stored<T> {
  id: string;
  path: string;
  data: T;
  lineOf: LineOf;
}

/** Each kind by ID. Where an ID is reused, the first file wins. */
export interface Intent {
  decisions: Map<string, Stored<IntentDecision>>;
  /** Oldest first. */
  snapshots: Map<string, Stored<IntentSnapshot>>;
  profiles: Map<string, Stored<Profile>>;
  /** By `packageKey`: the project's own, and the default ones that it has not copied. */
  packages: Map<string, Stored<AxisPackage>>;
  /** Files that do not fit their schema, and reused IDs. */
  problems: Finding[];
}

export const DEFAULT_PACKAGES = [
  "functionalBehavior",
  "safetyHazard",
  "operationalEnvironment",
  "verificationAssurance",
];

export const packageKey = (id: string, version: string): string => `${id}@${version}`;

/** Puts 2 before 10, in versions and IDs, whatever the locale. */
export function compareNumbered(a: string, b: string): number {
  const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  return compareText(padded(a), padded(b));
}

export const invalidIntent = (path: string, line: number | undefined, message: string, fix?: string): Finding =>
  error("decision-invalid", message, { path, line, fix });

interface Format<T> {
  kind: IntentKind;
  schema: GenericSchema<T>;
  idField: string;
  idOf(data: T): string;
}

const DECISION: Format<IntentDecision> = {
  kind: "decision",
  schema: INTENT_SCHEMAS.decision,
  idField: "decisionRecordId",
  idOf: (data) => data.decisionRecordId,
};
const SNAPSHOT: Format<IntentSnapshot> = {
  kind: "snapshot",
  schema: INTENT_SCHEMAS.snapshot,
  idField: "intentSnapshotId",
  idOf: (data) => data.intentSnapshotId,
};
const PROFILE: Format<Profile> = {
  kind: "profile",
  schema: INTENT_SCHEMAS.profile,
  idField: "profileId",
  idOf: (data) => data.profileId,
};
const PACKAGE: Format<AxisPackage> = {
  kind: "package",
  schema: INTENT_SCHEMAS.package,
  idField: "packageId",
  idOf: (data) => packageKey(data.packageId, data.version),
};

function readOne<T>({ schema, idOf }: Format<T>, document: Document): { stored?: Stored<T>; problems: Finding[] } {
  const { path, text, oversized } = document;
  const lineOf = lineFinder(text);
  const { value, problem } = parseJson(text);
  const unread = oversized ? document.problems[0] : problem;
  const { data, problems } = unread ? { data: undefined, problems: [unread] } : validate(schema, value, lineOf);
  return {
    stored: data && { id: idOf(data), path, data, lineOf },
    problems: problems.map(({ line, message, fix }) => invalidIntent(path, line, message, fix)),
  };
}

/** The documents of one kind, by ID. What is wrong with them is added to `problems`. */
async function readAll<T>(project: Project, format: Format<T>, problems: Finding[]): Promise<Map<string, Stored<T>>> {
  const paths = await walk(project.files, intentFolder(format.kind));
  const records = paths.filter((path) => intentKindOf(path) && !project.ignores(path));
  const documents = await collect(records, (path) => readDocument(project.files, path));
  const read = documents.map((document) => readOne(format, document));
  for (const problem of read.flatMap((each) => each.problems)) problems.push(problem);
  const reuse = ({ id, path, lineOf }: Stored<T>, other: Stored<T>): Finding =>
    invalidIntent(
      path,
      lineOf(format.idField),
      `The ID ${id} is also that of ${other.path}.`,
      "Give the newer one its own.",
    );
  const byId = new Map<string, Stored<T>>();
  for (const stored of read.flatMap((each) => each.stored ?? [])) {
    const first = byId.get(stored.id);
    // Both files are reported, since either may be the new one.
    if (first) problems.push(reuse(first, stored), reuse(stored, first));
    else byId.set(stored.id, stored);
  }
  return byId;
}

/** Their paths are those within the installed package. */
const shippedPackages = (): Stored<AxisPackage>[] =>
  DEFAULT_PACKAGES.map((id) => `templates/intent/${id}.json`).flatMap(
    (path) => readOne(PACKAGE, toDocument(path, Buffer.from(packageText(path)))).stored ?? [],
  );

export const isShipped = ({ path }: Stored<AxisPackage>): boolean => intentKindOf(path) === undefined;

function oldestFirst(a: Stored<IntentSnapshot>, b: Stored<IntentSnapshot>): number {
  const timeOf = ({ data }: Stored<IntentSnapshot>): number => Date.parse(data.createdAt ?? "") || 0;
  return timeOf(a) - timeOf(b) || compareNumbered(a.id, b.id);
}

export const intentOf = once(async (project: Project): Promise<Intent> => {
  const problems: Finding[] = [];
  const decisions = await readAll(project, DECISION, problems);
  const snapshots = await readAll(project, SNAPSHOT, problems);
  const profiles = await readAll(project, PROFILE, problems);
  const packages = await readAll(project, PACKAGE, problems);
  for (const shipped of shippedPackages()) if (!packages.has(shipped.id)) packages.set(shipped.id, shipped);
  const ordered = new Map([...snapshots].sort(([, a], [, b]) => oldestFirst(a, b)));
  return { decisions, snapshots: ordered, profiles, packages, problems };
});
