import type { Repository } from "../../base/git/repository.js";
import type { Finding } from "../../base/lib/findings.js";
import type { Project } from "../../base/project/project.js";
import type { Edit } from "../../base/snapshot/edits.js";
import type { Step } from "../steps.js";

export interface CheckContext {
  repo: Repository;
  /** None while the configuration cannot be read. */
  project: Project | undefined;
  /** Why it cannot be read. */
  broken: Finding[];
  now: Date;
}

/** What a repair did or, in a dry run, would do. */
export interface Repair {
  message: string;
  edits?: Edit[];
  steps?: Step[];
  findings?: Finding[];
}

export interface Diagnosis {
  problems: Finding[];
  /** The message to show if there is no problem. */
  fine: string;
  /** Offered only if it is safe, and mends at least one of the problems. */
  repair?: (dryRun: boolean) => Promise<Repair>;
}

/** A check only reads. */
export type Check = (context: CheckContext) => Promise<Diagnosis | { skipped: string }>;

/** A check that needs the configuration. */
export const projectCheck =
  (check: (project: Project, context: CheckContext) => ReturnType<Check>): Check =>
  async (context) =>
    context.project ? check(context.project, context) : { skipped: "The configuration cannot be read." };
