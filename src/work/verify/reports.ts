import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import picomatch from "picomatch";
import { compareText, unique } from "../../base/lib/collections.js";
import { type Finding, refusal, SpecwardenError, warning } from "../../base/lib/findings.js";
import { decode } from "../../base/text/text.js";
import { parseJunit, type ReportedTest } from "./junit.js";

// Reports are read from the disk and not from a snapshot: git usually ignores them.

const MOST_BYTES = 50 * 1024 * 1024;

/** Where to look for reports. */
export interface ReportPlaces {
  root: string;
  globs: string[];
  /** Where the globs were typed. They are tried from there first, then from the root. */
  cwd?: string;
}

/** By absolute path, a text that changes whenever the file is written. */
export type ReportStamps = Map<string, string>;

function listFiles(folder: string, depth: number): string[] {
  if (depth === 0 || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return entry.name;
    if (entry.name === ".git" || entry.name === "node_modules") return [];
    return listFiles(join(folder, entry.name), depth - 1).map((path) => `${entry.name}/${path}`);
  });
}

/** A folder stands for the XML files in it. */
function expand(from: string, pattern: string): string[] {
  const literal = resolve(from, pattern);
  if (existsSync(literal) && !statSync(literal).isDirectory()) return [literal];
  const { base, glob } = existsSync(literal) ? { base: literal, glob: "*.xml" } : picomatch.scan(pattern);
  if (glob === "") return [];
  const folder = resolve(from, base);
  const matches = picomatch(glob, { dot: true });
  const depth = glob.includes("**") ? Infinity : glob.split("/").length;
  return listFiles(folder, depth)
    .filter((path) => matches(path))
    .map((path) => join(folder, path));
}

export function stampReports({ root, globs, cwd = root }: ReportPlaces): ReportStamps {
  const paths = globs.flatMap((glob) => {
    const pattern = glob.replaceAll("\\", "/");
    const near = expand(cwd, pattern);
    return near.length > 0 || cwd === root ? near : expand(root, pattern);
  });
  const stamps: ReportStamps = new Map();
  for (const path of unique(paths).sort(compareText)) {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (stats?.isFile()) stamps.set(path, `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`);
  }
  return stamps;
}

const fromRoot = (root: string, file: string): string => relative(root, file).replaceAll("\\", "/");

function readReport(root: string, file: string): ReportedTest[] {
  const path = fromRoot(root, file);
  if (statSync(file).size > MOST_BYTES) {
    const fix = "Have the reporter leave out the tests' output, or write a report for each suite.";
    throw refusal("test-report-unreadable", "This report is over 50 MB, so it is not read.", { path, fix });
  }
  // Some runners name a test after its file's full path, which differs from machine to machine.
  const withoutRoot = (text: string): string => text.replaceAll(join(root, "/"), "");
  return parseJunit(path, decode(readFileSync(file)).text).map((test) => ({
    ...test,
    name: withoutRoot(test.name),
    labels: test.labels.map(withoutRoot),
  }));
}

/**
 * The tests of all reports, or undefined if there is no report to use. `beforeRun` is what `stampReports` gave
 * before the tests ran: a file that has not been written since is left out, whatever any clock says.
 */
export function readReports(
  places: ReportPlaces,
  beforeRun: ReportStamps = new Map(),
): { tests: ReportedTest[] | undefined; findings: Finding[] } {
  const fresh: string[] = [];
  const findings: Finding[] = [];
  for (const [file, stamp] of stampReports(places)) {
    if (beforeRun.get(file) === stamp) findings.push(warnOfOldReport(fromRoot(places.root, file)));
    else fresh.push(file);
  }
  if (fresh.length === 0) return { tests: undefined, findings };
  try {
    return { tests: fresh.flatMap((file) => readReport(places.root, file)), findings };
  } catch (cause) {
    if (!(cause instanceof SpecwardenError)) throw cause;
    // The other reports are not used either, since the broken one may hold a failure.
    return { tests: undefined, findings: [...findings, ...cause.findings] };
  }
}

const warnOfOldReport = (path: string): Finding =>
  warning("test-report-stale", "This report is older than the run, so it is not used.", {
    path,
    fix: "Delete it if it is left over. If a cache skipped the tests, have the verify command run them every time.",
  });
