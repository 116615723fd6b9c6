import type { Finding } from "../../findings.js";
import type { Repository } from "../../git/repository.js";
import type { Project } from "../../model/project.js";
import type { Edit } from "../../snapshot/edits.js";
import type { Step } from "../steps.js";

export interface Patient {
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
  /** What to say if there is no problem. */
  fine: string;
  /** Offered only if it is safe, and mends at least one of the problems. */
  repair?: (dryRun: boolean) => Promise<Repair>;
}

/** A check only reads. */
export type Check = (patient: Patient) => Promise<Diagnosis | { skipped: string }>;

/** A check that needs the configuration. */
export const ofProject =
  (check: (project: Project, patient: Patient) => ReturnType<Check>): Check =>
  async (patient) =>
    patient.project ? check(patient.project, patient) : { skipped: "The configuration cannot be read." };
