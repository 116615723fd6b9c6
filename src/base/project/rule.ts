import type { Finding } from "../lib/findings.js";
import { nameOf } from "../snapshot/snapshot.js";
import type { Config } from "./config/config.js";
import type { RuleName } from "./config/schema.js";
import type { Project } from "./project.js";
import type { History, SealFormat } from "./seal.js";
import type { StoredWaiver, WaivedEvent } from "./waivers.js";

/** Two trees, both seen under the configuration that judges the change. */
export interface Change {
  before: Project;
  after: Project;
  /** What to call `before` in a git command. In a merge or an amendment it need not be HEAD. */
  source: string;
  /** The files that differ and that the rule concerns. Ignored paths are left out. */
  paths: string[];
  /** The result's own configuration, which need not be the one that judges it. */
  ownConfig: Config;
  /** Whether nothing but settings differs. */
  settingsAlone: boolean;
  /** Whether the result is yet to be committed. */
  pending: boolean;
  /** Whether it is what a command would write, and so is not in the working tree either. */
  planned?: boolean;
  /** Whether only the errors count. Warnings, and remedies that are slow to work out, need not be looked for. */
  errorsOnly?: boolean;
  history: History;
}

/** One thing that a change does wrong. The engine adds the rule's name and level. */
export interface RuleFinding extends Pick<Finding, "message" | "path" | "line" | "fix" | "diff"> {
  /** What is at fault, named so that it is recognised in another commit: a record, an increment, a number. */
  subject: string;
  /** What a waiver for exactly this event would have to name. */
  content?: string;
  /** It passes, and is shown as a warning whatever the rule's level. */
  warning?: boolean;
  /** The waiver that covers it, or null for none. By default, any that names `subject` and `content`. */
  waiver?: StoredWaiver | null;
  /** From the seal: the record's ID, a hash of its new words for a waiver, and what `sw adr correct` would write or object to. */
  record?: { id: string; wording?(): string; correction?: ChangedWords[]; obstacle?: string };
}

export interface Rule {
  name: RuleName;
  /** Judged by the base's configuration, so that a change cannot switch off the rule that watches it. */
  byBase?: boolean;
  /** The format that it seals. What is committed in that format is on record. */
  seal?: SealFormat;
  /** A hint about tidiness. The audit leaves it out, unless the configuration has made it an error. */
  hint?: boolean;
  /** Its findings set two things against each other, and their remedies need both in one tree. */
  hasTwoParties?: boolean;
  /** What a waiver for a path would name, where the event is always the same and so can be waived ahead of time. */
  eventAhead?(project: Project, path: string): Promise<Pick<WaivedEvent, "subject" | "content"> | undefined>;
  /** A change with no such path is not shown to the rule, and so reads nothing. */
  concerns(path: string, project: Project): boolean;
  /** Only what the change introduces: what `before` already did wrong is no breach. */
  judge(change: Change): Promise<RuleFinding[]>;
}

/** Some words of a record, before and after a correction. */
export interface ChangedWords {
  old: string;
  new: string;
}

const problemKey = ({ path = "", message }: Finding): string => `${nameOf(path)}: ${message}`;

/** The problems that were not there before. Lines shift, so they are told apart by file and message. */
export async function newProblems(
  now: Finding[],
  before: () => Promise<Finding[] | undefined>,
): Promise<RuleFinding[]> {
  if (now.length === 0) return [];
  const known = new Set((await before())?.map(problemKey));
  return now
    .filter((problem) => !known.has(problemKey(problem)))
    .map(({ message, path, line, fix }) => ({ subject: `${path}: ${message}`, message, path, line, fix }));
}
