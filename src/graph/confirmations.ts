import * as v from "valibot";
import { sha256 } from "../base/lib/digest.js";
import type { Artifact } from "../base/project/artifact.js";
import { HOME } from "../base/project/paths.js";
import { once } from "../base/project/project.js";
import {
  combineResults,
  type Result,
  readEvidenceFile,
  type TestResult,
  testSchema,
} from "../documents/increments/evidence.js";

const confirmationSchema = v.object({
  id: v.string(),
  title: v.string(),
  /** From `fingerprint`. */
  words: v.string(),
  tests: v.array(testSchema),
});

export type Confirmation = v.InferOutput<typeof confirmationSchema>;

/** The tests that name a decision or a requirement. Those outlive any increment, so they have a file of their own. */
export const loadConfirmations = once((project) =>
  readEvidenceFile(project, `${HOME}/evidence.json`, v.object({ confirmations: v.array(confirmationSchema) })),
);

export const canBeConfirmed = ({ kind, path }: Artifact): boolean =>
  ["decision", "requirement", "spec"].includes(kind) || /\.rst$|needs\.json$/i.test(path);

/**
 * A short hash of what was confirmed, whatever its formatting. A document of its own goes by its title, since its
 * text also holds its status, which changes.
 */
export function fingerprint({ kind, title, text = "", line }: Artifact): string {
  const words = kind === "decision" || line === undefined ? title : `${title} ${text}`;
  return sha256(words.normalize("NFC").replace(/[\s\\*_+-]+/g, "")).slice(0, 8);
}

interface Confirmed {
  /** `stale` if the artifact has been reworded since. */
  result: Result | "stale";
  tests: TestResult[];
}

export type ConfirmationFinder = (artifact: Artifact) => Confirmed | undefined;

/** Finds the tests that named an artifact in the last run. */
export const confirmationFinder = once(async (project): Promise<ConfirmationFinder> => {
  const { data } = await loadConfirmations(project);
  const byId = new Map(data?.confirmations.map((each) => [each.id, each]));
  return (artifact) => {
    const found = byId.get(artifact.id);
    if (!found || !canBeConfirmed(artifact)) return undefined;
    return {
      result: found.words === fingerprint(artifact) ? combineResults(found.tests) : "stale",
      tests: found.tests,
    };
  };
});
