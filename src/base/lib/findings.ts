import { closest, distance } from "fastest-levenshtein";

export type Severity = "error" | "warning";

/** Something that a rule or a reader noticed: what, where, and the way forward. */
export interface Finding {
  rule: string;
  severity: Severity;
  message: string;
  /** Relative to the repository's root, with `/`. */
  path?: string;
  line?: number;
  /** What to do next; one way forward per line. */
  fix?: string;
  /** The lines at issue, each behind `- `, `+ ` or two spaces. */
  diff?: string[];
  /** The commit at fault, in a range, a push or an audit. */
  commit?: string;
  /** That commit's author and date, in an audit. */
  author?: string;
  date?: string;
}

type Details = Pick<Finding, "path" | "line" | "fix" | "diff">;

export const error = (rule: string, message: string, details: Details = {}): Finding => ({
  rule,
  severity: "error",
  message,
  ...details,
});

export const warning = (rule: string, message: string, details: Details = {}): Finding => ({
  ...error(rule, message, details),
  severity: "warning",
});

export const isError = (finding: Finding): boolean => finding.severity === "error";

/** An expected failure. It is shown as findings, never as a stack trace. */
export class SpecwardenError extends Error {
  override readonly name = "SpecwardenError";
  readonly findings: Finding[];
  /** 1 when a rule refused or a service failed; 2 when the request could not be understood or judged. */
  readonly exitCode: 1 | 2;

  constructor(findings: Finding[], exitCode: 1 | 2) {
    super(findings.map((finding) => finding.message).join("\n"));
    this.findings = findings;
    this.exitCode = exitCode;
  }
}

/** Exit 1: the request was understood, and the answer is no. */
export const refusal = (rule: string, message: string, details?: Details): SpecwardenError =>
  new SpecwardenError([error(rule, message, details)], 1);

/** Exit 2: wrong usage, an unknown ID, no project, unreadable configuration or missing history. */
export const badInput = (rule: string, message: string, details?: Details): SpecwardenError =>
  new SpecwardenError([error(rule, message, details)], 2);

/** A `fix` that offers commands, lined up behind their labels. */
export function formatFixOptions(...options: [label: string, command: string][]): string {
  const width = Math.max(...options.map(([label]) => label.length)) + 3;
  return options.map(([label, command]) => `${label}:`.padEnd(width) + command).join("\n");
}

/** A word as it must be typed in a shell, for the commands that a `fix` suggests. */
export const shellQuote = (word: string): string =>
  /^[\p{L}\p{N}_./:@=+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The command that gives a file, staged and on disk, the text that it has in a commit. */
export const restoreCommand = (path: string, source: string): string =>
  `git restore -SW ${source === "HEAD" ? "" : `--source ${source} `}${shellQuote(path)}`;

/** The candidate that `typed` is most likely a typo for, if any is near. */
export function closestMatch(typed: string, candidates: readonly string[]): string | undefined {
  const mostEdits = typed.length > 6 ? 2 : 1;
  const ofLikeLength = candidates.filter(({ length }) => Math.abs(length - typed.length) <= mostEdits);
  if (ofLikeLength.length === 0) return undefined;
  const best = closest(typed, ofLikeLength);
  return distance(typed.toLowerCase(), best.toLowerCase()) <= mostEdits ? best : undefined;
}

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : nouns}`;

export const messageOf = (cause: unknown): string => (cause instanceof Error ? cause.message : String(cause));

/** The code of a system error, such as `ENOENT`. */
export const codeOf = (cause: unknown): string | undefined => (cause as NodeJS.ErrnoException | undefined)?.code;
